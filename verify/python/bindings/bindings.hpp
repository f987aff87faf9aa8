#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "paretosum/parameters.hpp"
#include "paretosum/stop.hpp"

/// The module paretosum._core, which paretosum/_core.pyi describes. Nothing here calls back into Python.
namespace paretosum::python {

namespace nb = nanobind;

using WithoutGil = nb::call_guard<nb::gil_scoped_release>;

/// How one call is to work. Another thread may watch it and interrupt it.
struct Job {
  Job(std::string_view method_name, unsigned thread_count, double seconds);

  Method method;
  unsigned threads;
  std::atomic<bool> interrupted = false;
  Stop stop{.interrupted = &interrupted};
  std::atomic<std::uint64_t> done = 0, total = 0;
};

/// Texts by their names.
using Keywords = std::map<std::string, std::string>;

LawCells to_cells(const Keywords& keywords);
/// Those that are given.
Keywords to_keywords(const LawCells& cells);

/// A point as the program's options take it. Empty for `nan`.
std::optional<Number> read_point(const std::string& text);

void bind_law(nb::module_& module);
void bind_gate(nb::module_& module);
void bind_sources(nb::module_& module);

}  // namespace paretosum::python

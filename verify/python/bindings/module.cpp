#include <algorithm>
#include <system_error>

#include "batch/progress.hpp"
#include "bindings.hpp"
#include "io/cases/synonyms.hpp"
#include "io/text/number_cell.hpp"
#include "paretosum/quantities.hpp"
#include "paretosum/version.hpp"

namespace paretosum::python {

Job::Job(std::string_view method_name, unsigned thread_count, double seconds)
    : method(parse_method(method_name)), threads(thread_count) {
  constexpr double for_ever = 1e9;
  if (seconds >= for_ever) return;
  stop.deadline = std::chrono::steady_clock::now() + std::chrono::duration_cast<std::chrono::nanoseconds>(
                                                         std::chrono::duration<double>(seconds));
}

LawCells to_cells(const Keywords& keywords) {
  LawCells cells;
  for (const ParameterInfo& entry : parameters()) {
    const auto given = keywords.find(std::string(entry.name));
    if (given == keywords.end()) continue;
    try {
      cells[entry.id] = entry.kind == ParameterInfo::Kind::word
                            ? std::string(io::canonical_word(entry.id, given->second))
                            : io::option_number(given->second);
    } catch (const InputError& error) {
      throw InputError(given->first + ": " + error.what(), entry.id);
    }
  }
  return cells;
}

Keywords to_keywords(const LawCells& cells) {
  Keywords keywords;
  for (const ParameterInfo& entry : parameters()) {
    if (cells.has(entry.id)) keywords.emplace(entry.name, cells[entry.id]);
  }
  return keywords;
}

std::optional<Number> read_point(const std::string& text) {
  if (text == "nan") return std::nullopt;
  return parse_number(io::option_number(text));
}

namespace {

/// A message may quote bytes of a file that are not UTF-8.
void set_error(PyObject* type, std::string_view message) {
  const nb::object text = nb::steal(
      PyUnicode_DecodeUTF8(message.data(), static_cast<Py_ssize_t>(message.size()), "backslashreplace"));
  PyErr_SetObject(type, text.ptr());
}

void translate_errors(const std::exception_ptr& thrown, void* /*payload*/) {
  const auto ours = [](const char* type, const std::exception& error) {
    const nb::object found = nb::module_::import_("paretosum._errors").attr(type);
    set_error(found.ptr(), error.what());
  };
  try {
    std::rethrow_exception(thrown);
  } catch (const InputError& error) {
    set_error(PyExc_ValueError, error.what());
  } catch (const Stopped& error) {
    ours("Stopped", error);
  } catch (const Disagreement& error) {
    ours("Disagreement", error);
  } catch (const NotCertified& error) {
    ours("NotCertified", error);
  } catch (const std::system_error& error) {
    set_error(PyExc_OSError, error.what());
  }
}

std::string progress_of(const Job& job, double seconds) {
  const std::uint64_t done = job.done;
  if (done == 0) return {};
  const double share = static_cast<double>(done) / static_cast<double>(std::max(done, job.total.load()));
  return batch::progress_line(done, "value", share, seconds * (1 - share) / share);
}

void bind_names(nb::module_& module) {
  module.def("version", [] { return versions().paretosum; });
  module.def("parameters", [] {
    std::vector<std::pair<std::string_view, bool>> names;
    for (const ParameterInfo& entry : parameters())
      names.emplace_back(entry.name, entry.kind == ParameterInfo::Kind::word);
    return names;
  });
  module.def("quantity", [](std::string_view text) {
    const Quantity quantity = parse_quantity(io::canonical_quantity(text));
    return std::pair(name(quantity), info(quantity).argument != QuantityInfo::Argument::none);
  });
  module.def("ratio", [](const std::string& text) {
    const Rational value = parse_number(io::option_number(text)).rational();
    return std::pair(value.get_num().get_str(16), value.get_den().get_str(16));
  });
}

}  // namespace
}  // namespace paretosum::python

NB_MODULE(_core, module) {  // NOLINT(performance-unnecessary-value-param)
  using namespace paretosum::python;
  nb::register_exception_translator(translate_errors);
  // A law that a module still holds when Python exits is no leak.
  nb::set_leak_warnings(false);
  nb::class_<Job>(module, "Job")
      .def(nb::init<std::string_view, unsigned, double>())
      .def("interrupt", [](Job& job) { job.interrupted = true; })
      .def("progress", progress_of);
  bind_names(module);
  bind_law(module);
  bind_gate(module);
  bind_sources(module);
}

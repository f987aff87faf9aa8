#pragma once

#include <memory>
#include <string>

#include "table/make/calculator.hpp"

namespace paretosum::table {

/// Lays a table out as CSV, as JSON or as a C header.
class Layout {
 public:
  Layout() = default;
  Layout(const Layout&) = delete;
  Layout& operator=(const Layout&) = delete;
  virtual ~Layout() = default;

  [[nodiscard]] virtual std::string opening() const = 0;
  virtual void append_row(std::string& out, const Answer& answer) = 0;
  [[nodiscard]] virtual std::string closing() const { return ""; }

  [[nodiscard]] virtual bool needs_remainder() const { return false; }
  /// What the user should know about the rows so far, or nothing.
  [[nodiscard]] virtual std::string warning() const { return ""; }
};

/// By the extension of `path`; CSV for a stream. Throws InputError for an extension that names no layout.
std::unique_ptr<Layout> layout_for(const std::string& path, int format);

/// `-0x1.8p+1`, `HUGE_VAL` or `NAN`: a constant that C99 and C++17 read exactly.
std::string hex_float(double value);

}  // namespace paretosum::table

#include "table/format/layouts.hpp"

#include <fmt/core.h>

#include <bit>
#include <cmath>

#include "batch/decimal.hpp"
#include "batch/wording.hpp"
#include "system/quoting.hpp"
#include "table/format/golden_row.hpp"

namespace paretosum::table {
namespace {

class CsvLayout final : public Layout {
 public:
  [[nodiscard]] std::string opening() const override { return std::string(golden_header); }
  void append_row(std::string& out, const Answer& answer) override { out.append(answer.line) += '\n'; }
};

class JsonLayout final : public Layout {
 public:
  [[nodiscard]] std::string opening() const override { return "["; }

  void append_row(std::string& out, const Answer& answer) override {
    out += std::exchange(is_first_, false) ? "\n{" : ",\n{";
    const auto cells = cells_of<io::column_count>(answer.line);
    for (std::size_t i = 0; i < cells.size(); ++i) {
      out.append(i == 0 ? "\"" : ", \"").append(name(static_cast<io::Column>(i))).append("\": ");
      out += io::json_string(cells[i]);
    }
    out += '}';
  }

  [[nodiscard]] std::string closing() const override { return "\n]\n"; }

 private:
  bool is_first_ = true;
};

constexpr std::string_view header_opening =
    R"(/* Proved values, made by `paretosum table`. For C99, C++17 and later. */
#ifndef {0}_included
#define {0}_included

#include <math.h>

#ifndef PARETOSUM_ROW_FORMAT_1
#define PARETOSUM_ROW_FORMAT_1
typedef struct paretosum_row {{
  const char *model;
  long long n;
  double alpha, beta, mu, tau;
  const char *quantity;
  double x;
  /* The true value rounded to the nearest double, and what is left of it, rounded likewise.
     The error of a result r is (r - value) - remainder. */
  double value, remainder;
  /* 1 if the value is for exact inputs, such as 9/10, of which the doubles above are only the nearest. */
  int inputs_rounded;
}} paretosum_row;
#endif

static const paretosum_row {0}[] = {{
)";

constexpr std::string_view header_closing = R"(}};

enum {{ {0}_count = sizeof {0} / sizeof {0}[0] }};

#endif
)";

/// `paretosum_large_n_rows` for `data/large-n.h`.
std::string array_name(const std::string& path) {
  const std::string file = path.substr(path.find_last_of('/') + 1);
  std::string name = "paretosum_";
  for (const char c : file.substr(0, file.find_last_of('.')) + "_rows") {
    const bool is_plain = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9');
    if (is_plain || name.back() != '_') name += is_plain ? c : '_';
  }
  return name;
}

class HeaderLayout final : public Layout {
 public:
  explicit HeaderLayout(const std::string& path) : name_(array_name(path)) {}

  [[nodiscard]] std::string opening() const override { return fmt::format(header_opening, name_); }

  void append_row(std::string& out, const Answer& answer) override {
    const auto [model, n, alpha, beta, mu, tau, quantity, x, inputs, value, binary64] =
        cells_of<io::column_count>(answer.line);
    const bool is_exact = inputs == name(Inputs::exact);
    bool is_rounded = false;
    const auto constant = [&](std::string_view text) {
      const Number number = parse_number(text);
      const double nearest = nearest_double(number);
      if (is_exact && Number::from_double(nearest) != number) is_rounded = true;
      return hex_float(nearest);
    };
    out += fmt::format(R"(  {{"{}", {}, {}, {}, {}, {}, "{}", {}, {}, {}, )", model, n, constant(alpha),
                       constant(beta), constant(mu), constant(tau), quantity, constant(x),
                       hex_float(read_double(binary64)), hex_float(answer.remainder));
    out += is_rounded ? "1},\n" : "0},\n";
    rounded_rows_ += is_rounded ? 1 : 0;
  }

  [[nodiscard]] std::string closing() const override { return fmt::format(header_closing, name_); }
  [[nodiscard]] bool needs_remainder() const override { return true; }

  [[nodiscard]] std::string warning() const override {
    if (rounded_rows_ == 0) return "";
    return "in " + counted(rounded_rows_, "row") +
           " the header's doubles are not the exact inputs that the value is for (see `inputs_rounded`); "
           "to test a program that takes doubles, use binary64 inputs";
  }

 private:
  std::string name_;
  std::uint64_t rounded_rows_ = 0;
};

}  // namespace

std::unique_ptr<Layout> layout_for(const std::string& path) {
  const std::string extension = extension_of(path);
  if (extension == ".json") return std::make_unique<JsonLayout>();
  if (extension == ".h" || extension == ".hpp") return std::make_unique<HeaderLayout>(path);
  if (extension == ".csv" || io::is_stream(path)) return std::make_unique<CsvLayout>();
  throw InputError("the output's name must end in .csv, .json, .h or .hpp, unlike " + io::quote(path));
}

// Libraries differ in how they print subnormal numbers, so this goes by the bits.
std::string hex_float(double value) {
  const std::string sign = std::signbit(value) ? "-" : "";
  if (std::isinf(value)) return sign + "HUGE_VAL";
  if (value == 0) return sign + "0x0p+0";
  const auto bits = std::bit_cast<std::uint64_t>(std::abs(value));
  const auto biased = static_cast<int>(bits >> 52U);
  std::string fraction = fmt::format(".{:013x}", bits & ((std::uint64_t{1} << 52U) - 1));
  fraction.erase(fraction.find_last_not_of(".0") + 1);
  return fmt::format("{}0x{}{}p{:+}", sign, biased == 0 ? 0 : 1, fraction, std::max(biased, 1) - 1023);
}

}  // namespace paretosum::table

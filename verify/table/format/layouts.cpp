#include "table/format/layouts.hpp"

#include <fmt/core.h>

#include <bit>
#include <cmath>

#include "batch/decimal.hpp"
#include "batch/golden_row.hpp"
#include "batch/wording.hpp"
#include "system/quoting.hpp"

namespace paretosum::table {
namespace {

using namespace batch;

class CsvLayout final : public Layout {
 public:
  explicit CsvLayout(int format) : format_(format) {}

  [[nodiscard]] std::string opening() const override { return golden_header(format_); }
  void append_row(std::string& out, const Answer& answer) override { out.append(answer.line) += '\n'; }

 private:
  int format_;
};

class JsonLayout final : public Layout {
 public:
  explicit JsonLayout(int format) : header_(golden_header(format)) { header_.pop_back(); }

  [[nodiscard]] std::string opening() const override { return "["; }

  void append_row(std::string& out, const Answer& answer) override {
    out += std::exchange(is_first_, false) ? "\n{" : ",\n{";
    std::string_view cells = answer.line;
    for (std::string_view keys = header_; !keys.empty();) {
      out.append("\"").append(take_cell(keys)).append("\": ").append(io::json_string(take_cell(cells)));
      if (!keys.empty()) out += ", ";
    }
    out += '}';
  }

  [[nodiscard]] std::string closing() const override { return "\n]\n"; }

 private:
  std::string header_;
  bool is_first_ = true;
};

constexpr std::string_view header_opening =
    R"(/* Proved values, made by `paretosum table`. For C99, C++17 and later. */
#ifndef {0}_included
#define {0}_included

#include <math.h>

#ifndef PARETOSUM_ROW_FORMAT_{1}
#define PARETOSUM_ROW_FORMAT_{1}
typedef struct {2} {{
  {3};
  const char *quantity;
  double x;
  /* The true value rounded to the nearest double, and what is left of it, rounded likewise.
     The error of a result r is (r - value) - remainder. */
  double value, remainder;
  /* 1 if the value is for exact inputs, such as 9/10, of which the doubles above are only the nearest. */
  int inputs_rounded;
}} {2};
#endif

static const {2} {0}[] = {{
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

/// `const char *model; long long n; double alpha, beta`, and so on.
std::string law_members(int format) {
  constexpr std::array types = {"const char *", "long long ", "double "};
  std::string members;
  const char* last_type = nullptr;
  for (const ParameterInfo& entry : stored_parameters(format)) {
    const char* type = types.at(static_cast<std::size_t>(entry.kind));
    const bool goes_on = std::exchange(last_type, type) == type && entry.kind != ParameterInfo::Kind::word;
    members.append(members.empty() ? ""
                   : goes_on       ? ", "
                                   : ";\n  ")
        .append(goes_on ? "" : type)
        .append(entry.name);
  }
  return members;
}

class HeaderLayout final : public Layout {
 public:
  HeaderLayout(const std::string& path, int format) : name_(array_name(path)), format_(format) {}

  /// Each format has a type of its own, so that one program can include headers of both.
  [[nodiscard]] std::string opening() const override {
    const std::string type = format_ == 1 ? "paretosum_row" : fmt::format("paretosum_row_{}", format_);
    return fmt::format(header_opening, name_, format_, type, law_members(format_));
  }

  void append_row(std::string& out, const Answer& answer) override {
    std::string_view rest = answer.line;
    const LawCells law = take_law(rest, format_);
    const auto [quantity, x, inputs, value] =
        std::array{take_cell(rest), take_cell(rest), take_cell(rest), take_cell(rest)};
    const bool is_exact = inputs == name(Inputs::exact);
    bool is_rounded = false;
    const auto constant = [&](std::string_view text) {
      if (text.empty()) return hex_float(NAN);
      const Number number = parse_number(text);
      const double nearest = nearest_double(number);
      if (is_exact && Number::from_double(nearest) != number) is_rounded = true;
      return hex_float(nearest);
    };
    out += "  {";
    for (const ParameterInfo& entry : stored_parameters(format_)) {
      const std::string& cell = law[entry.id];
      if (entry.kind == ParameterInfo::Kind::word) out += '"' + cell + '"';
      if (entry.kind == ParameterInfo::Kind::whole) out += cell.empty() ? "0" : cell;
      if (entry.kind == ParameterInfo::Kind::real) out += constant(cell);
      out += ", ";
    }
    out += fmt::format(R"("{}", {}, {}, {}, )", quantity, constant(x), hex_float(read_double(rest)),
                       hex_float(answer.remainder));
    out += is_rounded ? "1},\n" : "0},\n";
    rounded_rows_ += is_rounded ? 1 : 0;
  }

  [[nodiscard]] std::string closing() const override { return fmt::format(header_closing, name_); }
  [[nodiscard]] bool needs_remainder() const override { return true; }

  [[nodiscard]] std::string warning() const override {
    if (rounded_rows_ == 0) return "";
    return "in " + counted(rounded_rows_, "row") +
           " the header's doubles are not the exact inputs that the value is for (see `inputs_rounded`); "
           "to test a program that takes doubles, use binary64 inputs, and parameters in the forms of the "
           "table's columns";
  }

 private:
  std::string name_;
  int format_;
  std::uint64_t rounded_rows_ = 0;
};

}  // namespace

std::unique_ptr<Layout> layout_for(const std::string& path, int format) {
  const std::string extension = extension_of(path);
  if (extension == ".json") return std::make_unique<JsonLayout>(format);
  if (extension == ".h" || extension == ".hpp") return std::make_unique<HeaderLayout>(path, format);
  if (extension == ".csv" || io::is_stream(path)) return std::make_unique<CsvLayout>(format);
  throw InputError("the output's name must end in .csv, .json, .h or .hpp, unlike " + io::quote(path));
}

// Libraries differ in how they print subnormal numbers, so this goes by the bits.
std::string hex_float(double value) {
  if (std::isnan(value)) return "NAN";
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

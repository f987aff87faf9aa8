#include "io/cases/synonyms.hpp"

#include <array>

#include "io/text/ascii.hpp"

namespace paretosum::io {
namespace {

/// Spellings are as lookup_key makes them, with a space on each side.
template <class Meaning>
struct Synonyms {
  Meaning meaning;
  std::string_view spellings;
};

constexpr std::array<Synonyms<Column>, column_count> clear_headings{{
    {Column::model, " model "},
    {Column::n, " n nterms terms "},
    {Column::alpha, " alpha alfa shape tailindex α Α "},
    {Column::beta, " beta scale β Β "},
    {Column::mu, " mu loc location μ µ Μ "},
    {Column::tau, " tau τ Τ "},
    {Column::quantity, " quantity "},
    {Column::x, " x "},
    {Column::inputs, " inputs "},
    {Column::value, " value values "},
    {Column::binary64, " binary64 "},
}};

constexpr std::array<Synonyms<Column>, 5> vague_headings{{
    {Column::mu, " shift "},
    {Column::tau, " limit policylimit cap cutoff "},
    {Column::quantity, " function func qty "},
    {Column::x, " p prob probability level q t xi ξ point arg argument "},
    {Column::value, " y val result output computed actual "},
}};

constexpr std::array<Synonyms<std::string_view>, 12> quantity_words{{
    {"pdf", " pdf density dens probabilitydensity "},
    {"logpdf", " logpdf lpdf logdensity "},
    {"cdf", " cdf cumulative distributionfunction "},
    {"logcdf", " logcdf lcdf "},
    {"sf", " sf ccdf 1cdf survival survivor survivalfunction exceedance "},
    {"logsf", " logsf logccdf lccdf logsurvival "},
    {"quantile", " quantile ppf icdf invcdf inversecdf valueatrisk "},
    {"isf", " isf invsf inversesf inversesurvival "},
    {"stoploss", " stoploss stoplosspremium "},
    {"tvar", " tvar cvar expectedshortfall "},
    {"cf-real", " cfreal cfre "},
    {"cf-imag", " cfimag cfim "},
}};

// These differ from other names only in letter case: f(x) from F(x), and VaR from a variance.
constexpr std::array<Synonyms<std::string_view>, 4> quantity_symbols{
    {{"pdf", " f(x) "}, {"cdf", " F(x) "}, {"sf", " S(x) "}, {"quantile", " VaR "}}};

constexpr std::array<Synonyms<std::string_view>, 3> model_words{{
    {"truncated", " truncated righttruncated uppertruncated "},
    {"censored", " censored rightcensored "},
    {"unbounded", " unbounded "},
}};

constexpr std::array<Synonyms<std::string_view>, 2> inputs_words{
    {{"exact", " exact "}, {"binary64", " binary64 double float64 "}}};

/// Lower case, without punctuation or a final `(x)`, between spaces.
std::string lookup_key(std::string_view text) {
  if (text.ends_with("(x)") || text.ends_with("(p)")) text.remove_suffix(3);
  std::string key = " ";
  for (const char c : text) {
    if (std::string_view(" \t\n_-.:()'\"").find(c) == std::string_view::npos) key += to_lower(c);
  }
  return key += ' ';
}

template <class Meaning, std::size_t size>
std::optional<Meaning> look_up(const std::array<Synonyms<Meaning>, size>& table, std::string_view key) {
  for (const auto& [meaning, spellings] : table) {
    if (spellings.find(key) != std::string_view::npos) return meaning;
  }
  return std::nullopt;
}

std::optional<std::string_view> quantity_named(std::string_view text) {
  const auto symbol = look_up(quantity_symbols, std::string(" ").append(text).append(" "));
  return symbol ? symbol : look_up(quantity_words, lookup_key(text));
}

}  // namespace

std::optional<ColumnMeaning> column_meaning(std::string_view heading) {
  if (const auto quantity = quantity_named(heading)) return ColumnMeaning{Column::value, *quantity};
  const std::string key = lookup_key(heading);
  if (const auto column = look_up(clear_headings, key)) return ColumnMeaning{*column};
  if (const auto column = look_up(vague_headings, key)) return ColumnMeaning{*column, {}, true};
  return std::nullopt;
}

std::string_view canonical_word(Column column, std::string_view text) {
  if (column == Column::quantity) return quantity_named(text).value_or(text);
  const std::string key = lookup_key(text);
  return (column == Column::model ? look_up(model_words, key) : look_up(inputs_words, key)).value_or(text);
}

}  // namespace paretosum::io

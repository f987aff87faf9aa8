#include "io/cases/hints.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "io/cases/synonyms.hpp"
#include "io/text/ascii.hpp"
#include "io/text/suggest.hpp"

namespace paretosum::io {
namespace {

/// One of these makes a heading bookkeeping, as in `cdf_error` and `time_limit`.
constexpr std::string_view measure_words =
    " error errors err abserr relerr diff difference residual ulp ulps tol tolerance rtol atol time seconds "
    "sec secs ms ns elapsed runtime ci se stderr pvalue id note notes comment comments remark status "
    "timing timings summary stats ";
/// These do so unless another word speaks of results, as in `cdf_64_bits`.
constexpr std::string_view setting_words =
    " digits bits date timestamp seed iterations iter version unnamed ";
/// These do so only alone, unlike in `test_cdf`.
constexpr std::string_view label_words =
    " # i index idx level row line no nr num number case test label name description source method methods "
    "unit units run ";
constexpr std::string_view result_words =
    " value values val result results res output out computed calculated calc actual got obtained observed "
    "answer estimate approx mine my ours our ";
constexpr std::string_view tool_words = " scipy numpy actuar openturns gemact fft panjer ";
constexpr std::string_view reference_words = " expected reference ref true truth exact golden wanted want ";

struct Suggestive {
  Parameter parameter;
  /// Besides the parameter's own names. The letters count only as a whole heading.
  std::string_view words, letters;
};

constexpr std::array<Suggestive, 7> suggestive_names{{
    {Parameter::deductible,
     " retention excess attachment attach priority franchise ded deduct deductibles xs ", " d "},
    {Parameter::beta, " lambda lam theta sigma rate λ θ σ ", ""},
    {Parameter::mu, " min lower lb threshold offset ", " x0 u "},
    {Parameter::tau, " upper max maximum xmax ub bound truncation censoring coverage ", ""},
    {Parameter::gpd_xi, " xi ξ ", ""},
    {Parameter::alpha, " gamma γ ", " a b c k "},
    {Parameter::n, " freq frequency expen ", " size "},
}};

/// Split at punctuation, at digits and where a capital follows a small letter; in lower case.
std::vector<std::string> words_of(std::string_view heading) {
  constexpr std::size_t longest_heading = 200;
  std::vector<std::string> words;
  char previous = ' ';
  const auto is_letter = [](char c) { return (to_lower(c) >= 'a' && to_lower(c) <= 'z') || (c & 0x80) != 0; };
  for (const char c : heading.substr(0, longest_heading)) {
    if (is_letter(c) && (!is_letter(previous) || (c != to_lower(c) && previous >= 'a'))) words.emplace_back();
    if (is_letter(c)) words.back() += to_lower(c);
    previous = c;
  }
  // Pairs come first, so that log_cdf_mine is of logcdf.
  std::vector<std::string> pairs;
  for (std::size_t i = 1; i < words.size(); ++i) pairs.push_back(words[i - 1] + words[i]);
  words.insert(words.begin(), pairs.begin(), pairs.end());
  return words;
}

std::optional<Parameter> parameter_suggested(const std::vector<std::string>& words,
                                             const std::string& plain) {
  for (const std::string& word : words) {
    const auto meaning = column_meaning(word);
    // Of all that has `n` or `count` in its name, little is about the terms.
    if (meaning && meaning->slot.parameter() != nullptr &&
        meaning->slot.parameter()->kind == ParameterInfo::Kind::real) {
      return meaning->slot.parameter()->id;
    }
    for (const Suggestive& entry : suggestive_names) {
      if (is_among(word, entry.words) || is_among(plain, entry.letters)) return entry.parameter;
    }
  }
  return std::nullopt;
}

bool ends_with_one_of(std::string_view heading, std::string_view names) {
  const std::vector<std::string> words = words_of(heading);
  return !words.empty() && is_among(words.back(), names);
}

}  // namespace

bool is_surely_bookkeeping(std::string_view heading) {
  return ends_with_one_of(heading,
                          " id error errors err abserr relerr ulp ulps seconds sec secs ms ns time elapsed "
                          "runtime unnamed ") ||
         is_among(
             plain_name(heading),
             " # index idx row line diff absdiff reldiff difference residual tol tolerance rtol atol times "
             "digits bits date timestamp seed iterations version status note notes comment comments remark ");
}

bool speaks_of_results(std::string_view heading) {
  return std::ranges::any_of(words_of(heading), [](const std::string& word) {
    return is_among(word, result_words) || is_among(word, tool_words);
  });
}

bool asks_for_words(std::string_view heading) {
  return ends_with_one_of(
      heading,
      " method algorithm type kind format unit units file path source name label description "
      "case region ");
}

Hint hint_of(std::string_view heading) {
  using enum Hint::Kind;
  const std::vector<std::string> words = words_of(heading);
  const std::string plain = plain_name(heading);
  const auto has = [&](std::string_view names) {
    return std::ranges::any_of(words, [&](const std::string& word) { return is_among(word, names); });
  };
  if (has(measure_words) || is_among(plain, label_words)) return {bookkeeping};

  Hint hint{.quantity = quantity_named(heading)};
  for (const std::string& word : words) {
    if (const auto named = quantity_named(word); !hint.quantity && named && !is_moment(*named))
      hint.quantity = named;
  }
  const auto holds = [&](std::string_view part) { return plain.find(part) != std::string::npos; };
  const bool of_quantity = hint.quantity || holds("cdf") || holds("pdf") || holds("result");
  if (!of_quantity && !has(result_words) && has(setting_words)) return {bookkeeping};
  if ((of_quantity || has(" value ")) && has(" lower upper ") && !has(" tail ")) return {bookkeeping};
  if (const auto suggested = of_quantity ? std::nullopt : parameter_suggested(words, plain))
    return {parameter, *suggested};
  if (of_quantity || has(result_words) || plain == "y") hint.kind = result;
  if (hint.kind == unknown && has(tool_words)) hint.kind = tool;
  if (has(reference_words)) hint.kind = reference;
  if (hint.kind != unknown) return hint;

  // These have defaults, so a slip in their headings would silently change the law.
  constexpr std::array<std::string_view, 4> optional_names{"beta", "scale", "location", "deductible"};
  const std::string_view meant = closest(heading, optional_names);
  const auto meaning = column_meaning(meant);
  return meaning ? Hint{parameter, meaning->slot.parameter()->id, meant} : hint;
}

}  // namespace paretosum::io

#include "cli/shared_options.hpp"

#include <fmt/format.h>
#include <sched.h>

#include <algorithm>
#include <thread>

#include "cli/stopping.hpp"
#include "io/cases/synonyms.hpp"
#include "io/text/number_cell.hpp"
#include "paretosum/limits.hpp"
#include "paretosum/quantities.hpp"
#include "system/quoting.hpp"

namespace paretosum::cli {
namespace {

constexpr unsigned most_threads = 1024;

/// A batch scheduler may grant fewer cores than the machine has.
unsigned usable_cores() {
#ifdef __linux__
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) == 0) return CPU_COUNT(&cores);
#endif
  return std::max(1U, std::thread::hardware_concurrency());
}

}  // namespace

int parse_digits(const std::string& text) {
  try {
    return static_cast<int>(parse_count(text, 1, limits::digits));
  } catch (const InputError&) {
    const bool is_whole = text.find_first_not_of("0123456789") == std::string::npos;
    if (!is_whole || text.find_first_not_of('0') == std::string::npos) throw;
    throw PastLimit(io::quote(text) + " is past the limit of " + std::to_string(limits::digits) + " digits");
  }
}

Quantity read_quantity(const std::string& text) { return parse_quantity(io::canonical_quantity(text)); }

std::string quantity_help() {
  std::string names;
  for (const QuantityInfo& entry : quantities()) names.append(names.empty() ? "" : ", ").append(entry.name);
  return "One of " + names;
}

void LawOptions::declare(Options& options) {
  const auto set = [this](const ParameterInfo& entry, const std::string& text) {
    const bool is_word = entry.kind == ParameterInfo::Kind::word;
    cells[entry.id] = is_word ? std::string(io::canonical_word(entry.id, text)) : io::option_number(text);
  };
  for (const ParameterInfo& entry : parameters()) {
    Option& option =
        options.add(option_name(entry.id), std::string(entry.placeholder), std::string(entry.help));
    option.parsed([set, &entry](const std::string& text) { set(entry, text); })
        .shows_default(std::string(entry.usual));
    option.aliases = entry.aliases;
    if (entry.id != Parameter::tau) option.aliases += entry.vague_aliases;
  }
  // Options are read in this order, so the deductible is known by now.
  Option& limit = options.add("--limit", "T", "Another name for --tau, where there is no deductible");
  limit.aliases = info(Parameter::tau).vague_aliases;
  limit.parsed([this, set](const std::string& text) {
    if (cells.has(Parameter::deductible)) throw InputError(std::string(io::question_of_limit));
    if (cells.has(Parameter::tau)) throw InputError("it is another name for --tau, which is given too");
    set(info(Parameter::tau), text);
    tau_is_limit = true;
  });
}

Law LawOptions::law(Inputs inputs) const {
  try {
    return make_law(cells, inputs);
  } catch (const InputError& error) {
    const std::optional<Parameter> fault = error.parameter();
    const std::string message = error.what();
    if (!fault || !message.starts_with(std::string(name(*fault)) + " is missing")) throw;
    throw InputError(option_name(*fault) + message.substr(name(*fault).size()));
  }
}

void WorkOptions::declare(Options& options) {
  options.add("--threads", "N", "Threads to use").count(threads_, 1, most_threads).shows_default("all cores");
  options.add("--timeout", "SECONDS", "Give up after this long").real(timeout_);
}

unsigned WorkOptions::threads() const { return threads_ ? *threads_ : usable_cores(); }

Stop WorkOptions::start() const {
  if (timeout_ == 0.0) throw InputError("--timeout: '0' is not allowed: give a number of seconds above 0");
  return watch_for_stop(timeout_);
}

void add_read_options(Options& options, io::ReadOptions& target) {
  options.add("--column", "NAME=HEADING", "Say which column is which, as in value=mine; may be repeated")
      .texts(target.columns);
  options.add("--ignore-column", "HEADING", "Pass over this column; may be repeated")
      .texts(target.ignored_columns);
  options.add("--decimal-mark", "MARK", "point or comma, where a file leaves it in doubt")
      .text(target.decimal_mark);
  options
      .add("--as", "FAMILY",
           fmt::format("The columns have the names and meanings of {}", fmt::join(io::family_names(), ", ")))
      .text(target.family);
}

Option& add_format(Options& options, std::string& target, const std::vector<std::string>& allowed) {
  target = allowed.front();
  std::string list = target;
  for (std::size_t i = 1; i < allowed.size(); ++i)
    list += (i + 1 < allowed.size() ? ", " : " or ") + allowed[i];
  return options.add("--format", "F", list).choice(target, allowed);
}

}  // namespace paretosum::cli

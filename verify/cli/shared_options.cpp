#include "cli/shared_options.hpp"

#include <sched.h>

#include <algorithm>
#include <thread>

#include "cli/stopping.hpp"
#include "io/text/writing.hpp"
#include "paretosum/limits.hpp"
#include "paretosum/quantities.hpp"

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

int parse_digits(const std::string& text) {
  try {
    return static_cast<int>(parse_count(text, 1, limits::digits));
  } catch (const InputError&) {
    const bool is_whole = text.find_first_not_of("0123456789") == std::string::npos;
    if (!is_whole || text.find_first_not_of('0') == std::string::npos) throw;
    throw PastLimit(io::quote(text) + " is past the limit of " + std::to_string(limits::digits) + " digits");
  }
}

template <class Target>
Option& digits_option(Options& options, Target& target) {
  return options.add("--digits", "D", "Significant digits, correctly rounded")
      .parsed([&target](const std::string& text) { target = parse_digits(text); });
}

template <class Target>
Option& method_option(Options& options, Target& target) {
  return options.add("--method", "M", "inversion, convolution, both (compared) or auto (the cheaper)")
      .parsed([&target](const std::string& text) { target = parse_method(text); });
}

template <class Target>
Option& inputs_option(Options& options, Target& target) {
  return options.add("--inputs", "I", "exact, or binary64 to round each input to a double first")
      .parsed([&target](const std::string& text) { target = parse_inputs(text); });
}

}  // namespace

void LawOptions::declare(Options& options) {
  for (const ParameterInfo& entry : parameters()) {
    options.add(option_name(entry.id), std::string(entry.placeholder), std::string(entry.help))
        .text(cells[entry.id])
        .shows_default(std::string(entry.usual));
  }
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

Option& add_digits(Options& options, int& target) {
  return digits_option(options, target).shows_default(std::to_string(target));
}

Option& add_digits(Options& options, std::optional<int>& target) { return digits_option(options, target); }

Option& add_method(Options& options, Method& target) {
  return method_option(options, target).shows_default(std::string(name(target)));
}

Option& add_method(Options& options, std::optional<Method>& target) { return method_option(options, target); }

Option& add_inputs(Options& options, Inputs& target) {
  return inputs_option(options, target).shows_default(std::string(name(target)));
}

Option& add_inputs(Options& options, std::optional<Inputs>& target) { return inputs_option(options, target); }

Option& add_quantity(Options& options, std::optional<Quantity>& target) {
  std::string names;
  for (const QuantityInfo& entry : quantities()) names.append(names.empty() ? "" : ", ").append(entry.name);
  return options.add("--quantity", "Q", "One of " + names).parsed([&target](const std::string& text) {
    target = parse_quantity(text);
  });
}

Option& add_format(Options& options, std::string& target, const std::vector<std::string>& allowed) {
  target = allowed.front();
  std::string list = target;
  for (std::size_t i = 1; i < allowed.size(); ++i)
    list += (i + 1 < allowed.size() ? ", " : " or ") + allowed[i];
  return options.add("--format", "F", list).choice(target, allowed);
}

}  // namespace paretosum::cli

#include "cli/gate_options.hpp"

#include "io/cases/family.hpp"
#include "io/text/source.hpp"

namespace paretosum::cli {

void GateOptions::declare_subject(Options& options) {
  law_.declare(options);
  add_quantity(options, quantity_);
  add_inputs(options, inputs_).shows_default("binary64");
  add_read_options(options, reading_);
  options.add("--run", "COMMAND", "Shell command that reads a cases file and prints its values")
      .text(command_);
  options.add("--run-timeout", "SECONDS", "Fail a run of the command that takes longer").real(run_timeout_);
}

void GateOptions::declare_tolerance(Options& options) {
  const auto limit = [&options](const char* option, const char* placeholder, const char* help,
                                std::optional<Rational>& target) {
    options.add(option, placeholder, help).parsed([&target](const std::string& text) {
      target = gate::parse_limit("the limit", text);
    });
  };
  gate::Tolerance& tolerance = policy_.tolerance;
  limit("--max-ulps", "U", "Allow an error of U ulps; correctly rounded is at most 0.5", tolerance.max_ulps);
  limit("--rtol", "R", "Allow a relative error of R", tolerance.rtol);
  limit("--atol", "A", "Allow an absolute error of A", tolerance.atol);
  limit("--condition", "C", "Also allow what moving x by C machine epsilons changes", tolerance.condition);
  options.flag("--allow-noise", "Let the tolerance alone judge a 0 or a wrong sign", allow_noise_);
  options.add("--tolerances", "FILE.toml", "Tolerances for each quantity and region").text(tolerance_file_);
  options.add("--ulp-format", "F", "The results' format: binary64 or binary32")
      .choice(ulp_format_, {"binary64", "binary32"});
  options.flag("--as-written", "Take short results as exact decimals, not as doubles", policy_.as_written);
}

void GateOptions::declare_work(Options& options) {
  add_method(options, method_);
  work_.declare(options);
}

std::shared_ptr<const gate::Subject> GateOptions::command() const {
  return command_.empty() ? nullptr : gate::command_subject(command_, run_timeout_);
}

void GateOptions::complete_law() {
  io::ReadOptions given = defaults();
  if (!given.family.empty()) {
    io::validate(given);
    io::family_named(given.family).to_our_meaning({}, law_.cells, given.inputs);
    reading_.law_was_read = true;
  }
  static_cast<void>(law_.law(given.inputs));
}

io::ReadOptions GateOptions::defaults() const {
  io::ReadOptions options = reading_;
  options.law = law_.cells;
  options.tau_is_limit = law_.tau_is_limit;
  options.inputs = inputs_.value_or(Inputs::binary64);
  options.inputs_were_given = inputs_.has_value();
  if (quantity_) options.quantity = name(*quantity_);
  return options;
}

gate::Policy GateOptions::policy() const {
  gate::Policy policy = policy_;
  policy.format = ulp_format_ == gate::single_format.name ? gate::single_format : gate::double_format;
  policy.nan_may_diverge = !reading_.family.empty() && io::family_named(reading_.family).is_scipy();
  if (allow_noise_) policy.tolerance.allow_noise = true;
  if (!tolerance_file_.empty()) {
    policy.rules = gate::parse_tolerance_rules(io::read_text_file(tolerance_file_), tolerance_file_);
  }
  return policy;
}

gate::Work GateOptions::start() const { return {method_, static_cast<int>(work_.threads()), work_.start()}; }

}  // namespace paretosum::cli

#pragma once

#include "cli/shared_options.hpp"
#include "gate/subject/subject.hpp"
#include "gate/verdict/judge.hpp"

namespace paretosum::cli {

/// The options that `check` and `hunt` share.
class GateOptions {
 public:
  /// The law, the quantity and the command.
  void declare_subject(Options& options);
  void declare_tolerance(Options& options);
  void declare_work(Options& options);

  /// Null without --run.
  [[nodiscard]] std::shared_ptr<const gate::Subject> command() const;
  [[nodiscard]] io::ReadOptions defaults() const;
  /// For a law that no file adds to. Throws InputError, naming an option that is missing or not allowed.
  void complete_law();
  [[nodiscard]] bool has_law() const { return law_.any_given(); }
  [[nodiscard]] const std::string& tolerance_file() const { return tolerance_file_; }
  /// Reads the tolerance file.
  [[nodiscard]] gate::Policy policy() const;
  /// As WorkOptions::start.
  [[nodiscard]] gate::Work start() const;

 private:
  LawOptions law_;
  std::optional<Quantity> quantity_;
  std::optional<Inputs> inputs_;
  io::ReadOptions reading_;
  std::string command_;
  double run_timeout_ = 300;
  gate::Policy policy_;
  std::string tolerance_file_, ulp_format_ = "binary64";
  bool allow_noise_ = false;
  Method method_ = Method::automatic;
  WorkOptions work_;
};

}  // namespace paretosum::cli

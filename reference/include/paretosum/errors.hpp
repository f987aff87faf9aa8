#pragma once

#include <optional>
#include <stdexcept>
#include <string>

namespace paretosum {

enum class Parameter;

/// A parameter, point or name is not allowed. The message names the value and what is allowed.
class InputError : public std::domain_error {
 public:
  using std::domain_error::domain_error;
  InputError(const std::string& message, Parameter at_fault)
      : std::domain_error(message), parameter_(at_fault) {}

  /// The law's parameter that is at fault, if one is.
  [[nodiscard]] std::optional<Parameter> parameter() const { return parameter_; }

 private:
  std::optional<Parameter> parameter_;
};

/// An input makes sense, but is past one of the stated limits (limits.hpp).
class PastLimit : public InputError {
 public:
  using InputError::InputError;
};

/// A value could not be certified: a limit was reached, or one of the subclasses' causes.
class NotCertified : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Two enclosures of one value do not overlap, or the step check failed.
class Disagreement : public NotCertified {
 public:
  using NotCertified::NotCertified;
};

/// A Stop ended the work.
class Stopped : public NotCertified {
 public:
  using NotCertified::NotCertified;
};

}  // namespace paretosum

#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "paretosum/parameters.hpp"

/// A law for people and for other programs. cells_of gives the cells of a Law.
namespace paretosum::io {

/// Those that are given, in the order in which one says them: the model, the count, and then the term.
/// An infinite tau is not given.
std::vector<Parameter> spoken_parameters(const LawCells& law);

/// `censored, n = 10, alpha = 0.9, beta = 1, mu = 0, tau = 10`.
std::string law_sentence(const LawCells& law);

/// Every parameter of `format`, or of the law's own format if that is later, as a string that may be empty.
/// Another form of a parameter is there only if it is given.
nlohmann::ordered_json law_json(const LawCells& law, int format = 1);

/// The same, but `n` is a number, or null under a random count.
nlohmann::ordered_json law_json_with_number(const LawCells& law);

struct EvalOptions {
  Inputs inputs = Inputs::exact;
  int digits = 30;
  Method method = Method::automatic;
};

/// The shell command that prints this value. It leaves out defaults, and an empty x.
std::string eval_command(const LawCells& law, Quantity quantity, std::string_view x,
                         const EvalOptions& options = {});

}  // namespace paretosum::io

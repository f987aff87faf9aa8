// Answers any cases file, through the enclosure interface.
#include <array>
#include <iostream>
#include <paretosum/evaluator.hpp>
#include <sstream>
#include <string>

int main() {
  std::string line;
  std::getline(std::cin, line);
  while (std::getline(std::cin, line)) {
    std::istringstream row(line);
    std::array<std::string, 9> cells;
    for (std::string& cell : cells) std::getline(row, cell, ',');
    const auto& [model, n, alpha, beta, mu, tau, quantity, x, inputs] = cells;
    const paretosum::Inputs reading = paretosum::parse_inputs(inputs);
    const paretosum::Evaluator law(paretosum::parse_law({model, n, alpha, beta, mu, tau}, reading));
    const auto value = law.evaluate(paretosum::parse_quantity(quantity), parse_input(x, reading), {17});
    std::cout << paretosum::shortest_decimal(value.binary64) << '\n';
  }
}

// The sf of one Lomax term with alpha = 2. Without its argument, it loses the tail to cancellation.
#include <cmath>
#include <cstdio>
#include <iostream>
#include <sstream>
#include <string>

int main(int argc, char** argv) {
  const bool direct = argc == 2 && std::string(argv[1]) == "it's done directly";
  std::string line;
  std::getline(std::cin, line);
  while (std::getline(std::cin, line)) {
    std::istringstream cells(line);
    std::string x;
    for (int column = 0; column < 8; ++column) std::getline(cells, x, ',');
    const double sf = std::pow(1 + std::fmax(std::strtod(x.c_str(), nullptr), 0), -2);
    const double cdf = 1 - sf;
    std::printf("%.17g\n", direct ? sf : 1 - cdf);
  }
}

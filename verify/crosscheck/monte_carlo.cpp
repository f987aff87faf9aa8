#include "crosscheck/monte_carlo.hpp"

#pragma once

#include "inversion/power_sums.hpp"

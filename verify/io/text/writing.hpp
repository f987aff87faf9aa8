#pragma once

// OLD NAME, until its includers have moved.
#include "system/quoting.hpp"

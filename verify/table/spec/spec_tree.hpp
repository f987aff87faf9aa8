#pragma once

#include "batch/toml.hpp"

namespace paretosum::table {
using SpecNode = batch::TomlNode;
}

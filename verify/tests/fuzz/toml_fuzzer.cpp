#include <cstdint>
#include <string>

#include "gate/verdict/tolerance.hpp"
#include "require.hpp"
#include "table/spec/spec.hpp"

namespace {

using namespace paretosum;

void check_spec(const std::string& text) {
  table::Spec spec;
  try {
    spec = table::parse_spec(text, "fuzz.toml");
  } catch (const InputError&) {
    return;
  }
  for (const table::Grid& grid : spec.grids) {
    const std::uint64_t laws = grid.laws.size();
    require(laws > 0, "a grid has laws");
    for (std::uint64_t i = 0; i < laws; i += 1 + laws / 16) {
      require(grid.laws[i].format() <= spec.format, "the table's format holds each law");
      static_cast<void>(make_law(grid.laws[i], grid.inputs));  // a spec that was read has only valid laws
    }
  }
}

void check_tolerances(const std::string& text) {
  try {
    require(!gate::parse_tolerance_rules(text, "fuzz.toml").empty(), "a tolerance file has rules");
  } catch (const InputError&) {
    return;
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string text(reinterpret_cast<const char*>(data), size);
  check_spec(text);
  check_tolerances(text);
  return 0;
}

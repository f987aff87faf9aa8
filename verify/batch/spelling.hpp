#pragma once

#include <string>
#include <string_view>

/// By default neither pandas nor R rounds a decimal correctly, so either may take the shortest decimal of a
/// double for the next double. See "Spelling of binary64 inputs" in docs/reference/tables.md.
namespace paretosum::batch {

/// Whether pandas and R read `text` as the double that is nearest to it.
bool is_portable(std::string_view text);

/// A portable decimal for `value`, the shortest where that will do. The few doubles that pandas cannot make
/// from any text get one that at least R reads.
std::string portable_spelling(double value);

}  // namespace paretosum::batch

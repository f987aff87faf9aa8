#pragma once

#include <string>
#include <string_view>

namespace paretosum::report {

/// In quotes, and such that no character can act as gnuplot syntax.
std::string gnuplot_string(std::string_view raw, bool for_svg);

/// gnuplot's own escaping of XML has gaps, so a script hides each ASCII character that matters behind a
/// private-use one. with_markup_restored puts them back into the picture, as entities.
std::string stand_in(char c);
std::string with_markup_restored(std::string svg);

/// In lines of about `room` characters.
std::string broken_title(std::string title, std::size_t room);

}  // namespace paretosum::report

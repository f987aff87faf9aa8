#pragma once

#include <array>

#include "paretosum/enclosure.hpp"

namespace paretosum::table {

/// One member of a Certificate, with its key in a manifest and its letter in a journal.
struct Certifier {
  bool Certificate::*member;
  const char* key;
  char letter;
};

inline constexpr std::array certifiers = {Certifier{&Certificate::inversion, "inversion", 'i'},
                                          Certifier{&Certificate::convolution, "convolution", 'c'},
                                          Certifier{&Certificate::step_check, "step_check", 's'},
                                          Certifier{&Certificate::closed_form, "closed_form", 'f'},
                                          Certifier{&Certificate::total_check, "total_check", 't'}};

}  // namespace paretosum::table

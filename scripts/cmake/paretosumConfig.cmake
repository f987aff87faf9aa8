# Gives paretosum::paretosum, paretosum::program and paretosum_add_gate.
include(CMakeFindDependencyMacro)
find_dependency(Threads)

set(_paretosum_module_path "${CMAKE_MODULE_PATH}")
set(CMAKE_MODULE_PATH "${CMAKE_CURRENT_LIST_DIR}")
find_package(Arb MODULE QUIET)
set(CMAKE_MODULE_PATH "${_paretosum_module_path}")
unset(_paretosum_module_path)
if(NOT Arb_FOUND)
  set(paretosum_FOUND FALSE)
  set(paretosum_NOT_FOUND_MESSAGE
    "paretosum needs FLINT 3 (or Arb 2.23), MPFR and GMP's C++ interface, each with its headers.")
  return()
endif()

include("${CMAKE_CURRENT_LIST_DIR}/paretosumTargets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/ParetosumAddGate.cmake")

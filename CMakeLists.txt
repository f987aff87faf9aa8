cmake_minimum_required(VERSION 3.22)
project(paretosum VERSION 0.1.0 LANGUAGES CXX
  DESCRIPTION "Proved values for the distribution of a sum of bounded Pareto variables")

option(PARETOSUM_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(PARETOSUM_WERROR "Treat warnings as errors" OFF)
set(PARETOSUM_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined or thread")

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()

list(APPEND CMAKE_MODULE_PATH "${PROJECT_SOURCE_DIR}/scripts/cmake")
include(ParetosumTargets)
if(PROJECT_IS_TOP_LEVEL AND PARETOSUM_SANITIZE)
  paretosum_sanitize(${PARETOSUM_SANITIZE})
endif()
find_package(Arb REQUIRED)
find_package(Threads REQUIRED)

if(PARETOSUM_BUILD_TESTS)
  enable_testing()
  find_package(doctest REQUIRED)
  # The system's interpreter first: it is the one that sees the system's NumPy and pandas.
  find_program(Python3_EXECUTABLE python3 HINTS /usr/bin)
  find_package(Python3 REQUIRED COMPONENTS Interpreter)
endif()

add_subdirectory(reference)
add_subdirectory(verify)

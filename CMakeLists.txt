cmake_minimum_required(VERSION 3.22)
project(paretosum VERSION 0.1.0 LANGUAGES CXX
  DESCRIPTION "Proved values for the distribution of a sum of bounded Pareto variables")

option(PARETOSUM_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(PARETOSUM_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()

list(APPEND CMAKE_MODULE_PATH "${PROJECT_SOURCE_DIR}/scripts/cmake")
include(ParetosumTargets)
find_package(Arb REQUIRED)
find_package(Threads REQUIRED)

if(PARETOSUM_BUILD_TESTS)
  enable_testing()
  find_package(doctest REQUIRED)
endif()

add_subdirectory(reference)
add_subdirectory(verify)

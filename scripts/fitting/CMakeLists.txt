# The program behind scripts/fit-delay.
cmake_minimum_required(VERSION 3.22)
project(paretosum_fitting LANGUAGES CXX)
add_subdirectory(../.. paretosum EXCLUDE_FROM_ALL)
add_executable(fit_delay fit_delay.cpp)
target_link_libraries(fit_delay PRIVATE paretosum_internals)
target_include_directories(fit_delay PRIVATE ../../reference/tests)

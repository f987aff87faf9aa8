find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)

paretosum_sources(sources .)
add_library(paretosum_crosscheck STATIC ${sources})
paretosum_configure(paretosum_crosscheck)
target_include_directories(paretosum_crosscheck PUBLIC ..)
target_link_libraries(paretosum_crosscheck
  PUBLIC paretosum nlohmann_json::nlohmann_json
  PRIVATE paretosum_internals fmt::fmt)

paretosum_add_tests(crosscheck ../tests/crosscheck paretosum_crosscheck)

find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)

paretosum_sources(sources . chart plot crosscheck gate)
add_library(paretosum_report STATIC ${sources})
paretosum_configure(paretosum_report)
target_include_directories(paretosum_report PUBLIC ..)
target_link_libraries(paretosum_report PUBLIC paretosum PRIVATE paretosum_internals fmt::fmt nlohmann_json::nlohmann_json)
foreach(part gate table crosscheck io)
  target_link_libraries(paretosum_report PUBLIC $<TARGET_NAME_IF_EXISTS:paretosum_${part}>)
endforeach()

paretosum_add_tests(report ../tests/report paretosum_report)

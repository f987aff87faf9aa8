paretosum_sources(sources . chart plot crosscheck gate)
add_library(paretosum_report STATIC ${sources})
paretosum_configure(paretosum_report)
target_include_directories(paretosum_report PUBLIC ..)
target_link_libraries(paretosum_report PUBLIC paretosum_gate paretosum_crosscheck PRIVATE paretosum_internals)

paretosum_add_tests(report ../tests/report paretosum_report)

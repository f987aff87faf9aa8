paretosum_sources(sources text csv json cases)
add_library(paretosum_io STATIC ${sources})
paretosum_configure(paretosum_io)
target_link_libraries(paretosum_io PUBLIC paretosum_system)

paretosum_add_tests(io ../tests/io paretosum_io)

paretosum_sources(sources .)
add_library(paretosum_table STATIC ${sources})
paretosum_configure(paretosum_table)
target_link_libraries(paretosum_table PUBLIC paretosum_io)
# spelling.cpp repeats pandas' arithmetic, rounding for rounding.
target_compile_options(paretosum_table PRIVATE -ffp-contract=off)

paretosum_add_tests(table ../tests/table paretosum_table)

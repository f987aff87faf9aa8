find_path(TOMLPLUSPLUS_INCLUDE_DIR toml++/toml.h REQUIRED)

paretosum_sources(sources .)
add_library(paretosum_batch STATIC ${sources})
paretosum_configure(paretosum_batch)
target_include_directories(paretosum_batch SYSTEM PRIVATE ${TOMLPLUSPLUS_INCLUDE_DIR})
target_link_libraries(paretosum_batch PUBLIC paretosum_io PRIVATE paretosum_internals)
# spelling.cpp repeats pandas' arithmetic, rounding for rounding.
target_compile_options(paretosum_batch PRIVATE -ffp-contract=off)

paretosum_add_tests(batch ../tests/batch paretosum_batch)

find_package(SQLite3 REQUIRED)

paretosum_sources(sources . match verdict subject summary)
add_library(paretosum_gate STATIC ${sources})
paretosum_configure(paretosum_gate)
target_link_libraries(paretosum_gate PUBLIC paretosum_table PRIVATE paretosum_internals SQLite::SQLite3)

# Where the program looks for the shipped tables from the build tree.
file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/share/paretosum")
file(CREATE_LINK "${PROJECT_SOURCE_DIR}/data" "${PROJECT_BINARY_DIR}/share/paretosum/tables" SYMBOLIC)

paretosum_add_tests(gate ../tests/gate paretosum_gate)

find_package(nlohmann_json REQUIRED)
# libmd, for SHA-256, is not loaded at run time, which would slow the start of every command.
find_path(LIBMD_INCLUDE_DIR sha2.h REQUIRED)
find_library(LIBMD_LIBRARY NAMES libmd.a md REQUIRED)

paretosum_sources(sources spec make format audit)
add_library(paretosum_table STATIC ${sources})
paretosum_configure(paretosum_table)
target_include_directories(paretosum_table SYSTEM PUBLIC ${LIBMD_INCLUDE_DIR})
target_link_libraries(paretosum_table
  PUBLIC paretosum_batch paretosum_crosscheck ${LIBMD_LIBRARY} PRIVATE paretosum_internals nlohmann_json::nlohmann_json)

paretosum_add_tests(table ../tests/table paretosum_table)

if(PARETOSUM_BUILD_TESTS)
  file(GLOB shipped_tables CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/data/*.csv")
  add_test(NAME data_audit COMMAND paretosum_cli audit ${shipped_tables})
  set_tests_properties(data_audit PROPERTIES LABELS release_only)
endif()

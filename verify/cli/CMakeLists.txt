find_package(CLI11 REQUIRED)

paretosum_sources(sources . commands)
add_executable(paretosum_cli ${sources})
paretosum_configure(paretosum_cli)
set_target_properties(paretosum_cli PROPERTIES
  OUTPUT_NAME paretosum RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
target_include_directories(paretosum_cli PRIVATE ..)
target_link_libraries(paretosum_cli PRIVATE paretosum_report paretosum_table paretosum_internals CLI11::CLI11)

if(PARETOSUM_BUILD_TESTS)
  file(GLOB program_tests CONFIGURE_DEPENDS ../tests/program/test_*.py)
  foreach(script ${program_tests})
    cmake_path(GET script STEM stem)
    string(REGEX REPLACE "^test_" "program_" name ${stem})
    add_test(NAME ${name} COMMAND Python3::Interpreter -B -m unittest ${stem}
      WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}/../tests/program")
    set_tests_properties(${name} PROPERTIES ENVIRONMENT "PARETOSUM=$<TARGET_FILE:paretosum_cli>")
  endforeach()
endif()

find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)

paretosum_sources(sources . commands)
add_executable(paretosum_cli ${sources})
paretosum_configure(paretosum_cli)
set_target_properties(paretosum_cli PROPERTIES
  OUTPUT_NAME paretosum RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
target_include_directories(paretosum_cli PRIVATE ..)
target_link_libraries(paretosum_cli PRIVATE paretosum_internals CLI11::CLI11 fmt::fmt nlohmann_json::nlohmann_json)
foreach(part report gate table crosscheck io)
  target_link_libraries(paretosum_cli PRIVATE $<TARGET_NAME_IF_EXISTS:paretosum_${part}>)
endforeach()
set_source_files_properties(version.cpp PROPERTIES
  COMPILE_DEFINITIONS PARETOSUM_PROGRAM_VERSION="${PROJECT_VERSION}" SKIP_UNITY_BUILD_INCLUSION ON)

if(PARETOSUM_BUILD_TESTS)
  find_package(Python3 REQUIRED COMPONENTS Interpreter)
  file(GLOB program_tests CONFIGURE_DEPENDS ../tests/program/test_*.py)
  foreach(script ${program_tests})
    cmake_path(GET script STEM stem)
    string(REGEX REPLACE "^test_" "program_" name ${stem})
    add_test(NAME ${name} COMMAND Python3::Interpreter -B -m unittest ${stem}
      WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}/../tests/program")
    set_tests_properties(${name} PROPERTIES ENVIRONMENT "PARETOSUM=$<TARGET_FILE:paretosum_cli>")
  endforeach()
endif()

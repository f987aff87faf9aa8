# Settings for this project's own targets. Nothing here reaches a consumer's targets.

function(paretosum_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES
    CXX_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON UNITY_BUILD_BATCH_SIZE 0)
  if(PROJECT_IS_TOP_LEVEL)
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow
      $<$<BOOL:${PARETOSUM_WERROR}>:-Werror>)
    # In a unity build GCC takes every source for a header, and so warns of its file-local types.
    if(CMAKE_UNITY_BUILD AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
      target_compile_options(${target} PRIVATE -Wno-subobject-linkage)
    endif()
  else()
    # Our sources refuse -ffast-math, which the enclosing project may have set for all.
    target_compile_options(${target} PRIVATE -fno-fast-math)
  endif()
endfunction()

# Instruments every target from here on. Any finding ends the program.
function(paretosum_sanitize sanitizers)
  add_compile_options(-fsanitize=${sanitizers} -fno-sanitize-recover=all -fno-omit-frame-pointer -g1)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${sanitizers})
endfunction()

# Makes a unity build of `target` join its sources by their folder under src/, instead of all into one.
function(paretosum_unite_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(RELATIVE_PATH source BASE_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}/src" OUTPUT_VARIABLE relative)
    string(REGEX MATCH "^[^/]+" group "${relative}")
    set_source_files_properties("${source}" PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

# Sets `out` to the .cpp files directly inside the given folders.
function(paretosum_sources out)
  list(TRANSFORM ARGN APPEND "/*.cpp")
  file(GLOB found CONFIGURE_DEPENDS ${ARGN})
  set(${out} ${found} PARENT_SCOPE)
endfunction()

# One doctest executable, and one CTest test, from the .cpp files of `folder`. The rest are libraries.
function(paretosum_add_tests name folder)
  paretosum_sources(sources ${folder})
  if(NOT PARETOSUM_BUILD_TESTS OR NOT sources)
    return()
  endif()
  add_executable(test_${name} ${sources})
  paretosum_configure(test_${name})
  # The time goes into the libraries under test: optimising the tests costs more than it saves.
  target_compile_options(test_${name} PRIVATE -O0)
  target_link_libraries(test_${name} PRIVATE paretosum_test_support ${ARGN})
  add_test(NAME ${name} COMMAND test_${name})
endfunction()

# Adds the program, as paretosum::program. In a subproject the first paretosum_add_gate calls this, from the
# user's directory, so that a user of the library alone needs none of the program's dependencies.
function(paretosum_add_program)
  set(PROJECT_SOURCE_DIR "${paretosum_SOURCE_DIR}")
  set(PROJECT_BINARY_DIR "${paretosum_BINARY_DIR}")
  set(PROJECT_IS_TOP_LEVEL "${paretosum_IS_TOP_LEVEL}")
  get_target_property(PROJECT_VERSION paretosum VERSION)
  list(APPEND CMAKE_MODULE_PATH "${CMAKE_CURRENT_FUNCTION_LIST_DIR}")
  add_subdirectory("${PROJECT_SOURCE_DIR}/verify" "${PROJECT_BINARY_DIR}/verify")
  add_executable(paretosum::program ALIAS paretosum_cli)
endfunction()

# Settings for this project's own targets. Nothing here reaches a consumer's targets.

function(paretosum_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON)
  if(PROJECT_IS_TOP_LEVEL)
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow
      $<$<BOOL:${PARETOSUM_WERROR}>:-Werror>)
  endif()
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
  target_link_libraries(test_${name} PRIVATE paretosum_test_support ${ARGN})
  add_test(NAME ${name} COMMAND test_${name})
endfunction()

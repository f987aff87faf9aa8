# A user's project. scripts/test-package builds a copy of it outside the checkout.
cmake_minimum_required(VERSION 3.16)
project(consumer LANGUAGES CXX)
enable_testing()

if(GIT_URL)
  include(FetchContent)
  FetchContent_Declare(paretosum GIT_REPOSITORY "${GIT_URL}" GIT_TAG "${GIT_TAG}")
  FetchContent_MakeAvailable(paretosum)
  if(TARGET test_ball OR TARGET paretosum::program OR CMAKE_BUILD_TYPE)
    message(FATAL_ERROR "as a subproject, paretosum added targets or settings that nobody asked for")
  endif()
else()
  find_package(paretosum 0.1 REQUIRED)
endif()

foreach(kind COMPILE_OPTIONS COMPILE_DEFINITIONS LINK_OPTIONS)
  get_target_property(flags paretosum::paretosum INTERFACE_${kind})
  if(flags)
    message(FATAL_ERROR "paretosum forces flags on its users: ${flags}")
  endif()
endforeach()

add_executable(uses_library uses_library.cpp)
target_link_libraries(uses_library PRIVATE paretosum::paretosum)
target_compile_options(uses_library PRIVATE -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Werror)
add_test(NAME library COMMAND uses_library)

add_executable(table_subject table_subject.cpp)
target_link_libraries(table_subject PRIVATE paretosum::paretosum)
paretosum_add_gate(NAME shipped_table COMMAND table_subject AGAINST smoke MAX_ULPS 1)

add_subdirectory(gates)

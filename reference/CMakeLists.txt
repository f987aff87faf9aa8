paretosum_sources(sources src/ball src/law src/inversion src/convolution src/evaluate src/distribution)
add_library(paretosum STATIC ${sources})
add_library(paretosum::paretosum ALIAS paretosum)
paretosum_configure(paretosum)
paretosum_unite_by_folder(paretosum)
set_target_properties(paretosum PROPERTIES VERSION ${PROJECT_VERSION})
target_include_directories(paretosum
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  PRIVATE src)
target_link_libraries(paretosum PUBLIC Arb::Numbers Threads::Threads PRIVATE Arb::Arb)
target_compile_definitions(paretosum PRIVATE PARETOSUM_VERSION="${PROJECT_VERSION}")

# The library with its internal headers, for the project's own code.
add_library(paretosum_internals INTERFACE)
target_include_directories(paretosum_internals INTERFACE src)
target_link_libraries(paretosum_internals INTERFACE paretosum Arb::Arb)

if(PARETOSUM_BUILD_TESTS)
  paretosum_sources(support_sources tests/support)
  add_library(paretosum_test_support STATIC ${support_sources})
  paretosum_configure(paretosum_test_support)
  target_include_directories(paretosum_test_support PUBLIC tests)
  target_include_directories(paretosum_test_support SYSTEM PUBLIC "${PARETOSUM_BOOST_INCLUDE_DIR}")
  target_link_libraries(paretosum_test_support PUBLIC doctest::doctest paretosum_internals)
  target_compile_definitions(paretosum_test_support PUBLIC PARETOSUM_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  foreach(part ball law inversion convolution evaluate distribution threads)
    paretosum_add_tests(${part} tests/${part})
  endforeach()
endif()

find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_path(Random123_INCLUDE_DIR Random123/threefry.h REQUIRED)

paretosum_sources(sources . sampling)
list(FILTER sources EXCLUDE REGEX "/avx[0-9]+.cpp$")
add_library(paretosum_crosscheck STATIC ${sources})
paretosum_configure(paretosum_crosscheck)
target_include_directories(paretosum_crosscheck PUBLIC ..)
target_include_directories(paretosum_crosscheck SYSTEM PRIVATE "${Random123_INCLUDE_DIR}")
target_link_libraries(paretosum_crosscheck
  PUBLIC paretosum_batch nlohmann_json::nlohmann_json
  PRIVATE paretosum_internals fmt::fmt)

# Each kernel is compiled apart, for its own instruction set, and one is chosen at run time.
function(paretosum_kernel source)
  set_source_files_properties(${source} PROPERTIES
    COMPILE_OPTIONS "-O3;-fno-trapping-math;${ARGN}" SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()
paretosum_kernel(sampling/portable.cpp)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$")
  find_path(Sleef_INCLUDE_DIR sleef.h REQUIRED)
  find_library(Sleef_LIBRARY sleef REQUIRED)
  target_sources(paretosum_crosscheck PRIVATE sampling/avx2.cpp sampling/avx512.cpp)
  paretosum_kernel(sampling/avx2.cpp -mavx2 -mfma)
  paretosum_kernel(sampling/avx512.cpp -mavx512f -mprefer-vector-width=512)
  target_include_directories(paretosum_crosscheck SYSTEM PRIVATE "${Sleef_INCLUDE_DIR}")
  target_link_libraries(paretosum_crosscheck PRIVATE "${Sleef_LIBRARY}")
  target_compile_definitions(paretosum_crosscheck PRIVATE PARETOSUM_X86_KERNELS)
endif()

paretosum_add_tests(crosscheck ../tests/crosscheck paretosum_crosscheck)
if(TARGET test_crosscheck)
  target_include_directories(test_crosscheck SYSTEM PRIVATE "${Random123_INCLUDE_DIR}")
endif()

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module OPTIONAL_COMPONENTS Development.SABIModule)
execute_process(COMMAND "${Python_EXECUTABLE}" -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_DIR OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
find_package(nanobind CONFIG REQUIRED)

paretosum_sources(sources bindings)
nanobind_add_module(paretosum_python STABLE_ABI NOMINSIZE NB_SUPPRESS_WARNINGS NB_DOMAIN paretosum ${sources})
paretosum_configure(paretosum_python)
target_link_libraries(paretosum_python PRIVATE paretosum_report paretosum_internals)
if(NOT APPLE)
  # Another copy of the library in the same process must not stand in for this one.
  target_link_options(paretosum_python PRIVATE LINKER:--exclude-libs,ALL)
endif()

set(package "${PROJECT_BINARY_DIR}/python/paretosum")
set_target_properties(paretosum_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY "${package}")
file(GLOB modules CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *.py paretosum/*.py)

if(SKBUILD)
  set_target_properties(paretosum_python paretosum_cli PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS paretosum_python DESTINATION paretosum)
  install(TARGETS paretosum_cli DESTINATION paretosum/bin)
  install(DIRECTORY "${PROJECT_SOURCE_DIR}/data/" DESTINATION paretosum/share/paretosum/tables)
  install(DIRECTORY paretosum DESTINATION . PATTERN __pycache__ EXCLUDE)
  install(FILES _paretosum_program.py DESTINATION .)
  return()
endif()

# Links lay out the same package under python/, for PYTHONPATH.
file(MAKE_DIRECTORY "${package}/bin")
foreach(module IN LISTS modules)
  file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}/${module}" "${package}/../${module}" SYMBOLIC)
endforeach()
file(CREATE_LINK "${PROJECT_BINARY_DIR}/paretosum" "${package}/bin/paretosum" SYMBOLIC)
file(CREATE_LINK "${PROJECT_BINARY_DIR}/share" "${package}/share" SYMBOLIC)

# For scripts/bench.
add_executable(library_array EXCLUDE_FROM_ALL "${PROJECT_SOURCE_DIR}/scripts/benchmark/library_array.cpp")
paretosum_configure(library_array)
target_link_libraries(library_array PRIVATE paretosum)

if(PARETOSUM_BUILD_TESTS)
  file(GLOB tests CONFIGURE_DEPENDS tests/test_*.py)
  foreach(script IN LISTS tests)
    cmake_path(GET script STEM stem)
    string(REGEX REPLACE "^test_" "python_" name ${stem})
    add_test(NAME ${name} COMMAND Python::Interpreter -m unittest ${stem}
      WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}/tests")
    set_tests_properties(${name} PROPERTIES
      ENVIRONMENT "PYTHONPATH=${PROJECT_BINARY_DIR}/python;PYTHONPYCACHEPREFIX=${PROJECT_BINARY_DIR}/python-cache")
  endforeach()
endif()

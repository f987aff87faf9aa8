include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(config_dir "${CMAKE_INSTALL_LIBDIR}/cmake/paretosum")
install(TARGETS paretosum EXPORT paretosum INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(DIRECTORY reference/include/ TYPE INCLUDE)
install(EXPORT paretosum NAMESPACE paretosum:: FILE paretosumTargets.cmake DESTINATION "${config_dir}")
# What is public keeps working, so a later version always serves.
write_basic_package_version_file(paretosumConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES "${PROJECT_BINARY_DIR}/paretosumConfigVersion.cmake" scripts/cmake/paretosumConfig.cmake
  scripts/cmake/FindArb.cmake scripts/cmake/ParetosumAddGate.cmake DESTINATION "${config_dir}")

set(doc_dir "${CMAKE_INSTALL_DATAROOTDIR}/doc/paretosum")
install(FILES LICENSE DESTINATION "${doc_dir}" RENAME copyright)
install(FILES README.md DESTINATION "${doc_dir}")
install(DIRECTORY docs DESTINATION "${doc_dir}")
install(DIRECTORY verify/examples DESTINATION "${doc_dir}" USE_SOURCE_PERMISSIONS
  PATTERN CMakeLists.txt EXCLUDE PATTERN __pycache__ EXCLUDE)

if(NOT PARETOSUM_BUILD_PROGRAM)
  return()
endif()

set_target_properties(paretosum_cli PROPERTIES EXPORT_NAME program INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS paretosum_cli EXPORT paretosum)
# The program looks for them there, from wherever it is.
cmake_path(SET tables_dir NORMALIZE "${CMAKE_INSTALL_BINDIR}/../share/paretosum/tables")
install(DIRECTORY data/ DESTINATION "${tables_dir}")

set(man_page "${PROJECT_BINARY_DIR}/paretosum.1.gz")
add_custom_command(OUTPUT "${man_page}"
  COMMAND "${CMAKE_COMMAND}" -D "program=$<TARGET_FILE:paretosum_cli>" -D "version=${PROJECT_VERSION}"
    -D "output=${PROJECT_BINARY_DIR}/paretosum.1" -P "${CMAKE_CURRENT_LIST_DIR}/WriteManPage.cmake"
  DEPENDS paretosum_cli scripts/cmake/paretosum.1.in scripts/cmake/WriteManPage.cmake
  VERBATIM)
add_custom_target(paretosum_man_page ALL DEPENDS "${man_page}")
install(FILES "${man_page}" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")

if(PROJECT_IS_TOP_LEVEL)
  include(ParetosumDebian)
endif()

# `cpack` in the build directory makes one package, with the program and the library.
set(CPACK_GENERATOR DEB)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_VENDOR "The paretosum authors")
set(CPACK_PACKAGE_CONTACT "The paretosum authors")
set(CPACK_PACKAGE_DESCRIPTION
  "The paretosum program computes the distribution with every digit proved,
writes golden tables, and checks other implementations against them.
The package also has the C++ library, its CMake package and the tables.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)

# The program's shared libraries are read off the binary. A user of the library links the rest.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
if(Arb_LIBRARY STREQUAL Arb_FLINT_LIBRARY)
  set(arb_package "libflint-dev (>= 3)")
else()
  set(arb_package "libflint-arb-dev, libflint-dev")
endif()
set(CPACK_DEBIAN_PACKAGE_DEPENDS "${arb_package}, libgmp-dev, libmpfr-dev")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS gnuplot-nox)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "cmake, libboost-dev")
include(CPack)

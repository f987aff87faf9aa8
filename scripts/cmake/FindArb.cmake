# Finds Arb, as its own library (2.23) or inside FLINT 3, with MPFR and GMP.
# Defines Arb::Arb, and Arb::Numbers for GMP and MPFR alone.
find_path(Arb_FLINT_INCLUDE_DIR flint/flint.h)
find_path(Arb_GMP_INCLUDE_DIR gmpxx.h)
find_path(Arb_MPFR_INCLUDE_DIR mpfr.h)
find_library(Arb_FLINT_LIBRARY flint)
find_library(Arb_MPFR_LIBRARY mpfr)
find_library(Arb_GMP_LIBRARY gmp)
find_library(Arb_GMPXX_LIBRARY gmpxx)

if(EXISTS "${Arb_FLINT_INCLUDE_DIR}/flint/arb.h")
  set(Arb_INCLUDE_DIR "${Arb_FLINT_INCLUDE_DIR}")
  set(Arb_LIBRARY "${Arb_FLINT_LIBRARY}")
else()
  find_path(Arb_INCLUDE_DIR arb.h)
  find_library(Arb_LIBRARY NAMES flint-arb arb)
endif()

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(Arb REQUIRED_VARS
  Arb_LIBRARY Arb_INCLUDE_DIR Arb_FLINT_LIBRARY Arb_FLINT_INCLUDE_DIR Arb_MPFR_LIBRARY Arb_MPFR_INCLUDE_DIR
  Arb_GMP_LIBRARY Arb_GMPXX_LIBRARY Arb_GMP_INCLUDE_DIR)

if(Arb_FOUND AND NOT TARGET Arb::Arb)
  add_library(Arb::Numbers INTERFACE IMPORTED)
  target_include_directories(Arb::Numbers INTERFACE "${Arb_GMP_INCLUDE_DIR}" "${Arb_MPFR_INCLUDE_DIR}")
  target_link_libraries(Arb::Numbers INTERFACE "${Arb_MPFR_LIBRARY}" "${Arb_GMPXX_LIBRARY}" "${Arb_GMP_LIBRARY}")
  add_library(Arb::Arb INTERFACE IMPORTED)
  target_include_directories(Arb::Arb INTERFACE "${Arb_INCLUDE_DIR}" "${Arb_FLINT_INCLUDE_DIR}")
  target_link_libraries(Arb::Arb INTERFACE "${Arb_LIBRARY}" "${Arb_FLINT_LIBRARY}" Arb::Numbers)
endif()

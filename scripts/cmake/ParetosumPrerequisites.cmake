# pip cannot install system packages. So its build names all that are missing, before it compiles anything.

# Each Debian package, and the headers of which it must bring one.
set(paretosum_prerequisites
  "libflint-dev flint/flint.h" "libgmp-dev gmpxx.h" "libmpfr-dev mpfr.h" "libfmt-dev fmt/core.h"
  "libcli11-dev CLI/CLI.hpp" "nlohmann-json3-dev nlohmann/json.hpp" "libtomlplusplus-dev toml++/toml.h"
  "librandom123-dev Random123/threefry.h" "libsleef-dev sleef.h" "libmd-dev sha2.h" "libsqlite3-dev sqlite3.h"
  "libflint-arb-dev flint/arb.h arb.h")

function(paretosum_stop_for)
  list(JOIN ARGN " " packages)
  if("libflint-arb-dev" IN_LIST ARGN)
    set(remark "Leave out libflint-arb-dev where FLINT is version 3, as in Debian 13. ")
  endif()
  message(FATAL_ERROR "paretosum needs system packages that are missing. On Debian or Ubuntu, run:\n"
    "  sudo apt-get install ${packages}\n"
    "${remark}For other systems, scripts/packages.txt says what each package is.")
endfunction()

# Without a compiler, CMake cannot look for the rest.
function(paretosum_require_compiler)
  find_program(compiler NAMES c++ g++ clang++ NO_CACHE)
  if(NOT compiler AND NOT CMAKE_CXX_COMPILER AND NOT DEFINED ENV{CXX})
    list(TRANSFORM paretosum_prerequisites REPLACE " .*" "" OUTPUT_VARIABLE packages)
    paretosum_stop_for(g++ python3-dev ${packages})
  endif()
endfunction()

function(paretosum_require_headers)
  set(missing "")
  find_package(Python QUIET COMPONENTS Interpreter Development.Module)
  if(NOT Python_Development.Module_FOUND)
    list(APPEND missing python3-dev)
  endif()
  if(NOT CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$")
    list(FILTER paretosum_prerequisites EXCLUDE REGEX sleef)
  endif()
  foreach(entry IN LISTS paretosum_prerequisites)
    string(REPLACE " " ";" headers "${entry}")
    list(POP_FRONT headers package)
    unset(folder)
    find_path(folder NAMES ${headers} NO_CACHE)
    if(NOT folder)
      list(APPEND missing ${package})
    endif()
  endforeach()
  if(missing)
    paretosum_stop_for(${missing})
  endif()
endfunction()

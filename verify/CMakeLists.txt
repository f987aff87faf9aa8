cmake_policy(VERSION 3.22)

# A subproject's program is added from the user's directory, which does not see these yet.
find_package(Arb REQUIRED QUIET)
find_package(Threads REQUIRED QUIET)

# In the order of their dependencies: each part may use those before it.
foreach(part system io batch crosscheck table gate report cli examples)
  if(EXISTS "${CMAKE_CURRENT_SOURCE_DIR}/${part}/CMakeLists.txt")
    add_subdirectory(${part})
  endif()
endforeach()

# In the order of their dependencies: each part may use those before it.
foreach(part io crosscheck table gate report cli examples)
  if(EXISTS "${CMAKE_CURRENT_SOURCE_DIR}/${part}/CMakeLists.txt")
    add_subdirectory(${part})
  endif()
endforeach()

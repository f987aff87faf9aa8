# Runs `program`, and compares what it prints with the file `expected`, unless that is empty.
execute_process(COMMAND "${program}" OUTPUT_VARIABLE printed ECHO_OUTPUT_VARIABLE COMMAND_ERROR_IS_FATAL ANY)
file(READ "${expected}" shown)
if(NOT "${shown}" STREQUAL "" AND NOT "${printed}" STREQUAL "${shown}")
  message(FATAL_ERROR "The docs show something else:\n${shown}")
endif()

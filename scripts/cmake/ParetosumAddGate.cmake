# The functions keep these policies, however old the user's project.
cmake_policy(PUSH)
cmake_policy(VERSION 3.22)

# paretosum_add_gate(NAME <test> COMMAND <target or program> [<argument>...]
#                    AGAINST <table> | MODEL <m> <parameter of the law, such as ALPHA or COUNT_MEAN> <value>...
#                    [QUANTITY <q>] [MAX_ULPS <u>] [RTOL <r>] [ATOL <a>]
#                    [TOLERANCES <file>] [BASELINE <file>] [JUNIT <file>] [JUNIT_NAME <name>] [HTML <file>]
#                    [TIMEOUT <seconds>] [OPTIONS <option>...])
#
# Adds a CTest test that runs `paretosum check --run` on the command. Each keyword is the option of the same
# name. A relative path is in the current source directory, or for JUNIT and HTML the binary directory.
# The JUnit suite has the test's name, unless JUNIT_NAME gives another.
function(paretosum_add_gate)
  _paretosum_law_keywords(values)
  list(APPEND values QUANTITY MAX_ULPS RTOL ATOL TIMEOUT JUNIT JUNIT_NAME HTML)
  set(inputs AGAINST TOLERANCES BASELINE)
  cmake_parse_arguments(PARSE_ARGV 0 gate "" "NAME;${values};${inputs}" "COMMAND;OPTIONS")
  if(DEFINED gate_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "paretosum_add_gate: unknown arguments: ${gate_UNPARSED_ARGUMENTS}")
  elseif(DEFINED gate_KEYWORDS_MISSING_VALUES)
    message(FATAL_ERROR "paretosum_add_gate: no value after ${gate_KEYWORDS_MISSING_VALUES}")
  elseif(NOT DEFINED gate_NAME OR NOT DEFINED gate_COMMAND)
    message(FATAL_ERROR "paretosum_add_gate: NAME and COMMAND are required")
  elseif(NOT DEFINED gate_AGAINST AND NOT DEFINED gate_MODEL)
    message(FATAL_ERROR "paretosum_add_gate: give a table (AGAINST smoke) or a law (MODEL, N, ALPHA, TAU)")
  endif()

  if(NOT TARGET paretosum::program AND COMMAND paretosum_add_program)
    paretosum_add_program()
  elseif(NOT TARGET paretosum::program)
    message(FATAL_ERROR "paretosum_add_gate: this paretosum was installed without its program")
  endif()

  if(DEFINED gate_JUNIT AND NOT DEFINED gate_JUNIT_NAME AND NOT gate_OPTIONS MATCHES "--junit-name")
    set(gate_JUNIT_NAME "${gate_NAME}")
  endif()

  set(options "")
  foreach(keyword IN LISTS values inputs)
    if(NOT DEFINED gate_${keyword})
      continue()
    endif()
    set(value "${gate_${keyword}}")
    # A shipped table's name has no dot and no slash.
    if(keyword IN_LIST inputs AND NOT value MATCHES "^\\$<"
       AND (value MATCHES "[./]" OR NOT keyword STREQUAL "AGAINST"))
      cmake_path(ABSOLUTE_PATH value)
    endif()
    string(TOLOWER "${keyword}" option)
    string(REPLACE "_" "-" option "${option}")
    list(APPEND options "--${option}=${value}")
  endforeach()

  _paretosum_shell_command(command gate_COMMAND)
  add_test(NAME "${gate_NAME}" COMMAND paretosum::program check --run "${command}" ${options} ${gate_OPTIONS})
endfunction()

# Sets `out` to a keyword for each parameter of a law, from the header that lists them.
function(_paretosum_law_keywords out)
  get_target_property(folders paretosum::paretosum INTERFACE_INCLUDE_DIRECTORIES)
  list(GET folders 0 folder)
  string(REGEX REPLACE "^\\$<BUILD_INTERFACE:(.*)>$" "\\1" folder "${folder}")
  file(READ "${folder}/paretosum/parameters.hpp" header)
  string(REGEX REPLACE "//[^\n]*" "" header "${header}")
  string(REGEX MATCH "enum class Parameter {([^}]*)}" header "${header}")
  string(TOUPPER "${CMAKE_MATCH_1}" names)
  string(REGEX MATCHALL "[A-Z0-9_]+" names "${names}")
  set(${out} "${names}" PARENT_SCOPE)
endfunction()

# Sets `out` to one line for the shell, in which each element of the list `words` stays one word.
function(_paretosum_shell_command out words)
  set(line "")
  foreach(word IN LISTS ${words})
    if(line STREQUAL "")
      # As in add_test, the target may be defined later. Its path is not known yet, so cannot be escaped.
      if(word MATCHES "^[A-Za-z0-9_.:+-]+$")
        set(is_target "$<TARGET_EXISTS:${word}>")
        set(file "$<TARGET_FILE:${word}>")
        set(line "\"$<${is_target}:${file}>$<$<NOT:${is_target}>:${word}>\"")
        continue()
      endif()
    else()
      string(APPEND line " ")
    endif()
    if(word MATCHES "\\$<")
      string(APPEND line "\"${word}\"")
    else()
      string(REPLACE "'" "'\\''" word "${word}")
      string(APPEND line "'${word}'")
    endif()
  endforeach()
  set(${out} "${line}" PARENT_SCOPE)
endfunction()

cmake_policy(POP)

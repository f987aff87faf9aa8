set(law MODEL unbounded N 1 ALPHA 2 QUANTITY sf)

paretosum_add_gate(NAME accurate COMMAND lomax_subject "it's done directly" ${law} RTOL 1e-10 ATOL 1e-300
  JUNIT accurate.xml)

paretosum_add_gate(NAME inaccurate_fails COMMAND lomax_subject ${law} RTOL 1e-10 ATOL 1e-300)
set_tests_properties(inaccurate_fails PROPERTIES PASS_REGULAR_EXPRESSION "1 - cdf")

# The same law, in another form.
paretosum_add_gate(NAME other_form COMMAND lomax_subject "it's done directly" MODEL unbounded N 1 EXPONENT 3
  QUANTITY sf RTOL 1e-10 ATOL 1e-300 JUNIT other.xml JUNIT_NAME "by its exponent")

add_executable(lomax_subject lomax_subject.cpp)

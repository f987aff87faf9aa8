find_package(fmt REQUIRED)
find_package(Iconv REQUIRED)

paretosum_sources(sources text csv json cases ../system)
add_library(paretosum_io STATIC ${sources})
paretosum_configure(paretosum_io)
target_include_directories(paretosum_io PUBLIC ..)
target_link_libraries(paretosum_io PUBLIC paretosum fmt::fmt PRIVATE Iconv::Iconv)

paretosum_add_tests(io ../tests/io paretosum_io)

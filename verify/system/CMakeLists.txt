find_package(fmt REQUIRED)
find_package(Iconv REQUIRED)
find_package(nlohmann_json REQUIRED)

paretosum_sources(sources .)
add_library(paretosum_system STATIC ${sources})
paretosum_configure(paretosum_system)
target_include_directories(paretosum_system PUBLIC ..)
target_link_libraries(paretosum_system PUBLIC paretosum fmt::fmt nlohmann_json::nlohmann_json PRIVATE Iconv::Iconv)

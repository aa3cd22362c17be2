file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
list(FILTER sources EXCLUDE REGEX "/main\\.c$|/net/mqtt/")

add_library(daemon STATIC ${sources})
target_link_libraries(daemon PUBLIC common PkgConfig::UV PkgConfig::LWS PkgConfig::GPIOD)
include(net/net.cmake OPTIONAL)
include(net/mqtt/mqtt.cmake OPTIONAL)

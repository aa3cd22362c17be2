option(LP586XD_SYSTEMD "Talk to systemd: readiness, watchdog and socket activation (needs libsystemd)" ON)
set(LP586XD_CONFIG_FILE "${CMAKE_INSTALL_FULL_SYSCONFDIR}/lp586xd/config.json" CACHE STRING
    "The configuration that is read without --config")

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
list(FILTER sources EXCLUDE REGEX "/main\\.c$|/net/mqtt/")
if(GPIOD_VERSION VERSION_LESS 2)
  list(FILTER sources EXCLUDE REGEX "/gpiod_v2\\.c$")
else()
  list(FILTER sources EXCLUDE REGEX "/gpiod_v1\\.c$")
endif()

add_library(daemon STATIC ${sources})
target_link_libraries(daemon PUBLIC common PkgConfig::UV PkgConfig::LWS PkgConfig::GPIOD)
include(net/net.cmake)
include(net/mqtt/mqtt.cmake)

if(LP586XD_SYSTEMD)
  pkg_check_modules(SYSTEMD REQUIRED IMPORTED_TARGET libsystemd)
  target_link_libraries(daemon PUBLIC PkgConfig::SYSTEMD)
  set_source_files_properties(service.c PROPERTIES COMPILE_DEFINITIONS LP586XD_SYSTEMD)
endif()

add_executable(lp586xd main.c)
target_link_libraries(lp586xd PRIVATE daemon)
target_compile_definitions(lp586xd PRIVATE LP586XD_CONFIG_FILE="${LP586XD_CONFIG_FILE}")

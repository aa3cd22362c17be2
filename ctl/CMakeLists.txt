find_package(OpenSSL REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
list(FILTER sources EXCLUDE REGEX "/main\\.c$")
add_library(ctl STATIC ${sources})
target_link_libraries(ctl PUBLIC common PkgConfig::LWS OpenSSL::SSL)

add_executable(lp586xctl main.c)
target_link_libraries(lp586xctl PRIVATE ctl)

if(TARGET ctl_test)
  target_link_libraries(ctl_test PRIVATE ctl)
endif()

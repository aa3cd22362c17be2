cmake_minimum_required(VERSION 3.18)
project(lp586xd VERSION 0.1.0 LANGUAGES C)

option(LP586XD_TESTS "Build the tests (needs cmocka)" OFF)
option(LP586XD_WERROR "Treat warnings as errors" ON)
set(LP586XD_SANITIZE "" CACHE STRING "Value for -fsanitize, such as address,undefined or thread")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE RelWithDebInfo CACHE STRING "" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_compile_definitions(_GNU_SOURCE LP586XD_VERSION="${PROJECT_VERSION}")
add_compile_options(-Wall -Wextra -Wshadow -Wformat=2 -Wstrict-prototypes -Wmissing-prototypes -Wvla
                    $<$<C_COMPILER_ID:GNU>:-Wno-format-truncation> -fvisibility=hidden -fno-math-errno)
if(LP586XD_WERROR)
  add_compile_options(-Werror)
endif()
if(LP586XD_SANITIZE)
  add_compile_options(-fsanitize=${LP586XD_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer -UNDEBUG)
  add_link_options(-fsanitize=${LP586XD_SANITIZE})
endif()
include_directories(${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/daemon)

include(GNUInstallDirs)
find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(PNG REQUIRED)
find_package(GIF 5 REQUIRED)
pkg_check_modules(CJSON REQUIRED IMPORTED_TARGET libcjson)
pkg_check_modules(UV REQUIRED IMPORTED_TARGET libuv)
pkg_check_modules(LWS REQUIRED IMPORTED_TARGET libwebsockets)
pkg_check_modules(GPIOD REQUIRED IMPORTED_TARGET libgpiod>=1.6)

# What both programs share: no sockets, no devices, no daemon state.
file(GLOB_RECURSE common_sources CONFIGURE_DEPENDS base/*.c effects/*.c protocol/*.c)
add_library(common STATIC ${common_sources})
target_link_libraries(common PUBLIC PkgConfig::CJSON PNG::PNG GIF::GIF Threads::Threads m)

add_subdirectory(daemon)

if(LP586XD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

add_subdirectory(ctl)
include(cmake/install.cmake)

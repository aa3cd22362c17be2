# Every build compiles the targets, so that they keep up with the code and the linter sees them.
# One that is sanitised with fuzzer-no-link, as `run` makes it, also links them to libFuzzer.
file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(fuzz_support STATIC ${support_sources})
target_link_libraries(fuzz_support PUBLIC test_support)

file(GLOB targets CONFIGURE_DEPENDS *_fuzz.c)
if(NOT LP586XD_MQTT)
  list(FILTER targets EXCLUDE REGEX "/mqtt_fuzz\\.c$")
endif()
foreach(source ${targets})
  get_filename_component(name ${source} NAME_WE)
  if(LP586XD_SANITIZE MATCHES "fuzzer-no-link")
    add_executable(${name} ${source})
    # support/scratch.c stands in for these two, so that an input reaches no file outside its folder.
    target_link_options(${name} PRIVATE -fsanitize=fuzzer
                        LINKER:--wrap=file_resolve,--wrap=getgrnam,--undefined=scratch_folder)
  else()
    add_library(${name} OBJECT ${source})
  endif()
  target_link_libraries(${name} PRIVATE fuzz_support)
endforeach()

# The server's own libraries, and the panel compiled into it.
find_package(OpenSSL REQUIRED)
find_package(ZLIB REQUIRED)
target_link_libraries(daemon PUBLIC OpenSSL::SSL ZLIB::ZLIB)

set(web_root ${PROJECT_SOURCE_DIR}/web)
file(GLOB_RECURSE web_files CONFIGURE_DEPENDS RELATIVE ${web_root} ${web_root}/*)
list(FILTER web_files EXCLUDE REGEX "(^|/)tsconfig\\.json$|\\.d\\.ts$|(^|/)\\.|~$")
list(TRANSFORM web_files PREPEND ${web_root}/ OUTPUT_VARIABLE web_paths)

# The list is a file that changes only with its content, so that removing a page rebuilds too.
set(web_list ${CMAKE_CURRENT_BINARY_DIR}/web_files.txt)
set(web_source ${CMAKE_CURRENT_BINARY_DIR}/web_files.c)
file(GENERATE OUTPUT ${web_list} CONTENT "${web_files}")
add_custom_command(
  OUTPUT ${web_source}
  COMMAND ${CMAKE_COMMAND} -DROOT=${web_root} -DLIST=${web_list} -DOUTPUT=${web_source}
          -P ${CMAKE_CURRENT_LIST_DIR}/embed_web.cmake
  DEPENDS ${web_paths} ${web_list} ${CMAKE_CURRENT_LIST_DIR}/embed_web.cmake
  COMMENT "Embedding the panel"
  VERBATIM)
target_sources(daemon PRIVATE ${web_source})

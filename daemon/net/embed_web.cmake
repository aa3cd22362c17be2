# cmake -DROOT=folder -DLIST=file -DOUTPUT=file.c -P embed_web.cmake
# Writes the table of web_files.h, for the files under ROOT that LIST names.
cmake_minimum_required(VERSION 3.18)

file(READ "${LIST}" names)
set(arrays "")
set(rows "")
set(index 0)
if(CMAKE_VERSION VERSION_GREATER_EQUAL 3.19)
  set(level COMPRESSION_LEVEL 9)
endif()

foreach(name IN LISTS names)
  file(ARCHIVE_CREATE OUTPUT "${OUTPUT}.gz" PATHS "${ROOT}/${name}" FORMAT raw COMPRESSION GZip ${level})
  # A header of our own, without the time, keeps the build reproducible.
  file(READ "${OUTPUT}.gz" hex OFFSET 10 HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "1f8b0800000000000003${hex}")
  string(APPEND arrays "static const uint8_t file_${index}[] = {${bytes}};\n")

  file(SIZE "${ROOT}/${name}" size)
  file(SHA256 "${ROOT}/${name}" digest)
  string(SUBSTRING ${digest} 0 20 digest)
  string(APPEND rows "    {\"/${name}\", \"\\\"${digest}\\\"\", ${size}, file_${index}, sizeof file_${index}},\n")
  math(EXPR index "${index} + 1")
endforeach()

file(REMOVE "${OUTPUT}.gz")
file(WRITE "${OUTPUT}"
     "#include \"net/web_files.h\"\n\n${arrays}\nconst struct web_file web_files[] = {\n${rows}    {0},\n};\n")

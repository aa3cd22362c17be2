# These libraries replace open() and stat() by those very names.
remove_definitions(-D_FILE_OFFSET_BITS=64 -D_TIME_BITS=64)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)

add_library(sim_board MODULE sim_board.c interpose.c)
target_link_libraries(sim_board PRIVATE daemon ${CMAKE_DL_LIBS})

add_library(wire MODULE wire.c interpose.c ${PROJECT_SOURCE_DIR}/base/clock.c)
target_link_libraries(wire PRIVATE ${CMAKE_DL_LIBS})

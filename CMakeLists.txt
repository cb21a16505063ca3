cmake_minimum_required(VERSION 3.18)

file(STRINGS include/bimatch.h version_line REGEX "^#define BIMATCH_VERSION ")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(bimatch VERSION ${version} LANGUAGES C
        DESCRIPTION "The best matching in a weighted bipartite graph, with a proof")

option(BIMATCH_WERROR "Treat compiler warnings as errors" OFF)
option(BIMATCH_REQUIRE_READERS "Fail if a library that a file reader needs is missing" ON)
option(BIMATCH_PYTHON "Build the Python package" OFF)
option(BIMATCH_FUZZ "Link the targets in tests/fuzz with libFuzzer; needs clang" OFF)
set(BIMATCH_TESTS AUTO CACHE STRING "Build the C tests: ON, OFF, or AUTO if their libraries exist")
set(BIMATCH_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

include(GNUInstallDirs)
include(cmake/compiler.cmake)
include(cmake/library.cmake)

file(GLOB cli_sources CONFIGURE_DEPENDS src/cli/*.c)
add_executable(bimatch_cli ${cli_sources})
set_target_properties(bimatch_cli PROPERTIES OUTPUT_NAME bimatch)
target_link_libraries(bimatch_cli PRIVATE bimatch_static)
install(TARGETS bimatch_cli)

include(cmake/install.cmake)

if(BIMATCH_PYTHON)
  add_subdirectory(python)
endif()

if(CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  file(GLOB example_sources CONFIGURE_DEPENDS examples/*.c)
  foreach(source ${example_sources})
    get_filename_component(name ${source} NAME_WE)
    add_executable(example_${name} EXCLUDE_FROM_ALL ${source})
    target_link_libraries(example_${name} PRIVATE bimatch_static)
  endforeach()
  if(BIMATCH_TESTS)
    include(cmake/tests.cmake)
  endif()
endif()

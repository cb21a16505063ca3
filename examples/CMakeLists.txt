# Builds the examples against an installed bimatch, as a project of your own would.
cmake_minimum_required(VERSION 3.18)
project(bimatch_examples LANGUAGES C)

find_package(bimatch 0.1 REQUIRED)
set(LIBRARY bimatch::bimatch CACHE STRING "bimatch::bimatch or bimatch::bimatch_static")

foreach(name assign callbacks rule solve_file)
  add_executable(${name} ${name}.c)
  target_link_libraries(${name} PRIVATE ${LIBRARY})
endforeach()

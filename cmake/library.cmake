# The static and the shared library, linked from one set of objects.

include(${CMAKE_CURRENT_LIST_DIR}/dependencies.cmake)

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS src/*.c)
list(FILTER library_sources EXCLUDE REGEX "/src/cli/[^/]*$")

# Only these files get vector flags, so the library still starts on a CPU without them.
file(GLOB avx2_sources CONFIGURE_DEPENDS src/kernels/*avx2.c)
file(GLOB avx512_sources CONFIGURE_DEPENDS src/kernels/*avx512.c)
if(x86_64)
  set_source_files_properties(${avx2_sources} PROPERTIES COMPILE_OPTIONS "-mavx2")
  set_source_files_properties(${avx512_sources} PROPERTIES
                              COMPILE_OPTIONS "-mavx512f;-mavx512dq;-mavx512vl;-mavx512bw")
else()
  list(FILTER library_sources EXCLUDE REGEX "avx(2|512)\\.c$")
endif()

add_library(bimatch_objects OBJECT ${library_sources})
target_include_directories(bimatch_objects PRIVATE include src)
target_compile_definitions(bimatch_objects PRIVATE ${reader_definitions})
target_link_libraries(bimatch_objects PRIVATE ${dependencies})

add_library(bimatch_static STATIC $<TARGET_OBJECTS:bimatch_objects>)
add_library(bimatch_shared SHARED $<TARGET_OBJECTS:bimatch_objects>)
# The target cannot be named bimatch: Ninja would take that for the command's file.
set_target_properties(bimatch_shared PROPERTIES EXPORT_NAME bimatch VERSION ${PROJECT_VERSION}
                      SOVERSION 0)
add_library(bimatch::bimatch ALIAS bimatch_shared)
add_library(bimatch::bimatch_static ALIAS bimatch_static)

foreach(library bimatch_shared bimatch_static)
  set_target_properties(${library} PROPERTIES OUTPUT_NAME bimatch)
  target_include_directories(${library} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  target_link_libraries(${library} PRIVATE ${dependencies})
endforeach()

# The Python package: the extension bimatch._native, the Python sources and the command.
# Under pip it is installed into a wheel; otherwise it is laid out in <build>/python.

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module NumPy)

file(GLOB native_sources CONFIGURE_DEPENDS src/*.c)
Python_add_library(bimatch_python MODULE WITH_SOABI ${native_sources})
set_target_properties(bimatch_python PROPERTIES OUTPUT_NAME _native
                      LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/bimatch)
target_link_libraries(bimatch_python PRIVATE bimatch_static Python::NumPy)

# The library's symbols stay inside, so that another libbimatch in the process cannot replace them.
if(APPLE)
  target_link_options(bimatch_python PRIVATE LINKER:-exported_symbol,_PyInit__native)
else()
  set(exports ${PROJECT_SOURCE_DIR}/cmake/python-exports.map)
  target_link_options(bimatch_python PRIVATE LINKER:--version-script=${exports})
  set_target_properties(bimatch_python PROPERTIES LINK_DEPENDS ${exports})
endif()

if(SKBUILD)
  install(TARGETS bimatch_python DESTINATION bimatch COMPONENT python)
  install(TARGETS bimatch_cli DESTINATION ${SKBUILD_SCRIPTS_DIR} COMPONENT python)
  # A copy for `python -m bimatch`, because installers differ in where they put scripts.
  install(TARGETS bimatch_cli DESTINATION bimatch/_bin COMPONENT python)
else()
  include(${PROJECT_SOURCE_DIR}/cmake/python-in-place.cmake)
endif()

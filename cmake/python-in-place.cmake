# Completes the package in <build>/python with links to its sources, so that edits need no rebuild.

set(package ${CMAKE_CURRENT_BINARY_DIR}/bimatch)

file(GLOB_RECURSE old_files ${package}/*)
foreach(file ${old_files})
  if(IS_SYMLINK ${file} AND NOT EXISTS ${file})
    file(REMOVE ${file})
  endif()
endforeach()

file(GLOB_RECURSE package_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
     bimatch/*.py bimatch/*.pyi bimatch/py.typed)
foreach(file ${package_files})
  get_filename_component(folder ${file} DIRECTORY)
  file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/${folder})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${file} ${CMAKE_CURRENT_BINARY_DIR}/${file} SYMBOLIC)
endforeach()

file(MAKE_DIRECTORY ${package}/_bin)
file(CREATE_LINK ${PROJECT_BINARY_DIR}/bimatch ${package}/_bin/bimatch SYMBOLIC)

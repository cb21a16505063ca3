# Defines bimatch::bimatch (shared) and bimatch::bimatch_static.

include(CMakeFindDependencyMacro)
find_dependency(ZLIB)
find_dependency(Threads)
include("${CMAKE_CURRENT_LIST_DIR}/bimatch-targets.cmake")

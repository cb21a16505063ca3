# What the library links. The solvers need only the C library; the rest serves the file readers.

find_package(Threads REQUIRED)
set(dependencies Threads::Threads m)

# Links a reader's library and defines BM_HAVE_<package>. Where the library is missing and
# BIMATCH_REQUIRE_READERS is off, the reader must refuse its files and say what to install.
macro(reader_library package link_flag format)
  if(BIMATCH_REQUIRE_READERS)
    find_package(${package} REQUIRED)
  else()
    find_package(${package})
  endif()
  if(${package}_FOUND)
    list(APPEND dependencies ${package}::${package})
    list(APPEND reader_definitions BM_HAVE_${package})
    list(APPEND reader_packages ${package})
    string(APPEND reader_link_flags " ${link_flag}")
  else()
    message(WARNING "Without ${package}, this build will not read ${format} files")
  endif()
endmacro()

reader_library(ZLIB -lz gzip)
reader_library(EXPAT -lexpat .xlsx)

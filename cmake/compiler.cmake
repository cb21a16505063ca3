# Compiler settings shared by every target.

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

add_compile_definitions(_GNU_SOURCE)
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes
                    -Wmissing-prototypes)
# Fused multiply-adds would make the kernels round differently, and so pick different pairs.
add_compile_options(-ffp-contract=off -fno-math-errno)

if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set(x86_64 TRUE)
  add_compile_options(-mpopcnt)
endif()
if(BIMATCH_WERROR)
  add_compile_options(-Werror)
endif()
if(BIMATCH_SANITIZE)
  add_compile_options(-fsanitize=${BIMATCH_SANITIZE} -fno-sanitize-recover=all -g1 -O1 -UNDEBUG)
  add_link_options(-fsanitize=${BIMATCH_SANITIZE})
endif()
if(BIMATCH_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

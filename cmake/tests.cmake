# One program for each tests/c/test_*.c.

if(NOT BIMATCH_TESTS STREQUAL "AUTO")
  set(required REQUIRED)
endif()
find_library(CMOCKA_LIBRARY cmocka ${required})
find_path(CMOCKA_INCLUDE_DIR cmocka.h ${required})
find_library(BUDDY_LIBRARY bdd ${required})
if(NOT (CMOCKA_LIBRARY AND CMOCKA_INCLUDE_DIR AND BUDDY_LIBRARY))
  message(STATUS "Leaving out the C tests, which need cmocka and BuDDy")
  return()
endif()
enable_testing()

add_library(testing INTERFACE)
target_include_directories(testing INTERFACE src tests/c ${CMOCKA_INCLUDE_DIR})
target_link_libraries(testing INTERFACE bimatch_static ${dependencies} ${CMOCKA_LIBRARY})

file(GLOB support_sources CONFIGURE_DEPENDS tests/c/support/*.c)
if(support_sources)
  add_library(testing_support STATIC ${support_sources})
  target_link_libraries(testing_support PUBLIC testing)
  set(support testing_support)
endif()

file(GLOB test_sources CONFIGURE_DEPENDS tests/c/test_*.c)
# test_faults replaces the allocator, in a way that needs the GNU C library.
include(CheckFunctionExists)
check_function_exists(__libc_malloc HAS_LIBC_MALLOC)
if(NOT HAS_LIBC_MALLOC OR BIMATCH_SANITIZE MATCHES "thread")
  list(FILTER test_sources EXCLUDE REGEX "/test_faults\\.c$")
endif()

foreach(source ${test_sources})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE ${support} testing)
  if(name MATCHES "^test_dd")
    target_link_libraries(${name} PRIVATE ${BUDDY_LIBRARY})
  endif()
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES TIMEOUT 300)
endforeach()

# The longest start first.
set_tests_properties(test_hard_inputs PROPERTIES COST 1)

if(TARGET test_faults)
  set_tests_properties(test_faults PROPERTIES COST 2)
  target_sources(test_faults PRIVATE tests/c/faults/injection.c tests/c/faults/job.c)
  target_compile_definitions(test_faults PRIVATE TEST_DATA="${PROJECT_SOURCE_DIR}/tests/c/data")
  foreach(function open read write fsync rename pthread_create clock_gettime bm_run_start
          bm_begin_attempt bm_check_in)
    target_link_options(test_faults PRIVATE LINKER:--wrap=${function})
  endforeach()
endif()

# The command's tests compile this themselves; the target gives the linter its flags.
add_library(interrupting_clock MODULE EXCLUDE_FROM_ALL tests/cli/interrupting_clock.c)

file(GLOB soak_sources CONFIGURE_DEPENDS tests/soak/*.c)
add_executable(soak ${soak_sources})
target_link_libraries(soak PRIVATE ${support} testing)
add_test(NAME soak COMMAND soak 3000)
set_tests_properties(soak PROPERTIES TIMEOUT 300)
# Seeds that once failed. They mean other graphs if tests/soak/question.c draws differently.
foreach(seed 368063 448578 471223 503183 804802)
  add_test(NAME soak_seed_${seed} COMMAND soak 1 ${seed})
endforeach()

include(${CMAKE_CURRENT_LIST_DIR}/fuzz.cmake)

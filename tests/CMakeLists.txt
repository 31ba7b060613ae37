find_package(Qt6 REQUIRED COMPONENTS Test)
set(PDSCOPE_TEST_FILTER "." CACHE STRING "Build only the tests whose paths match this regular expression")
set(PDSCOPE_TESTS_IN_BATCH 16 CACHE STRING "How many files of tests a batch holds")

add_library(test_main OBJECT support/test_main.cpp)
target_include_directories(test_main PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(test_main PUBLIC Qt6::Test)

# Builds the test_*.cpp files under FOLDERS into one program. Each file becomes a test, and a target that builds all
# that the test needs.
function(add_test_program program)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "FOLDERS;LINK;RUNS")
  list(TRANSFORM arg_FOLDERS APPEND /test_*.cpp)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${arg_FOLDERS})
  list(FILTER sources INCLUDE REGEX "${PDSCOPE_TEST_FILTER}")
  if(NOT TARGET pdscope-mpi)
    list(FILTER sources EXCLUDE REGEX "/app/mpi/[^/]*$")
  endif()
  add_executable(${program} ${sources} $<TARGET_OBJECTS:test_main>)
  set_target_properties(${program} PROPERTIES AUTOMOC ON UNITY_BUILD_BATCH_SIZE ${PDSCOPE_TESTS_IN_BATCH}
                        RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  target_link_libraries(${program} PRIVATE test_main ${arg_LINK})
  target_compile_definitions(${program} PRIVATE PDSCOPE_TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data"
                             PDSCOPE_PROGRAM="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/pdscope"
                             PDSCOPE_LAUNCHER="${MPIEXEC_EXECUTABLE}")
  optimize_lightly(${program})
  # In a batch, GCC takes each file for a header, and warns of its anonymous namespace.
  target_compile_options(${program} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  foreach(source IN LISTS sources)
    cmake_path(GET source STEM name)
    add_test(NAME ${name} COMMAND ${program} ${name})
    # Under the sanitizers, a function can come near Qt Test's own limit of five minutes. A skipped function fails.
    set_tests_properties(${name} PROPERTIES ENVIRONMENT "QT_QPA_PLATFORM=offscreen;QTEST_FUNCTION_TIMEOUT=900000"
                         FAIL_REGULAR_EXPRESSION "SKIP   :" LABELS ${program})
    add_custom_target(${name})
    add_dependencies(${name} ${program} ${arg_RUNS})
  endforeach()
endfunction()

add_test_program(core_tests FOLDERS core LINK pdscope_core)
target_precompile_headers(core_tests PRIVATE <QTest> ${PROJECT_SOURCE_DIR}/core/precompiled.h)

set(programs pdscope)
if(TARGET pdscope-mpi)
  list(APPEND programs pdscope-mpi)
endif()
add_test_program(program_tests FOLDERS ui app LINK pdscope_ui RUNS ${programs})
target_precompile_headers(program_tests REUSE_FROM pdscope_ui)

add_test_program(library_tests FOLDERS api LINK pdscope::core)
add_test(NAME installed COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/install/check ${PROJECT_BINARY_DIR}
         -DCMAKE_CXX_COMPILER=${CMAKE_CXX_COMPILER} "-DCMAKE_CXX_FLAGS=${CMAKE_CXX_FLAGS}")
get_property(layers GLOBAL PROPERTY PDSCOPE_LAYERS)
add_test(NAME layers COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/layers ${layers})
# So that the linters and the compiler's warnings see it too.
add_executable(example ../docs/example/example.cpp)
target_link_libraries(example PRIVATE pdscope::core)
set_target_properties(example PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

if(TARGET pdscope_python)
  find_package(Python REQUIRED COMPONENTS Interpreter)
  add_test(NAME test_python COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/python/run ${PROJECT_BINARY_DIR} ${Python_EXECUTABLE})
  add_custom_target(test_python)
  add_dependencies(test_python pdscope_python pdscope)
endif()

if(PDSCOPE_FUZZER)
  add_subdirectory(fuzz)
endif()

# Built on request, as the target `benchmarks`.
add_custom_target(benchmarks)
foreach(name bench_drag bench_epoch bench_sigma bench_window)
  add_executable(${name} EXCLUDE_FROM_ALL bench/${name}.cpp)
  target_link_libraries(${name} PRIVATE pdscope_ui)
  target_precompile_headers(${name} REUSE_FROM pdscope_ui)
  add_dependencies(benchmarks ${name})
endforeach()

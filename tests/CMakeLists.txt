find_package(Qt6 REQUIRED COMPONENTS Test)

# Builds each test_*.cpp in `folder` into a program of its own, with the precompiled header of the target HEADER_OF.
function(add_tests_in folder)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "HEADER_OF" "LINK")
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/test_*.cpp)
  foreach(source IN LISTS sources)
    cmake_path(GET source STEM name)
    add_executable(${name} ${source})
    set_target_properties(${name} PROPERTIES AUTOMOC ON UNITY_BUILD OFF RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
    target_link_libraries(${name} PRIVATE Qt6::Test ${arg_LINK})
    target_compile_definitions(${name} PRIVATE PDSCOPE_TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data"
                               PDSCOPE_PROGRAM="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/pdscope")
    optimize_lightly(${name})
    if(name STREQUAL arg_HEADER_OF)
      target_precompile_headers(${name} PRIVATE <QTest> <Eigen/Core> <Eigen/SparseCore> <fmt/format.h> <filesystem>)
    elseif(arg_HEADER_OF)
      target_precompile_headers(${name} REUSE_FROM ${arg_HEADER_OF})
    endif()
    add_test(NAME ${name} COMMAND ${name})
    # Under the sanitizers, a function can come near Qt Test's own limit of five minutes.
    set_tests_properties(${name} PROPERTIES ENVIRONMENT "QT_QPA_PLATFORM=offscreen;QTEST_FUNCTION_TIMEOUT=900000"
                         LABELS ${folder})
  endforeach()
endfunction()

foreach(folder io operators functions problem algorithms solver models studies)
  add_tests_in(core/${folder} LINK pdscope_core HEADER_OF test_files)
endforeach()
add_tests_in(ui/plots LINK pdscope_ui HEADER_OF pdscope_ui)
add_tests_in(ui LINK pdscope_ui HEADER_OF pdscope_ui)
add_tests_in(app LINK pdscope_core Qt6::Gui)
add_dependencies(test_commands pdscope)
add_dependencies(test_export pdscope)

add_tests_in(api LINK pdscope::core)
add_test(NAME installed COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/install/check ${PROJECT_BINARY_DIR}
         -DCMAKE_CXX_COMPILER=${CMAKE_CXX_COMPILER} "-DCMAKE_CXX_FLAGS=${CMAKE_CXX_FLAGS}")
# So that the linters and the compiler's warnings see it too.
add_executable(example ../docs/example/example.cpp)
target_link_libraries(example PRIVATE pdscope::core)
set_target_properties(example PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

if(TARGET pdscope-mpi)
  add_tests_in(app/mpi LINK pdscope_core HEADER_OF test_files)
  target_compile_definitions(test_cluster PRIVATE PDSCOPE_LAUNCHER="${MPIEXEC_EXECUTABLE}")
  add_dependencies(test_cluster pdscope pdscope-mpi)
endif()

# Built on request, as the target `benchmarks`.
add_custom_target(benchmarks)
foreach(name bench_drag bench_epoch bench_window)
  add_executable(${name} EXCLUDE_FROM_ALL bench/${name}.cpp)
  target_link_libraries(${name} PRIVATE pdscope_ui)
  target_precompile_headers(${name} REUSE_FROM pdscope_ui)
  add_dependencies(benchmarks ${name})
endforeach()

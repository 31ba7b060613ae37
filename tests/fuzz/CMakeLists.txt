# A project of its own, because libFuzzer needs clang. docs/architecture.md says how to run it.
cmake_minimum_required(VERSION 3.25)
project(pdscope_fuzz LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_UNITY_BUILD ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 50)
cmake_path(SET root NORMALIZE ${PROJECT_SOURCE_DIR}/../..)

find_package(Eigen3 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(LIBRARIES REQUIRED IMPORTED_TARGET libzip matio hdf5 zlib libtiff-4 expat)
include_directories(${root})
link_libraries(Eigen3::Eigen fmt::fmt PkgConfig::LIBRARIES)
add_compile_options(-O1 -gline-tables-only -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all)
add_link_options(-fsanitize=fuzzer,address,undefined)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${root}/core/base/*.cpp ${root}/core/io/*.cpp)
list(FILTER sources EXCLUDE REGEX "/io/(problems|sound)/")
add_library(readers STATIC ${sources})
# Sizes that a real machine could serve would only slow the search. See fuzz_readers.cpp.
target_compile_definitions(readers PRIVATE getrlimit=reportNoMemory)
add_library(entry OBJECT fuzz_readers.cpp)

foreach(format npy npz table matrix_market mps mat4 mat5 mat73 gzip cfl libsvm xlsx ods tiff)
  add_executable(fuzz_${format} $<TARGET_OBJECTS:entry>)
  # Only writing expands a transform, so core/operators is left out.
  target_link_libraries(fuzz_${format} PRIVATE readers -no-pie -Wl,--unresolved-symbols=ignore-in-object-files)
endforeach()

cmake_minimum_required(VERSION 3.25)
project(pdscope VERSION 0.3.0 DESCRIPTION "See sparse recovery happen" LANGUAGES CXX)

option(PDSCOPE_PROGRAMS "Build the programs, which need Qt; off gives the library alone" ON)
option(PDSCOPE_TESTS "Build the tests and benchmarks" ON)
option(PDSCOPE_MPI "Build pdscope-mpi where Open MPI is found" ON)
option(PDSCOPE_PYTHON "Build the Python module where pybind11 is found" ON)
option(PDSCOPE_FUZZER "Build the fuzzer of the file readers, which needs clang" OFF)
include(GNUInstallDirs)

# Most of the compiler's time goes into Eigen's and Qt's templates, which files in one batch share.
option(CMAKE_UNITY_BUILD "Compile files in batches" ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 72 CACHE STRING "How many files a batch holds")
# No generated header is needed, so the window can compile while the core does.
set(CMAKE_AUTOGEN_ORIGIN_DEPENDS OFF)
# These are Eigen's include guards. Without them, Qt's meta-object compiler spends most of its time reading Eigen.
set(CMAKE_AUTOMOC_MOC_OPTIONS -DEIGEN_CORE_H -DEIGEN_CORE_MODULE_H -DEIGEN_SPARSECORE_MODULE_H)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

# No contraction: a seed must give the same numbers whether or not the processor fuses multiply and add.
add_compile_options(-Wall -Wextra $<$<CXX_COMPILER_ID:GNU>:-Wshadow> -ffp-contract=off)
add_compile_definitions(PDSCOPE_VERSION="${PROJECT_VERSION}")

# For code that spends its time waiting on the user or on the solvers. -O2 would take half as long again to compile it.
function(optimize_lightly target)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
endfunction()

# Notes that each of the folders under TOP may include those in BELOW, and those before it in this call.
function(declare_folders top below)
  foreach(folder IN LISTS ARGN)
    list(JOIN below " " allowed)
    set_property(GLOBAL APPEND PROPERTY PDSCOPE_LAYERS "${top}/${folder} ${allowed}")
    list(APPEND below ${folder})
  endforeach()
endfunction()

add_subdirectory(core)
if(PDSCOPE_PYTHON)
  add_subdirectory(app/python)
endif()
if(NOT PDSCOPE_PROGRAMS)
  return()
endif()

find_package(Qt6 6.4 REQUIRED COMPONENTS Widgets Charts Svg)
add_subdirectory(ui)
add_subdirectory(app)
add_subdirectory(resources)

if(PDSCOPE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

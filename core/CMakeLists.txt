find_package(Eigen3 REQUIRED NO_MODULE)
# Asked for by version, Eigen 5 would not count as a later 3.4.
if(Eigen3_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "pdscope needs Eigen 3.4 or later, not ${Eigen3_VERSION}")
endif()
find_package(fmt REQUIRED)
find_package(Threads REQUIRED)
find_package(Iconv REQUIRED)
find_package(PkgConfig REQUIRED)
# conda-forge's HDF5 has no file for pkg-config, which then cannot resolve matio either.
pkg_check_modules(MATLAB_LIBRARIES QUIET matio hdf5)
if(MATLAB_LIBRARIES_FOUND)
  set(matlab_modules matio hdf5)
endif()
pkg_check_modules(CORE_LIBRARIES REQUIRED IMPORTED_TARGET fftw3 libhwy libzip ${matlab_modules} zlib sndfile
                  libtiff-4>=4.5 expat libmpg123 icu-uc)
if(NOT MATLAB_LIBRARIES_FOUND)
  foreach(name matio hdf5)
    find_path(${name}_INCLUDE_DIR ${name}.h REQUIRED)
    find_library(${name}_LIBRARY ${name} REQUIRED)
    target_include_directories(PkgConfig::CORE_LIBRARIES INTERFACE ${${name}_INCLUDE_DIR})
    target_link_libraries(PkgConfig::CORE_LIBRARIES INTERFACE ${${name}_LIBRARY})
  endforeach()
endif()
find_path(FAST_FLOAT_INCLUDE_DIR fast_float/fast_float.h REQUIRED)

add_library(pdscope_core_settings INTERFACE)
target_include_directories(pdscope_core_settings INTERFACE ${PROJECT_SOURCE_DIR})
target_link_libraries(pdscope_core_settings INTERFACE Eigen3::Eigen fmt::fmt Threads::Threads)
# Columns then start on cache lines, which makes products of matrices half as fast again. It is also what Eigen picks
# in a program built for AVX-512, so such a program can free what this library allocates.
target_compile_definitions(pdscope_core_settings INTERFACE EIGEN_MAX_ALIGN_BYTES=64 EIGEN_MAX_STATIC_ALIGN_BYTES=16)

add_library(pdscope_core STATIC)
target_link_libraries(pdscope_core PUBLIC pdscope_core_settings PRIVATE PkgConfig::CORE_LIBRARIES Iconv::Iconv)

# Compiles the sources under FOLDERS, but for those that match EXCEPT, into the core.
function(add_core_part part)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "EXCEPT" "FOLDERS")
  list(TRANSFORM arg_FOLDERS APPEND /*.cpp)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${arg_FOLDERS})
  if(arg_EXCEPT)
    list(FILTER sources EXCLUDE REGEX ${arg_EXCEPT})
  endif()
  add_library(${part} OBJECT ${sources})
  target_include_directories(${part} SYSTEM PRIVATE ${FAST_FLOAT_INCLUDE_DIR})
  target_link_libraries(${part} PRIVATE pdscope_core_settings PkgConfig::CORE_LIBRARIES)
  # So that the installed library can leave out what it never calls, such as the file formats.
  target_compile_options(${part} PRIVATE -ffunction-sections -fdata-sections)
  target_sources(pdscope_core PRIVATE $<TARGET_OBJECTS:${part}>)
endfunction()

add_core_part(pdscope_solvers FOLDERS base linalg operators functions priors solver algorithms signals cluster)
target_precompile_headers(pdscope_solvers PRIVATE precompiled.h)
set_source_files_properties(linalg/kernels.cpp linalg/window_kernels.cpp
                            PROPERTIES SKIP_PRECOMPILE_HEADERS ON SKIP_UNITY_BUILD_INCLUSION ON)

add_core_part(pdscope_formats FOLDERS io EXCEPT ^io/problems/)
target_precompile_headers(pdscope_formats REUSE_FROM pdscope_solvers)

add_core_part(pdscope_setup FOLDERS problem models generate validation studies io/problems)
target_precompile_headers(pdscope_setup REUSE_FROM pdscope_solvers)
optimize_lightly(pdscope_setup)

add_subdirectory(api)

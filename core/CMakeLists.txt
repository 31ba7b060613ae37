find_package(Eigen3 QUIET NO_MODULE)
find_package(fmt QUIET)
find_package(PkgConfig QUIET)
if(PkgConfig_FOUND)
  pkg_check_modules(FFTW QUIET fftw3)
  pkg_check_modules(Highway QUIET libhwy)
endif()
# Whoever installs the Python package sees only this message, so it names all that is missing.
set(needed Eigen3 fmt PkgConfig FFTW Highway)
set(debian_packages libeigen3-dev libfmt-dev pkg-config libfftw3-dev libhwy-dev)
foreach(name package IN ZIP_LISTS needed debian_packages)
  if(NOT ${name}_FOUND)
    string(APPEND missing_names " ${name}")
    string(APPEND missing_packages " ${package}")
  endif()
endforeach()
if(missing_names)
  message(FATAL_ERROR "pdscope needs these libraries:${missing_names}\n"
                      "On Debian or Ubuntu: sudo apt install${missing_packages}")
endif()
# Asked for by version, Eigen 5 would not count as a later 3.4.
if(Eigen3_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "pdscope needs Eigen 3.4 or later, not ${Eigen3_VERSION}")
endif()
find_package(Threads REQUIRED)
pkg_check_modules(NUMERICAL_LIBRARIES REQUIRED IMPORTED_TARGET fftw3 libhwy)

add_library(pdscope_core_settings INTERFACE)
target_include_directories(pdscope_core_settings INTERFACE ${PROJECT_SOURCE_DIR})
target_link_libraries(pdscope_core_settings INTERFACE Eigen3::Eigen fmt::fmt Threads::Threads)
# Columns then start on cache lines, which makes products of matrices half as fast again. It is also what Eigen picks
# in a program built for AVX-512, so such a program can free what this library allocates.
target_compile_definitions(pdscope_core_settings INTERFACE EIGEN_MAX_ALIGN_BYTES=64 EIGEN_MAX_STATIC_ALIGN_BYTES=16)

# A layer is a library of whole folders. They may include the folders of the layers in USES, and those that come before
# them in FOLDERS. The test `layers` holds them to that.
function(add_layer layer)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "FOLDERS;USES;LINK")
  set(below "")
  foreach(used IN LISTS arg_USES)
    get_target_property(folders pdscope_${used} PDSCOPE_FOLDERS)
    list(APPEND below ${folders})
  endforeach()
  declare_folders(core "${below}" ${arg_FOLDERS})
  list(APPEND below ${arg_FOLDERS})
  list(TRANSFORM arg_FOLDERS APPEND /*.cpp)
  list(TRANSFORM arg_USES PREPEND pdscope_)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${arg_FOLDERS})
  add_library(pdscope_${layer} STATIC ${sources})
  set_target_properties(pdscope_${layer} PROPERTIES PDSCOPE_FOLDERS "${below}")
  # Layers that share a precompiled header must have the same definitions, which Highway's package brings.
  target_link_libraries(pdscope_${layer} PUBLIC pdscope_core_settings ${arg_USES}
                        PRIVATE PkgConfig::NUMERICAL_LIBRARIES ${arg_LINK})
  # So that the installed library can leave out what it never calls.
  target_compile_options(pdscope_${layer} PRIVATE -ffunction-sections -fdata-sections)
endfunction()

add_layer(numerics FOLDERS public base linalg operators functions losses priors arrays signals)
add_layer(solving FOLDERS run algorithms solver settings lowering USES numerics)
add_layer(problems FOLDERS measurements problem models USES solving)
add_layer(studies FOLDERS generate validation studies commands USES problems)

# GCC takes the level of optimisation from a precompiled header, so each level needs one of its own.
target_precompile_headers(pdscope_numerics PRIVATE precompiled.h)
target_precompile_headers(pdscope_solving REUSE_FROM pdscope_numerics)
target_precompile_headers(pdscope_problems PRIVATE precompiled.h)
target_precompile_headers(pdscope_studies REUSE_FROM pdscope_problems)
optimize_lightly(pdscope_problems)
optimize_lightly(pdscope_studies)
set_source_files_properties(linalg/kernels.cpp linalg/ray_kernels.cpp linalg/window_kernels.cpp
                            PROPERTIES SKIP_PRECOMPILE_HEADERS ON SKIP_UNITY_BUILD_INCLUSION ON)

add_subdirectory(api)

# The library reads and writes no files, so it needs none of what follows.
if(NOT PDSCOPE_PROGRAMS)
  return()
endif()
find_package(Iconv REQUIRED)
# conda-forge's HDF5 has no file for pkg-config, which then cannot resolve matio either.
pkg_check_modules(MATLAB_LIBRARIES QUIET matio hdf5)
if(MATLAB_LIBRARIES_FOUND)
  set(matlab_modules matio hdf5)
endif()
pkg_check_modules(FORMAT_LIBRARIES REQUIRED IMPORTED_TARGET libzip ${matlab_modules} zlib sndfile libtiff-4>=4.5 expat
                  libmpg123 icu-uc)
if(NOT MATLAB_LIBRARIES_FOUND)
  foreach(name matio hdf5)
    find_path(${name}_INCLUDE_DIR ${name}.h REQUIRED)
    find_library(${name}_LIBRARY ${name} REQUIRED)
    target_include_directories(PkgConfig::FORMAT_LIBRARIES INTERFACE ${${name}_INCLUDE_DIR})
    target_link_libraries(PkgConfig::FORMAT_LIBRARIES INTERFACE ${${name}_LIBRARY})
  endforeach()
endif()
find_path(FAST_FLOAT_INCLUDE_DIR fast_float/fast_float.h REQUIRED)

add_layer(formats FOLDERS formats USES numerics LINK PkgConfig::FORMAT_LIBRARIES Iconv::Iconv)
add_layer(loading FOLDERS loading cluster USES studies formats LINK PkgConfig::FORMAT_LIBRARIES)
add_library(pdscope_core ALIAS pdscope_loading)
target_include_directories(pdscope_formats SYSTEM PRIVATE ${FAST_FLOAT_INCLUDE_DIR})
target_precompile_headers(pdscope_formats REUSE_FROM pdscope_numerics)
target_precompile_headers(pdscope_loading REUSE_FROM pdscope_problems)
optimize_lightly(pdscope_loading)

find_package(Eigen3 REQUIRED NO_MODULE)
# Asked for by version, Eigen 5 would not count as a later 3.4.
if(Eigen3_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "pdscope needs Eigen 3.4 or later, not ${Eigen3_VERSION}")
endif()
find_package(fmt REQUIRED)
find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(CORE_LIBRARIES REQUIRED IMPORTED_TARGET fftw3 libhwy libzip matio hdf5 zlib sndfile
                  libtiff-4>=4.5 expat)
find_path(FAST_FLOAT_INCLUDE_DIR fast_float/fast_float.h REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/core/api/[^/]*$")
add_library(pdscope_core STATIC ${sources})
target_include_directories(pdscope_core PUBLIC ${PROJECT_SOURCE_DIR})
target_include_directories(pdscope_core SYSTEM PRIVATE ${FAST_FLOAT_INCLUDE_DIR})
target_link_libraries(pdscope_core PUBLIC Eigen3::Eigen fmt::fmt Threads::Threads PRIVATE PkgConfig::CORE_LIBRARIES)
# Columns then start on cache lines, which makes products of matrices half as fast again. It is also what Eigen picks
# in a program built for AVX-512, so such a program can free what this library allocates.
target_compile_definitions(pdscope_core PUBLIC EIGEN_MAX_ALIGN_BYTES=64 EIGEN_MAX_STATIC_ALIGN_BYTES=16)
target_precompile_headers(pdscope_core PRIVATE <Eigen/Core> <Eigen/SparseCore> <fmt/format.h> <filesystem> <mutex>)
set_source_files_properties(linalg/kernels.cpp linalg/window_kernels.cpp
                            PROPERTIES SKIP_PRECOMPILE_HEADERS ON SKIP_UNITY_BUILD_INCLUSION ON)
# So that the installed library can leave out what it never calls, such as the file formats.
target_compile_options(pdscope_core PRIVATE -ffunction-sections -fdata-sections)

add_subdirectory(api)

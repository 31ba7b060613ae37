# The installed library. It exports the functions of the public headers alone, so Eigen and all else inside are free to change.
get_target_property(below pdscope_studies PDSCOPE_FOLDERS)
declare_folders(core "${below}" api)
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
# In a wheel, it is a part of the Python module.
if(SKBUILD)
  add_library(pdscope_library STATIC ${sources})
else()
  add_library(pdscope_library SHARED ${sources})
endif()
add_library(pdscope::core ALIAS pdscope_library)
file(GLOB headers CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/core/public/pdscope/*.h)
target_sources(pdscope_library PUBLIC FILE_SET HEADERS BASE_DIRS ${PROJECT_SOURCE_DIR}/core/public FILES ${headers})
target_compile_features(pdscope_library PUBLIC cxx_std_20)
target_link_libraries(pdscope_library PRIVATE pdscope_studies)
target_link_options(pdscope_library PRIVATE LINKER:--exclude-libs,ALL LINKER:--gc-sections LINKER:--as-needed)
optimize_lightly(pdscope_library)
set_target_properties(pdscope_library PROPERTIES
                      OUTPUT_NAME pdscope EXPORT_NAME core LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib
                      CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON
                      VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})

if(SKBUILD)
  return()
endif()
include(CMakePackageConfigHelpers)
set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/pdscope)
write_basic_package_version_file(pdscopeConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(TARGETS pdscope_library EXPORT pdscope FILE_SET HEADERS)
install(EXPORT pdscope NAMESPACE pdscope:: FILE pdscopeConfig.cmake DESTINATION ${config_folder})
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/pdscopeConfigVersion.cmake DESTINATION ${config_folder})

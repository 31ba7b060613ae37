add_subdirectory(plots)
add_subdirectory(workspace)

file(GLOB sources CONFIGURE_DEPENDS *.cpp *.h panels/*.cpp panels/*.h)
add_library(pdscope_ui STATIC ${sources})
set_target_properties(pdscope_ui PROPERTIES AUTOMOC ON)
target_link_libraries(pdscope_ui PUBLIC pdscope_workspace Qt6::Widgets PRIVATE Qt6::Svg)
target_compile_definitions(pdscope_ui PRIVATE PDSCOPE_VERSION="${PROJECT_VERSION}")
target_precompile_headers(pdscope_ui PRIVATE <QtWidgets> <Eigen/Core> <Eigen/SparseCore> <fmt/format.h> <thread>)

file(GLOB icons CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/resources/icons/*.svg)
qt_add_resources(pdscope_ui icons PREFIX / BASE ${PROJECT_SOURCE_DIR}/resources FILES ${icons})

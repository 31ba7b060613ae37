find_package(CLI11 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(pdscope ${sources})
target_link_libraries(pdscope PRIVATE pdscope_ui CLI11::CLI11)
target_compile_definitions(pdscope PRIVATE PDSCOPE_VERSION="${PROJECT_VERSION}")
target_precompile_headers(pdscope PRIVATE <Eigen/Core> <Eigen/SparseCore> <fmt/format.h> <QJsonObject>)

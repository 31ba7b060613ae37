find_package(GIF 5 REQUIRED)

declare_folders(ui "" media plots widgets session figures dialogs panels studies window)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp *.h)
add_library(pdscope_ui STATIC ${sources})
set_target_properties(pdscope_ui PROPERTIES AUTOMOC ON)
target_link_libraries(pdscope_ui PUBLIC pdscope_core Qt6::Widgets Qt6::Charts Qt6::Svg PRIVATE GIF::GIF)
optimize_lightly(pdscope_ui)
# The program and the window's tests use this header too.
target_precompile_headers(pdscope_ui PRIVATE <QApplication> <QComboBox> <QFileDialog> <QJsonObject> <QLabel>
                          <QLineEdit> <QMainWindow> <QMessageBox> <QPainter> <QTimer> <QUndoStack> <condition_variable>
                          <thread> ${PROJECT_SOURCE_DIR}/core/precompiled.h)

file(GLOB icons CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/resources/icons/*.svg)
qt_add_resources(pdscope_ui icons PREFIX / BASE ${PROJECT_SOURCE_DIR}/resources FILES ${icons})
file(GLOB manual CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/*.md ${PROJECT_SOURCE_DIR}/docs/images/*.png)
qt_add_resources(pdscope_ui manual PREFIX / BASE ${PROJECT_SOURCE_DIR} FILES ${manual} ${PROJECT_SOURCE_DIR}/README.md)

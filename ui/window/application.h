#pragma once

#include <string>

namespace pdscope {

/// Makes the QApplication, shows the window and returns the exit code. An empty `file` gives the opening race.
int runWindow(int argc, char** argv, const std::string& file);

}  // namespace pdscope

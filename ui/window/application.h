#pragma once

#include <string>
#include <vector>

namespace pdscope {

/// Makes the QApplication, shows the window and returns the exit code. An empty `file` gives the opening race.
int runWindow(int argc, char** argv, const std::string& file, const std::vector<std::string>& overlays);

}  // namespace pdscope

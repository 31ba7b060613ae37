#include <filesystem>
#include <iostream>
#include <map>

#include "tests/support/test_classes.h"

namespace pdscope::testing {
namespace {

std::map<std::string, TestMain>& testsByName() {
  static std::map<std::string, TestMain> tests;
  return tests;
}

}  // namespace

bool registerTest(const char* file, TestMain run) {
  return testsByName().emplace(std::filesystem::path(file).stem().string(), run).second;
}

}  // namespace pdscope::testing

int main(int argc, char** argv) {
  const auto& tests = pdscope::testing::testsByName();
  if (const auto found = tests.find(argc > 1 ? argv[1] : ""); found != tests.end()) {
    argv[1] = argv[0];
    return found->second(argc - 1, argv + 1);
  }
  std::cerr << "Usage: " << argv[0] << " NAME [FUNCTION…], where NAME is one of:\n";
  for (const auto& test : tests) std::cerr << "  " << test.first << '\n';
  return 2;
}

#include "ui/session/example_table.h"

#include <QStandardPaths>

#include "core/base/random.h"
#include "core/formats/atomic_file.h"
#include "ui/text.h"

namespace pdscope {

ProblemSource exampleTable() {
  const QString folder = QStandardPaths::writableLocation(QStandardPaths::GenericCacheLocation);
  return {.file = pathOfText(folder) / "pdscope" / "simulated-yields.csv",
          .response = "yield",
          .model = ModelKind::Regression};
}

void writeExampleTable() {
  constexpr int kFields = 200;
  constexpr int kIdleColumns = 26;
  struct Cause {
    const char* name;
    double mean;
    double spread;
    double effect;  ///< on the yield, of one spread
  };
  constexpr std::array<Cause, 4> kCauses{
      {{"rain", 600, 120, 0.9}, {"sunshine", 1500, 150, 0.6}, {"nitrogen", 140, 30, 0.7}, {"frost days", 40, 8, -0.5}}};

  std::string text;
  for (const Cause& cause : kCauses) text += fmt::format("{},", cause.name);
  for (int j = 1; j <= kIdleColumns; ++j) text += fmt::format("soil test {},", j);
  text += "yield\n";
  Random random(0);
  for (int row = 0; row < kFields; ++row) {
    double yield = 7 + 0.5 * random.normal();
    for (const Cause& cause : kCauses) {
      const double deviation = random.normal();
      yield += cause.effect * deviation;
      text += fmt::format("{:.0f},", cause.mean + cause.spread * deviation);
    }
    for (int j = 0; j < kIdleColumns; ++j) text += fmt::format("{:.2f},", 10 + random.normal());
    text += fmt::format("{:.2f}\n", yield);
  }
  const std::filesystem::path path = exampleTable().file;
  std::error_code toldByTheWriting;
  std::filesystem::create_directories(path.parent_path(), toldByTheWriting);
  writeAtomically(path, text);
}

}  // namespace pdscope

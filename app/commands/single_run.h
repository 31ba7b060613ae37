#pragma once

#include <QJsonObject>

#include "app/cli/command.h"
#include "app/commands/figure_output.h"
#include "core/models/models.h"
#include "core/run/report.h"
#include "ui/session/replay.h"

namespace pdscope {

/// One run from the command line, with its progress, history, figure and report. The command writes `output` itself.
class SingleRun {
 public:
  void declare(Flags& flags, const std::string& outputHelp);
  /// Before any work: throws an InputError for a file that could not be written.
  void requireOutputs(std::vector<std::filesystem::path> inputs) const;
  Result solve(const Problem& problem, const Settings& settings, Progress& progress);
  /// Writes the history and the figure, and prints the report, with `keys` in its JSON or `heading` above its text.
  ExitCode conclude(const Problem& problem, const Result& result, const QJsonObject& keys = {},
                    const std::string& heading = {}) const;

  std::filesystem::path output;

 private:
  std::filesystem::path history_;
  std::filesystem::path plot_;
  FigureOutput figure_;
  bool json_ = false;
  bool dual_ = false;
  Replay replay_;
  std::vector<Record> records_;
  ModelOptions model_;
};

}  // namespace pdscope

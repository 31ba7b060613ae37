#pragma once

#include <QJsonObject>

#include "app/commands/figure_output.h"
#include "ui/session/study_entry.h"

namespace pdscope {

/// One study from the command line, with its progress, its file and its figure.
class StudyRun {
 public:
  void declare(Flags& flags, const std::string& outputHelp);
  /// Before any work: throws an InputError for a file that could not be written.
  void requireOutputs(std::vector<std::filesystem::path> inputs = {}) const;
  /// After Ctrl+C, what was reached is still written.
  void runAndWrite(Study& study, const Problem& problem, Progress& progress) const;
  /// The table, as text with `closing` under it, or as JSON under `runs` beside `keys`.
  void print(const Study& study, QJsonObject keys, const std::string& closing) const;

  bool json = false;

 private:
  std::filesystem::path output_;
  std::filesystem::path plot_;
  FigureOutput figure_;
};

}  // namespace pdscope

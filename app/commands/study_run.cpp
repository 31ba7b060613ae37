#include "app/commands/study_run.h"

#include <QJsonArray>

#include "app/cli/json.h"
#include "app/cli/safe_outputs.h"
#include "app/cli/terminal.h"

namespace pdscope {

void StudyRun::declare(Flags& flags, const std::string& outputHelp) {
  flags.group("Output");
  flags.text("-o,--output", "FILE", output_, outputHelp);
  flags.text("--plot", "FILE", plot_, "A figure of the study (.png, .svg, .pdf).");
  flags.flag("--json", json, "Print the result as one JSON object.");
  figure_.declare(flags);
}

void StudyRun::requireOutputs(std::vector<std::filesystem::path> inputs) const {
  if (!output_.empty()) capacityOf(output_);
  figure_.check(plot_);
  requireSafeOutputs({output_, plot_}, std::move(inputs));
}

void StudyRun::runAndWrite(Study& study, const Problem& problem, Progress& progress) const {
  {
    ProgressLine line(progress);
    study.run(problem, progress, [&] {
      if (line.wantsText()) line.show(fmt::format("{} of {} runs", study.solvesDone(), study.solvesPlanned()));
    });
  }
  if (Progress writing; !output_.empty()) writeFile(output_, study.arraysFor(capacityOf(output_), problem), writing);
  if (plot_.empty()) return;
  Figure figure{.rows = {{}}};
  for (Plot& plot : plotsOfStudy(study, {.problem = &problem})) figure.rows[0].push_back({std::move(plot)});
  figure.sizeMm = {figure.rows[0].size() > 1 ? 180.0 : 120.0, 95};
  figure_.write(plot_, figure);
}

void StudyRun::print(const Study& study, QJsonObject keys, const std::string& closing) const {
  const Array table = study.table();
  const Matrix& values = *std::get<Array::Dense>(table.content);
  if (json) {
    QJsonArray rows;
    for (const auto& row : values.rowwise()) {
      QJsonObject object;
      for (Index i = 0; i < row.size(); ++i)
        object[toQString(table.columnNames[i])] = std::isfinite(row[i]) ? QJsonValue(row[i]) : QJsonValue();
      rows.append(object);
    }
    keys["runs"] = rows;
    keys["complete"] = study.solvesDone() == study.solvesPlanned();
    return printJson(keys);
  }
  // The others have hundreds of rows, which say less than their summaries.
  if (study.kind().isOfOneProblem) {
    for (const std::string& name : table.columnNames) fmt::print("{:>14}", name);
    for (const auto& row : values.rowwise()) {
      fmt::print("\n");
      for (const double value : row) fmt::print("{:>14}", std::isnan(value) ? "" : fmt::format("{:.6g}", value));
    }
    fmt::print("\n");
  }
  fmt::print("{}", closing);
}

}  // namespace pdscope

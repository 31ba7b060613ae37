#include "ui/workspace/run_figure.h"

#include "ui/plots/colors.h"
#include "ui/workspace/run_plots.h"

namespace pdscope {

Figure figureOfRun(const Problem& problem, std::span<const Record> records, const Result& result) {
  Run run{.color = runColor(0)};
  run.settings.solver.method = result.report.method;
  run.state.history.assign(records.begin(), records.end());
  run.state.report = result.report;
  run.state.signal = signalSamples(problem, result.x);
  const Subject subject = Subject::of(problem);
  return figureOf(plotsOf(&subject, {&run, 1}, &run, {}));
}

}  // namespace pdscope

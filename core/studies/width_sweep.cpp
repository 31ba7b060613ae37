#include "core/studies/width_sweep.h"

#include "core/base/error.h"
#include "core/models/models.h"
#include "core/solver/solver.h"

namespace pdscope {

void WidthSweep::run(const Problem& problem, Progress& progress, const std::function<void()>& advanced) {
  forget();
  const Model model = modelOf(problem, settingsAt(1));
  if (model.blocks.fixed) throw InputError("this model fixes its blocks, so there is no width to vary");
  const Index whole = model.unknowns() / model.blocks.grain;
  Indices widths;
  for (Index decade = 1; decade < whole; decade *= 10) {
    for (const Index width : {decade, 2 * decade, 5 * decade}) {
      if (width < whole) widths.push_back(width);
    }
  }
  widths.push_back(whole);
  planned = std::ssize(widths);
  advanced();
  for (const Index width : widths) {
    SolverOptions options = settingsAt(width).solver;
    options.maxEpochs = std::min(options.maxEpochs, mostEpochs);
    options.runOnEpochs = 0;
    const Outcome outcome = Outcome::of(solve(model, options, progress).report);
    if (progress.cancelled()) return;
    points.push_back({width, outcome});
    advanced();
  }
}

void WidthSweep::validate() const {
  for (const Point& point : points) settingsAt(point.width).solver.validate();
  if (!std::ranges::is_sorted(points, {}, &Point::width)) throw InputError("the widths are out of order");
}

Settings WidthSweep::settingsAt(Index width) const {
  Settings adopted = settings;
  adopted.solver.method = Method::Block;
  adopted.solver.algorithm.reset();
  adopted.solver.blockWidth = width;
  adopted.solver.steps = {.factor = settings.solver.steps.factor};
  return adopted;
}

const WidthSweep::Point* WidthSweep::best() const {
  const auto time = [](const Point& point) {
    return isSolved(point.outcome.status) ? point.outcome.seconds : kInfinity;
  };
  const auto best = std::ranges::min_element(points, {}, time);
  return best != points.end() && time(*best) < kInfinity ? &*best : nullptr;
}

Array WidthSweep::table() const {
  return tableWith(
      "widths", {"block_width", "solved", "epochs", "seconds", "signal_error"}, solvesDone(), [this](Index i) {
        const auto& [width, outcome] = points[i];
        return std::tuple(width, isSolved(outcome.status), outcome.epochs, outcome.seconds, outcome.signalError);
      });
}

}  // namespace pdscope

#include "core/studies/path.h"

#include "core/base/error.h"
#include "core/base/memory.h"
#include "core/solver/solver.h"

namespace pdscope {
namespace {

Regularization pathParameter(const Problem& problem, const ModelOptions& options) {
  const std::optional<Regularization> parameter = capabilitiesOf(problem, options).parameter;
  if (!parameter) throw InputError("this model has no parameter to follow");
  return *parameter;
}

}  // namespace

void followPath(const Problem& problem, const ModelOptions& options, int count, Progress& progress,
                const std::function<void(PathPoint)>& arrived, const PathOptions& path) {
  const Regularization parameter = pathParameter(problem, options);
  const bool warmStarts = capabilitiesOf(problem, options).warmStarts;
  const double most = path.most.value_or(std::max(parameter.most, path.least.value_or(0)));
  const double least = path.least.value_or(std::min(parameter.least, most));
  Settings settings{options, path.solver};
  Result last;
  for (int step = 0; step < count; ++step) {
    const double value = most * std::pow(least / most, step / std::max(count - 1.0, 1.0));
    settings.model.*parameter.member = value;
    const Model model = modelOf(problem, settings);
    last = solve(warmStarts ? startingFrom(model, last) : model, settings.solver, progress);
    progress.checkpoint();
    if (!isSolved(last.report.status)) return;
    arrived({value, last.x.sparseView(), last.report.measures, last.report.epochs});
  }
}

void RegularizationPath::run(const Problem& problem, Progress& progress, const std::function<void()>& advanced) {
  parameterName = pathParameter(problem, model).name;
  forget();
  advanced();
  const auto add = [&](PathPoint point) {
    points.push_back(std::move(point));
    advanced();
  };
  try {
    followPath(problem, model, count, progress, add, options);
  } catch (const Interrupted&) {
    return;  // the points so far are the result
  }
}

Array RegularizationPath::table() const {
  Matrix rows(solvesDone(), 6);
  for (Index row = 0; const auto& [parameter, x, measures, epochs] : points) {
    rows.row(row++) << parameter, static_cast<double>(epochs), measures.nonzeros, measures.objective, measures.residual,
        measures.signalError;
  }
  Array array = Array::ofMatrix("path", std::move(rows));
  array.columnNames = {parameterName, "epochs", "nonzeros", "objective", "residual", "signal_error"};
  return array;
}

std::vector<Array> RegularizationPath::arraysFor(Capacity capacity, const Problem& problem) const {
  std::vector arrays{table()};
  if (capacity != Capacity::Archive || problem.arrays.formulation || problem.domain.copies() > 1) return arrays;
  Matrix answers = allocateMatrix(solvesDone(), problem.cols());
  std::vector<double> intercepts;
  for (Index row = 0; const PathPoint& point : points) {
    const Vector x = unknownsOf(problem, model, point.x);
    answers.row(row++) = x;
    if (const std::optional<Array> intercept = problem.interceptOf(x))
      intercepts.push_back(std::get<Array::Dense>(intercept->content)->coeff(0));
  }
  arrays.push_back(Array::ofMatrix("x", std::move(answers)));
  if (!intercepts.empty())
    arrays.push_back(Array::ofVector("intercept", Vector::Map(intercepts.data(), std::ssize(intercepts))));
  return arrays;
}

}  // namespace pdscope

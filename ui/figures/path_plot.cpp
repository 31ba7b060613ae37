#include "ui/figures/path_plot.h"

#include "core/algorithms/common/active_set.h"
#include "ui/figures/presenter.h"
#include "ui/plots/colors.h"
#include "ui/text.h"

namespace pdscope {

Plot pathPlot(const Problem& problem, const Regularization& parameter, std::span<const PathPoint> points) {
  constexpr Index kMostLines = 60;
  constexpr Index kMostNames = 6;
  // A complex entry, or a row of several right-hand sides, is drawn as its length.
  const Index group = problem.domain.unit * problem.domain.rhsCount;
  const auto valueOf = [group](const PathPoint& point, Index entry) {
    return group == 1 ? point.x.coeff(entry) : point.x.segment(entry * group, group).norm();
  };
  Plot plot;
  plot.title = "Path over " + toQString(parameter.symbol);
  plot.x = {.label = toQString(parameter.symbol), .logarithmic = true};
  plot.y.label = group == 1 ? "xⱼ" : "‖xⱼ‖";
  plot.placeholder = points.empty() ? "No point yet" : "x is zero so far";

  // By the size of an entry's part in Ax, summed along the path: those that enter early and stay come first.
  Vector weight = Vector::Zero(problem.cols() / group);
  std::vector<double> places;
  for (const PathPoint& point : points) {
    places.insert(places.begin(), point.parameter);
    for (Eigen::SparseVector<double>::InnerIterator entry(point.x); entry; ++entry)
      weight[entry.index() / group] += std::abs(entry.value()) * problem.system->columnNorms()[entry.index()];
  }
  const Samples x = samplesOf(std::move(places));
  const std::vector<std::string>& names = problem.arrays.a.columnNames;
  for (int line = 0; const Index entry : highestScores(weight, kMostLines)) {
    std::vector<double> values;
    for (const PathPoint& point : points) values.insert(values.begin(), valueOf(point, entry));
    const bool coloured = names.empty() || line < kMostNames;
    plot.series.push_back({coloured && !names.empty() ? toQString(names[entry]) : QString(),
                           coloured ? runColor(line) : QColor(), Series::Style::Line, x, samplesOf(std::move(values))});
    ++line;
  }
  if (problem.truth && !points.empty()) {
    plot.marks.push_back(
        {std::ranges::min_element(points, {}, [](const PathPoint& point) { return point.measures.signalError; })
             ->parameter,
         "least error", runColor(2), "Here x is nearest the truth."});
  }
  return plot;
}

}  // namespace pdscope

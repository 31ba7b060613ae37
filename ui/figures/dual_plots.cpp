#include "ui/figures/dual_plots.h"

#include <map>

#include "core/studies/dual_view.h"
#include "ui/figures/presenters.h"

namespace pdscope {
namespace {

Vector sizesOfEntries(const Problem& problem, const Vector& x) {
  return x.reshaped(problem.domain.unit, x.size() / problem.domain.unit).colwise().norm();
}

void addBounds(const DualView& dual, Plot& plot) {
  const bool isLevel = dual.bounds.minCoeff() == dual.bounds.maxCoeff();
  const Samples places = isLevel ? samplesOf({1, static_cast<double>(dual.bounds.size())}) : nullptr;
  const Vector bounds = isLevel ? Vector(Vector::Constant(2, dual.bounds[0])) : dual.bounds;
  const QColor pale(0xa8, 0xa8, 0xa8);  // or the line would hide the dots that lie on it
  plot.series.push_back({"Bound", pale, Series::Style::Line, places, samplesFrom(bounds)});
  plot.series.back().explanation =
      "The entry's weight in the prior. An entry of x can leave zero only when its dot gets here.";
  if (dual.isTwoSided) plot.series.push_back({{}, pale, Series::Style::Line, places, samplesFrom(-bounds)});
  const double reach = 1.2 * bounds.maxCoeff();
  plot.yRange = {plot.y.label.startsWith(u'|') ? 0 : -reach, reach};
}

}  // namespace

Plot dualPlot(const LoadedProblem& loaded, const Run& run, const Snapshot& snapshot) {
  const Problem& problem = loaded.problem;
  const bool isNewest = &snapshot == run.state.newest.get();
  const Vector& y = isNewest ? run.state.result->y : snapshot.y;
  Plot plot;
  plot.title =
      isNewest && run.state.report.status == Status::Optimal ? "Dual view: the proof of optimality" : "Dual view";
  plot.x = {.label = "Entry", .wholeNumbers = true};
  plot.y.label = problem.isComplex() ? "|Aᴴy|" : "−Aᵀy";
  plot.placeholder = "This run kept y only for its last epoch";
  if (y.size() == 0) return plot;

  const Vector x = snapshot.dense(problem.cols());
  const DualView dual = DualView::of(problem, run.settings.model, x, y);
  addBounds(dual, plot);
  const auto isZero = (sizesOfEntries(problem, x).array() == 0).eval();
  const auto isTrue =
      (sizesOfEntries(problem, problem.truth ? *problem.truth : Vector::Zero(x.size())).array() != 0).eval();
  const auto add = [&](const QString& name, const QColor& color, Series::Style style, const Vector& values,
                       const char* explanation) {
    plot.series.push_back({name, color, style, nullptr, samplesFrom(values), false, {}, explanation});
  };
  add("Zero in x", {}, Series::Style::Cloud, isZero.select(dual.correlations, kNaN),
      "At an optimum, these lie within the bounds.");
  add("Non-zero", run.look.color, Series::Style::Cloud, isZero.select(kNaN, dual.correlations),
      "At an optimum, these lie on the bounds, with the sign of x.");
  plot.series.back().emphasized = true;
  if (!(isZero && isTrue).any()) return plot;
  add("Missed", kAlarmColor, Series::Style::Rings, (isZero && isTrue).select(dual.correlations, 0),
      "Not zero in the truth. It enters x when it reaches the bound.");
  plot.series.back().emphasized = (isZero && isTrue).count() <= 20;
  return plot;
}

Plot supportPlot(const LoadedProblem& loaded, const Run& run, const Snapshot& shown) {
  constexpr qsizetype kMostStretches = 6000;
  const Problem& problem = loaded.problem;
  const RunState& state = run.state;
  Replay::Frames frames(state.replay.frames().begin(),
                        state.replay.frames().begin() + state.replay.countUpTo(state.newest->epoch - 1));
  frames.push_back(state.newest);

  // The entries that matter get their rows first, by size, and the others as they appear.
  const Vector sizes = sizesOfEntries(problem, problem.truth ? *problem.truth : state.result->x);
  Indices ranked = supportOf(sizes);
  std::ranges::stable_sort(ranked, std::greater(), [&](Index entry) { return sizes[entry]; });
  std::map<Index, Index> rowOf;
  for (const Index entry : ranked) rowOf.emplace(entry, std::ssize(rowOf));
  std::vector<Index> since(ranked.size());  // the epoch from which a row has been as it is
  std::vector<bool> wasIn(ranked.size());
  std::array<QList<QPolygonF>, 3> stretches;  // found, missed and spurious
  const auto endStretch = [&](std::size_t row, Index epoch) {
    const bool matters = row < ranked.size();
    QList<QPolygonF>& kind = stretches[!matters ? 2 : wasIn[row] ? 0 : 1];
    const auto height = static_cast<double>(row + 1);
    if ((wasIn[row] || (matters && problem.truth)) && kind.size() < kMostStretches)
      kind << QPolygonF(
          QList<QPointF>{{static_cast<double>(since[row]), height}, {static_cast<double>(epoch), height}});
    since[row] = epoch;
  };
  for (const auto& frame : frames) {
    std::vector<bool> isIn(rowOf.size());
    for (const Index entry : frame->entries) {
      const Index row = rowOf.try_emplace(entry / problem.domain.unit, std::ssize(rowOf)).first->second;
      isIn.resize(rowOf.size());
      isIn[row] = true;
    }
    since.resize(isIn.size());
    wasIn.resize(isIn.size());
    for (std::size_t row = 0; row < isIn.size(); ++row) {
      if (isIn[row] != wasIn[row]) endStretch(row, frame->epoch);
    }
    wasIn = std::move(isIn);
  }
  for (std::size_t row = 0; row < wasIn.size(); ++row) endStretch(row, state.newest->epoch + 1);

  Plot plot;
  plot.title = "Support";
  plot.x = {.label = "Epoch", .wholeNumbers = true};
  plot.y = {.label = "Entries, by size", .wholeNumbers = true};
  plot.placeholder = "x is zero so far";
  plot.growing = run.going();
  // The spurious ones can be many times more, and would squeeze those that matter.
  if (rowOf.size() > 2 * ranked.size() && !ranked.empty()) plot.yRange = {0, 2.0 * static_cast<double>(ranked.size())};
  QColor pale = run.look.color;
  pale.setAlphaF(ranked.size() > 60 ? 0.3F : 1);
  const std::array<std::pair<const char*, QColor>, 3> looks{
      {{problem.truth ? "Found" : "In the end", pale},
       {"Missed", kAlarmColor},
       {problem.truth ? "Spurious" : "For a while", kSpuriousColor}}};
  for (std::size_t i = 0; i < looks.size(); ++i) {
    if (!stretches[i].isEmpty())
      plot.series.push_back({.name = looks[i].first,
                             .color = looks[i].second,
                             .style = Series::Style::Outline,
                             .x = nullptr,
                             .y = nullptr,
                             .paths = stretches[i]});
  }
  if (&shown != state.newest.get())
    plot.marks.push_back({static_cast<double>(shown.epoch), {}, {}, "The reconstruction shows this epoch.", true});
  return plot;
}

}  // namespace pdscope

#include "core/studies/path.h"

#include "core/algorithms/common/active_set.h"
#include "ui/panels/study_page.h"
#include "ui/plots/colors.h"
#include "ui/text.h"

namespace pdscope {
namespace {

// The largest entries of x against λ or δ, with a mark at the least error where that is known.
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

Plot markedPathPlot(const RegularizationPath& path, const StudyContext& context) {
  const std::optional<Regularization> parameter = capabilitiesOf(*context.problem, path.model).parameter;
  if (!parameter) return {};
  Plot plot = pathPlot(*context.problem, *parameter, path.points);
  if (context.settings != nullptr)
    plot.marks.push_back(
        {parameter->in(context.settings->model), "in use", {}, "The value of the selected run.", true});
  return plot;
}

// It is followed while the views ask for it, and again whenever the model changes.
class PathPage final : public StudyPage {
 public:
  explicit PathPage(Workspace& workspace) : StudyPage(workspace, RegularizationPath()) {
    connect(&workspace, &Workspace::problemChanged, this, [this] { followed_.reset(); });
    for (const auto signal : {&Workspace::settingsChanged, &Workspace::viewsChanged})
      connect(&workspace, signal, this, &PathPage::follow);
  }

 private:
  void follow() {
    const Capabilities can = workspace().canSolve() && workspace().views().path
                                 ? workspace().loaded()->capabilities(workspace().settings())
                                 : Capabilities();
    std::optional<ModelOptions> wanted;
    if (can.sparseInX && can.parameter) {
      wanted = workspace().settings().model;
      wanted->lambda = wanted->delta = std::nullopt;
    }
    if (std::exchange(followed_, wanted) == wanted) return;
    wanted ? workspace().startStudy(RegularizationPath::kKind) : workspace().closeStudy(RegularizationPath::kKind);
  }

  std::optional<ModelOptions> followed_;  ///< without the parameter itself
};

}  // namespace

StudyEntry pathStudy() {
  return {.kind = RegularizationPath::kKind,
          .make = [](const LoadedProblem& /*loaded*/, const Settings& settings,
                     std::span<const Run> /*runs*/) -> std::unique_ptr<Study> {
            auto path = std::make_unique<RegularizationPath>();
            path->model = settings.model;
            path->model.lambda = path->model.delta = std::nullopt;
            return path;
          },
          .plots = [](const Study& study, const StudyContext& context) -> std::vector<Plot> {
            return {markedPathPlot(static_cast<const RegularizationPath&>(study), context)};
          },
          .panes = {{"Path plot", "The largest entries of the optimum, for each value of λ or δ.", "path_zoom"}},
          .hint = "Each line is an entry of the optimum.",
          .page = newPage<PathPage>};
}

}  // namespace pdscope

#include "core/studies/width_sweep.h"

#include "ui/plots/colors.h"
#include "ui/studies/saving.h"
#include "ui/studies/tuning_page.h"

namespace pdscope {
namespace json {

template <>
struct Fields<WidthSweep::Point> {
  static void visit(auto& point, auto field) {
    field("width", point.width);
    field("outcome", point.outcome);
  }
};

template <>
struct Fields<WidthSweep> {
  static void visit(auto& sweep, auto field) {
    field("settings", sweep.settings);
    field("planned", sweep.planned);
    field("points", sweep.points);
  }
};

}  // namespace json

namespace {

std::vector<Plot> widthPlots(const WidthSweep& sweep, const StudyContext& context) {
  std::vector<Plot> plots(2);
  for (const bool isTime : {false, true}) {
    Plot& plot = plots[isTime ? 1 : 0];
    plot.title = isTime ? "Time by block width" : "Epochs by block width";
    plot.x = {.label = "Block width", .logarithmic = true};
    plot.y = {.label = isTime ? "Seconds" : "Epochs", .logarithmic = true};
    plot.placeholder = "No point yet";
    QList<QPointF> solved;
    QList<QPointF> unsolved;
    for (const auto& [width, outcome] : sweep.points) {
      const double value = isTime ? outcome.seconds : static_cast<double>(outcome.epochs);
      solved << QPointF(static_cast<double>(width), isSolved(outcome.status) ? value : kNaN);
      if (!isSolved(outcome.status)) unsolved << QPointF(static_cast<double>(width), value);
    }
    plot.series.push_back(markersAt("Solved", runColor(0), Series::Style::Dots, solved));
    if (!unsolved.isEmpty()) plot.series.push_back(markersAt("Unsolved", {}, Series::Style::Crosses, unsolved));
    if (context.settings != nullptr && context.settings->solver.method == Method::Block)
      plot.marks.push_back({static_cast<double>(context.settings->solver.blockWidth),
                            "in use",
                            {},
                            "The width of the selected run.",
                            true});
  }
  return plots;
}

class WidthPage final : public TuningPage<WidthSweep> {
 public:
  explicit WidthPage(Workspace& workspace) : TuningPage(workspace, "width") {
    for (PlotPane* pane : panes()) {
      connect(pane, &PlotView::pointClicked, this, [this, pane](int series, int index) {
        this->workspace().adoptSettings(
            results<WidthSweep>()->settingsAt(std::llround(pane->plot().series[series].x->at(index))));
      });
    }
  }

 private:
  Best best(const WidthSweep& sweep) const override {
    const WidthSweep::Point* point = sweep.best();
    return point != nullptr ? Best({sweep.settingsAt(point->width), QString(", %1").arg(point->width)}) : std::nullopt;
  }
};

}  // namespace

StudyEntry widthStudy() {
  return {
      .kind = WidthSweep::kKind,
      .command = "Sweep the &Block Width",
      .explanation = "From single entries to all of x at once",
      .suits = [](const LoadedProblem& loaded,
                  const Settings& settings) { return !loaded.capabilities(settings).fixedBlocks; },
      .make = newTuningStudy<WidthSweep>,
      .plots = [](const Study& study, const StudyContext& context) -> std::vector<Plot> {
        return widthPlots(static_cast<const WidthSweep&>(study), context);
      },
      .panes = {{"Width plot", "Block with each width and its suggested steps. Width 1 is Coordinate.", "width_zoom"},
                {"Width time plot", "The solver's time for the same runs.", "width_time_zoom"}},
      .hint = "Click a point to solve with its width.",
      .page = newPage<WidthPage>,
      .saving = savedUnder<WidthSweep>("width_sweep")};
}

}  // namespace pdscope

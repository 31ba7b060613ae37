#include <QHeaderView>
#include <QPushButton>
#include <QTableWidget>

#include "core/studies/path.h"
#include "ui/figures/study_plots.h"
#include "ui/panels/study_page.h"
#include "ui/panels/validation_page.h"
#include "ui/widgets/form.h"
#include "ui/widgets/ratio_slider.h"

namespace pdscope {
namespace {

// A study with a point that did best, which a button adopts.
template <class Kind>
class TuningPage : public StudyPage {
 protected:
  /// The settings, and a few words on them.
  using Best = std::optional<std::pair<Settings, QString>>;

  TuningPage(Workspace& workspace, const std::vector<Pane>& panes, const QString& hint, const QString& what)
      : StudyPage(workspace, Kind(), panes, hint) {
    describe(useBest_, "Use the best " + what, "Solve with the one that did best.");
    row().addWidget(useBest_);
    connect(useBest_, &QPushButton::clicked, this, [this] {
      if (const Best found = best(*results<Kind>())) this->workspace().adoptSettings(found->first);
    });
  }

  virtual Best best(const Kind& study) const = 0;

 private:
  void showResults(const Study& study) override {
    const Best found = best(static_cast<const Kind&>(study));
    useBest_->setEnabled(found.has_value());
    useBest_->setText(found ? "Use the best" + found->second : "None is solved");
  }

  QPushButton* useBest_ = new QPushButton;
};

class SweepPage final : public TuningPage<SigmaSweep> {
 public:
  explicit SweepPage(Workspace& workspace)
      : TuningPage(workspace,
                   {{"Sweep plot",
                     QString("One run for each σ, of %1 epochs at most. Auto sets σ itself, so Block stands in for it.")
                         .arg(SigmaSweep::kPreviewEpochs),
                     &Views::sweepZoom}},
                   "Click a point to solve with its σ.", "σ") {
    connect(panes()[0], &PlotView::pointClicked, this, [this](int /*series*/, int index) {
      const SigmaSweep& sweep = *results<SigmaSweep>();
      // The plot may be a few points behind.
      const double sigma = panes()[0]->plot().series[0].x->at(index);
      const auto point =
          std::ranges::find(sweep.points, sigma, [&](const SweepPoint& each) { return sweep.sigmaOf(each.exponent); });
      if (point != sweep.points.end()) this->workspace().adoptSettings(sweep.settingsAt(point->exponent));
    });
  }

 private:
  Best best(const SigmaSweep& sweep) const override {
    const std::optional<double> exponent = bestExponent(sweep.points);
    return exponent ? Best({sweep.settingsAt(*exponent), ", j = " + numberText(*exponent)}) : std::nullopt;
  }
};

class PlanePage final : public TuningPage<StepPlane> {
 public:
  explicit PlanePage(Workspace& workspace)
      : TuningPage(workspace,
                   {{"Plane plot",
                     "The epochs to the tolerance for each σ and τ. With several blocks, τ is that of the largest. "
                     "Auto sets both itself, so Block stands in for it.",
                     &Views::planeZoom}},
                   "Click a cell to solve with its steps.", "steps") {
    connect(panes()[0], &PlotView::cellClicked, this, [this](int cell) {
      const StepPlane& plane = *results<StepPlane>();
      this->workspace().adoptSettings(plane.settingsAt(cell % plane.side(), cell / plane.side()));
    });
  }

 private:
  Best best(const StepPlane& plane) const override {
    const StepPlane::Cell* cell = plane.best();
    return cell != nullptr ? Best({plane.settingsAt(cell->column, cell->row), {}}) : std::nullopt;
  }
};

class WidthPage final : public TuningPage<WidthSweep> {
 public:
  explicit WidthPage(Workspace& workspace)
      : TuningPage(
            workspace,
            {{"Width plot", "Block with each width and its suggested steps. Width 1 is Coordinate.", &Views::widthZoom},
             {"Width time plot", "The solver's time for the same runs.", &Views::widthTimeZoom}},
            "Click a point to solve with its width.", "width") {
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

// It is followed while the views ask for it, and again whenever the model changes.
class PathPage final : public StudyPage {
 public:
  explicit PathPage(Workspace& workspace)
      : StudyPage(workspace, RegularizationPath(),
                  {{"Path plot", "The largest entries of the optimum, for each value of λ or δ.", &Views::pathZoom}},
                  "Each line is an entry of the optimum.") {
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
    wanted ? workspace().startStudy(StudyKind::Path) : workspace().closeStudy(StudyKind::Path);
  }

  std::optional<ModelOptions> followed_;  ///< without the parameter itself
};

class DrawsPage final : public StudyPage {
 public:
  explicit DrawsPage(Workspace& workspace)
      : StudyPage(workspace, ManyDraws(),
                  {{"Draws plot", "The kept runs, or else all that are shown, repeated with other seeds.",
                    &Views::drawsZoom}},
                  "Bands and ranges hold the middle half of the draws.") {
    table_->setHorizontalHeaderLabels({"Run", "Solved", "Epochs", "Time, ms"});
    describe(table_, "Draws table", "The median over the draws, and the range of their middle half.");
    table_->verticalHeader()->hide();
    table_->verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 4);
    table_->horizontalHeader()->setSectionResizeMode(QHeaderView::ResizeToContents);
    table_->horizontalHeader()->setSectionResizeMode(0, QHeaderView::Stretch);
    table_->setEditTriggers(QAbstractItemView::NoEditTriggers);
    table_->setTabKeyNavigation(false);
    table_->setFrameShape(QFrame::NoFrame);
    table_->setShowGrid(false);
    column().insertWidget(1, table_);
    measure_->addItems({"Signal error", "Feasibility gap", "Gap of the average"});
    describe(measure_, "Measure of the draws",
             "What the plot shows. The gaps come with the rates that the paper proves.");
    row().addWidget(measure_);
    connect(measure_, &QComboBox::activated, this, [this](int index) {
      Views views = this->workspace().views();
      views.drawsCurve = {index == 0 ? Quantity::SignalError : Quantity::FeasibilityGap, index == 2};
      views.drawsZoom = {};
      this->workspace().setViews(views);
    });
  }

 private:
  void showResults(const Study& study) override {
    const auto& draws = static_cast<const ManyDraws&>(study);
    const Curve curve = workspace().views().drawsCurve;
    measure_->setCurrentIndex(curve.ofAverage ? 2 : panes()[0]->plot().y.label == measure_->itemText(0) ? 0 : 1);
    table_->setRowCount(static_cast<int>(draws.entrants.size()));
    table_->setFixedHeight(table_->horizontalHeader()->sizeHint().height() +
                           std::min(table_->rowCount(), 5) * table_->verticalHeader()->defaultSectionSize());
    const auto spread = [](const Quartiles& of, double unit) {
      const auto text = [unit](double value) {
        return unit * value < 10 ? numberText(unit * value, 2) : QString::number(std::llround(unit * value));
      };
      return std::isnan(of.median) ? QString()
                                   : QString("%1 (%2–%3)").arg(text(of.median), text(of.lower), text(of.upper));
    };
    for (int i = 0; i < table_->rowCount(); ++i) {
      const ManyDraws::Summary summary = draws.summary(i);
      for (int j = 0; const QString& text :
                      {toQString(draws.entrants[i].name), QString("%1 of %2").arg(summary.solved).arg(summary.trials),
                       spread(summary.epochs, 1), spread(summary.seconds, 1000)})
        table_->setItem(i, j++, new QTableWidgetItem(text));
    }
  }

  QTableWidget* table_ = new QTableWidget(0, 4);
  QComboBox* measure_ = new QComboBox;
};

class PhasePage final : public StudyPage {
 public:
  explicit PhasePage(Workspace& workspace)
      : StudyPage(
            workspace, PhaseTransition(),
            {{"Phase plot", "The share of random signals that basis pursuit recovers exactly.", &Views::phaseZoom}},
            "Bright cells are recovered. Click one to open its problem.") {
    connect(panes()[0], &PlotView::cellClicked, this, [this](int cell) {
      const PhaseTransition& phase = *results<PhaseTransition>();
      emit this->workspace().loadRequested(phase.problemAt(cell % phase.grid, cell / phase.grid));
    });
  }
};

class GeometryPage final : public StudyPage {
 public:
  explicit GeometryPage(Workspace& workspace)
      : StudyPage(workspace, Geometry(),
                  {{"Geometry plot",
                    "A problem small enough to draw. Coordinate moves along one axis at a time, and PDA along all.",
                    &Views::geometryZoom}},
                  "Drag the blue dots to move the line, or σ to change the paths.") {
    sigma_->setScale("σ", 0.03, 30);
    describe(sigma_, "σ of the geometry",
             "A small σ creeps toward the line from zero. A large one jumps to it, and then slides along it.");
    describe(turn_, "Turn", "Turns the picture about x₃.");
    turn_->setRange(-180, 180);
    row().insertWidget(row().count() - 1, sigma_, 3);
    row().insertWidget(row().count() - 1, turnCaption_);
    row().insertWidget(row().count() - 1, turn_, 2);
    connect(sigma_, &QSlider::valueChanged, this,
            [this] { change([this](Geometry& geometry) { geometry.sigmaRatio = sigma_->ratio(); }); });
    connect(turn_, &QSlider::valueChanged, this,
            [this](int degrees) { change([degrees](Geometry& geometry) { geometry.turn = degrees; }); });
    connect(panes()[0], &PlotView::handleDragged, this, [this](int series, QPointF place) {
      const Zoom view = panes()[0]->limits();
      place = {std::clamp(place.x(), view.x.low, view.x.high), std::clamp(place.y(), view.y.low, view.y.high)};
      change([&](Geometry& geometry) {
        Geometry::Point& point = series + 1 == std::ssize(panes()[0]->plot().series) ? geometry.second : geometry.first;
        point = movedTo(geometry, point, place);
      });
    });
  }

 private:
  void change(const std::function<void(Geometry&)>& edit) {
    rerun([&](Study& study) { edit(static_cast<Geometry&>(study)); });
  }

  void showResults(const Study& study) override {
    const auto& geometry = static_cast<const Geometry&>(study);
    sigma_->showRatio(geometry.sigmaRatio);
    const QSignalBlocker quiet(turn_);
    turn_->setValue(qRound(geometry.turn));
    turn_->setVisible(geometry.unknowns == 3);
    turnCaption_->setVisible(geometry.unknowns == 3);
  }

  RatioSlider* sigma_ = new RatioSlider;
  QLabel* turnCaption_ = new QLabel("Turn");
  QSlider* turn_ = new QSlider(Qt::Horizontal);
};

}  // namespace

std::vector<StudyPage*> makeStudyPages(Workspace& workspace) {
  return {new SweepPage(workspace), new PathPage(workspace),    new PlanePage(workspace),
          new WidthPage(workspace), new DrawsPage(workspace),   new ValidationPage(workspace),
          new PhasePage(workspace), new GeometryPage(workspace)};
}

}  // namespace pdscope

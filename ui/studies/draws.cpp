#include "core/studies/draws.h"

#include "ui/figures/rate_guide.h"
#include "ui/panels/study_page.h"
#include "ui/plots/colors.h"
#include "ui/studies/saving.h"
#include "ui/studies/summary_table.h"
#include "ui/widgets/form.h"

namespace pdscope {
namespace json {

template <>
struct Fields<ManyDraws::Entrant> {
  static void visit(auto& entrant, auto field) {
    field("name", entrant.name);
    field("settings", entrant.settings);
    field("color", entrant.color);
  }
};

template <>
struct Fields<ManyDraws::Trial> {
  static void visit(auto& trial, auto field) {
    field("draw", trial.draw);
    field("entrant", trial.entrant);
    field("outcome", trial.outcome);
    field("signal_error", trial.signalError);
    field("passes", trial.passes);
    field("gap", trial.gap);
    field("gap_of_average", trial.gapOfAverage);
  }
};

template <>
struct Fields<ManyDraws> {
  static void visit(auto& draws, auto field) {
    field("entrants", draws.entrants);
    field("generator", draws.generator);
    field("trials", draws.trials);
  }
};

}  // namespace json

namespace {

Plot drawsPlot(const ManyDraws& draws, Curve curve) {
  using Trial = ManyDraws::Trial;
  const bool hasTruth = draws.trials.empty() || !std::isnan(draws.trials[0].signalError[0]);
  const bool showsError = curve.quantity == Quantity::SignalError && hasTruth;
  const ManyDraws::Measure measure = showsError        ? &Trial::signalError
                                     : curve.ofAverage ? &Trial::gapOfAverage
                                                       : &Trial::gap;
  Plot plot;
  plot.title = QString("Median of %1 draws").arg(draws.count);
  const bool byPasses = draws.needsPasses();
  plot.x = {.label = byPasses ? "Passes" : "Epoch", .logarithmic = true};
  plot.y = {.label = showsError        ? "Signal error"
                     : curve.ofAverage ? "Feasibility gap of s"
                                       : "Feasibility gap",
            .logarithmic = true};
  plot.placeholder = "No run has ended yet";
  std::vector<Series> bands;
  for (Index i = 0; const ManyDraws::Entrant& entrant : draws.entrants) {
    const std::vector<Quartiles> band = draws.band(i, measure);
    const Indices epochs = ManyDraws::recordedEpochs(std::ssize(band));
    std::vector<double> places(epochs.begin(), epochs.end());
    if (byPasses) std::ranges::transform(draws.band(i, &Trial::passes), places.begin(), &Quartiles::median);
    ++i;
    std::vector<double> medians;
    QPolygonF outline;
    for (std::size_t k = 0; k < band.size(); ++k) {
      medians.push_back(band[k].median);
      outline.prepend({places[k], band[k].lower});
      outline.append({places[k], band[k].upper});
    }
    const QColor color = QColor::fromRgb(static_cast<QRgb>(entrant.color));
    plot.series.push_back({toQString(entrant.name), color, Series::Style::Line, samplesOf(std::move(places)),
                           samplesOf(std::move(medians))});
    plot.series.back().explanation = "The median over the draws. The band holds their middle half.";
    bands.push_back(
        {.name = {}, .color = color, .style = Series::Style::Area, .x = nullptr, .y = nullptr, .paths = {outline}});
  }
  if (!showsError && !byPasses) addRateGuide(plot, curve.ofAverage);
  plot.series.insert(plot.series.end(), bands.begin(), bands.end());
  return plot;
}

std::unique_ptr<Study> drawsOf(const LoadedProblem& loaded, const Settings& /*settings*/, std::span<const Run> runs) {
  auto study = std::make_unique<ManyDraws>();
  const bool anyKept = std::ranges::any_of(runs, [](const Run& run) { return run.look.kept && !run.isOverlay(); });
  for (const Run& run : runs) {
    if (!run.isOverlay() && (anyKept ? run.look.kept : run.look.visible))
      study->entrants.push_back({run.labelAmong(runs).toStdString(), run.settings, run.look.color.rgb() & RGB_MASK});
  }
  if (study->entrants.empty()) throw InputError("there is no run to repeat. Solve the problem first");
  if (const auto* spec = std::get_if<GeneratorSpec>(&loaded.origin)) study->generator = *spec;
  return study;
}

class DrawsPage final : public StudyPage {
 public:
  explicit DrawsPage(Workspace& workspace) : StudyPage(workspace, ManyDraws()) {
    column().insertWidget(1, table_);
    measure_->addItems({"Signal error", "Feasibility gap", "Gap of the average"});
    describe(measure_, "Measure of the draws",
             "What the plot shows. The gaps come with the rates that the paper proves.");
    row().addWidget(measure_);
    connect(&workspace, &Workspace::viewsChanged, this, &DrawsPage::refresh);
    connect(measure_, &QComboBox::activated, this, [this](int index) {
      Views views = this->workspace().views();
      views.drawsCurve = {index == 0 ? Quantity::SignalError : Quantity::FeasibilityGap, index == 2};
      views.zooms.erase("draws_zoom");
      this->workspace().setViews(views);
    });
  }

 private:
  void showResults(const Study& study) override {
    const auto& draws = static_cast<const ManyDraws&>(study);
    const Curve curve = workspace().views().drawsCurve;
    measure_->setCurrentIndex(curve.ofAverage ? 2 : panes()[0]->plot().y.label == measure_->itemText(0) ? 0 : 1);
    const bool byPasses = draws.needsPasses();
    table_->horizontalHeaderItem(2)->setText(byPasses ? "Passes" : "Epochs");
    const auto spread = [](const Quartiles& of, double unit) {
      const auto text = [unit](double value) {
        return unit * value < 10 ? numberText(unit * value, 2) : QString::number(std::llround(unit * value));
      };
      return std::isnan(of.median) ? QString()
                                   : QString("%1 (%2–%3)").arg(text(of.median), text(of.lower), text(of.upper));
    };
    QList<QStringList> rows;
    for (const ManyDraws::Entrant& entrant : draws.entrants) {
      const ManyDraws::Summary summary = draws.summary(rows.size());
      rows.append({toQString(entrant.name), QString("%1 of %2").arg(summary.solved).arg(summary.trials),
                   spread(byPasses ? summary.passes : summary.epochs, 1), spread(summary.seconds, 1000)});
    }
    table_->showRows(rows, 7);
  }

  SummaryTable* table_ =
      new SummaryTable("Draws table", "The median over the draws, and the range of their middle half.",
                       {"Run", "Solved", "Epochs", "Time, ms"});
  QComboBox* measure_ = new QComboBox;
};

}  // namespace

StudyEntry drawsStudy() {
  return {
      .kind = ManyDraws::kKind,
      .command = "Many &Draws",
      .explanation = "Repeat the kept runs, or else all that are shown, with other seeds",
      .make = drawsOf,
      .plots = [](const Study& study, const StudyContext& context) -> std::vector<Plot> {
        return {drawsPlot(static_cast<const ManyDraws&>(study), context.drawsCurve)};
      },
      .panes = {{"Draws plot", "The kept runs, or else all that are shown, repeated with other seeds.", "draws_zoom"}},
      .hint = "Bands and ranges hold the middle half of the draws.",
      .page = newPage<DrawsPage>,
      .saving = savedUnder<ManyDraws>("draws")};
}

}  // namespace pdscope

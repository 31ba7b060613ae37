#include "ui/panels/sweep_panel.h"

#include <QLabel>
#include <QToolButton>

#include "ui/figures/sweep_plot.h"
#include "ui/widgets/form.h"
#include "ui/widgets/theme.h"

namespace pdscope {

SweepPanel::SweepPanel(Workspace& workspace)
    : workspace_(workspace),
      plot_(new PlotPane(workspace, "Sweep plot",
                         QString("One run for each σ, of %1 epochs at most. Click a point to use its σ.")
                             .arg(SigmaSweep::kPreviewEpochs),
                         &Views::sweepZoom)),
      first_(new NumberField({.least = -600, .most = 600})),
      last_(new NumberField({.least = -600, .most = 600})),
      best_(new QPushButton) {
  auto* close = new QToolButton;
  close->setIcon(themedIcon("close"));
  close->setAutoRaise(true);
  describe(close, "Close the sweep", "Stop the sweep, and forget it.");
  describe(best_, "Use the best σ", "Solve with the σ that did best. A click on any point uses that one.");
  describe(first_, "First exponent",
           "The sweep tries every j from this one; a larger j is a smaller σ. Enter sweeps again.");
  describe(last_, "Last exponent",
           "The sweep tries every j up to this one; a larger j is a smaller σ. Enter sweeps again.");

  auto* row = new QHBoxLayout;
  row->setContentsMargins(8, 0, 2, 0);
  row->setSpacing(6);
  for (NumberField* field : {first_, last_}) {
    field->setFixedWidth(fontMetrics().horizontalAdvance("−88") + 16);
    row->addWidget(new QLabel(field == first_ ? "j from" : "to"));
    row->addWidget(field);
    connect(field, &NumberField::entered, this, [this] {
      workspace_.startSweep(ExponentRange{first_->value().value_or(0), last_->value().value_or(0)});
    });
  }
  row->addStretch();
  row->addWidget(best_);
  row->addWidget(close);
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins({});
  column->setSpacing(0);
  column->addWidget(plot_, 1);
  column->addLayout(row);

  connect(plot_, &PlotView::pointClicked, this, [this](int /*series*/, int index) {
    if (const SigmaSweep* sweep = workspace_.sweep()) adopt(sweep->points[index].exponent);
  });
  connect(best_, &QPushButton::clicked, this, [this] {
    if (const SigmaSweep* sweep = workspace_.sweep()) adopt(bestExponent(sweep->points));
  });
  connect(close, &QToolButton::clicked, &workspace, &Workspace::closeStudy);
  connect(&workspace, &Workspace::studyChanged, this, &SweepPanel::refresh);
  connect(&workspace, &Workspace::settingsChanged, this, &SweepPanel::refresh);
  hide();
}

void SweepPanel::adopt(std::optional<double> exponent) {
  if (const SigmaSweep* sweep = workspace_.sweep(); sweep != nullptr && exponent)
    workspace_.adoptSettings(sweep->settingsAt(*exponent));
}

void SweepPanel::refresh() {
  const SigmaSweep* sweep = workspace_.sweep();
  setVisible(sweep != nullptr);
  if (sweep == nullptr) return;
  const SolverOptions& options = workspace_.settings().solver;
  const auto& scale = workspace_.stepScale();
  const bool comparable =
      options.method == sweep->settings.solver.method && options.blockWidth == sweep->settings.solver.blockWidth;
  Plot plot = sweepPlot(*sweep, comparable && scale ? scale->sigma(options.steps) : kNaN);
  if (workspace_.study().running()) {
    plot.title += QString(": %1 of %2").arg(sweep->solvesDone()).arg(sweep->solvesPlanned());
  }
  plot_->setPlot(std::move(plot));
  // A new point must not overwrite a range that is being typed.
  if (!first_->hasFocus() && !last_->hasFocus()) {
    first_->setValue(sweep->range.first);
    last_->setValue(sweep->range.last);
  }
  const std::optional<double> best = bestExponent(sweep->points);
  best_->setEnabled(best.has_value());
  best_->setText(best ? "Use the best, j = " + numberText(*best) : "None is solved");
}

}  // namespace pdscope

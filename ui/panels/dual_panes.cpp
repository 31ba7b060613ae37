#include "ui/panels/dual_panes.h"

#include "ui/figures/dual_plots.h"
#include "ui/figures/reconstruction.h"

namespace pdscope {

DualPanes::DualPanes(Workspace& workspace, QWidget& parent)
    : QObject(&parent),
      workspace_(workspace),
      dual_(new PlotPane(workspace, kDualPane,
                         "−Aᵀy for every entry of x. An entry stays zero until its dot reaches the bound, so a run "
                         "stalls while a missing one creeps there.",
                         kDualZoom, kReconstructionZoom)),
      support_(new PlotPane(workspace, kSupportPane,
                            "A row for each entry, drawn over the epochs in which it is not zero. The largest true "
                            "entries are at the bottom.",
                            kSupportZoom)) {
  dual_->hide();
  support_->hide();
  connect(&workspace, &Workspace::viewsChanged, this, &DualPanes::refresh);
  connect(&workspace.runs(), &RunList::changed, this, &DualPanes::refresh);
  connect(&jobs_, &Jobs::collected, this, &DualPanes::refresh);
}

bool DualPanes::applies() const {
  const Run* run = workspace_.runs().current();
  return workspace_.canSolve() && (run == nullptr || !run->isOverlay()) &&
         workspace_.loaded()->hasDualView(run != nullptr ? run->settings : workspace_.settings());
}

void DualPanes::refresh() {
  const bool shown = workspace_.views().dual && applies();
  for (PlotPane* pane : {dual_, support_}) pane->setVisible(shown);
  const Run* run = workspace_.runs().current();
  if (!shown || run == nullptr || !run->state.newest) {
    for (PlotPane* pane : {dual_, support_}) {
      if (std::get<0>(requested_)) pane->setPlot({});
    }
    requested_ = {};
    return;
  }
  const auto snapshot = snapshotAt(run->state, workspace_.views().epoch);
  const std::tuple wanted(snapshot, run->state.newest, run->look.color);
  if (!jobs_.idle() || std::exchange(requested_, wanted) == wanted) return;
  const auto draw = [this, loaded = workspace_.shared(), copy = *run, snapshot](Job& job) {
    job.publish([this, loaded, dual = dualPlot(*loaded, copy, *snapshot),
                 support = supportPlot(*loaded, copy, *snapshot)]() mutable {
      if (loaded.get() != workspace_.loaded()) return;
      dual.xRange = loaded->presenter->pictureAs(workspace_.views().reconstruction, nullptr, 0).plot.xRange;
      dual_->setPlot(std::move(dual));
      support_->setPlot(std::move(support));
    });
  };
  jobs_.start(draw, [this](const QString& message) { emit workspace_.failed(message); });
}

}  // namespace pdscope

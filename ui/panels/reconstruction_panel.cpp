#include "ui/panels/reconstruction_panel.h"

#include "ui/figures/reconstruction.h"
#include "ui/widgets/form.h"
#include "ui/widgets/play_button.h"
#include "ui/widgets/splitter.h"

namespace pdscope {

ReconstructionPanel::ReconstructionPanel(Workspace& workspace)
    : workspace_(workspace),
      plot_(new PlotPane(workspace, kReconstructionPane,
                         "The signal of the run that is selected in the table, over the true one where that is known.",
                         kReconstructionZoom, kDualZoom)),
      aside_(new PlotPane(workspace, kSidePane, "More on the same iterate.", kSpectrumZoom)),
      dual_(new DualPanes(workspace, *this)),
      plots_(splitterOf(
          Qt::Horizontal, {},
          {{splitterOf(Qt::Vertical, {}, {{plot_, 1}, {dual_->dual(), 1}}), 3}, {aside_, 1}, {dual_->support(), 2}})),
      scrubber_(new QSlider(Qt::Horizontal)),
      frames_(new QSlider(Qt::Horizontal)),
      replay_(new PlayButton("Replay the run", *scrubber_, 15)),
      playFrames_(new PlayButton("Play the frames", *frames_, 25)),
      frame_(new QLabel),
      epoch_(new QLabel),
      tally_(new QLabel) {
  describe(scrubber_, "Epoch scrubber", "Replays the run. At the right end it follows the newest epoch.");
  describe(frames_, "Frame", "Which frame of a video, or which right-hand side, is shown.");
  describe(view_, "Reconstruction view", "The entries around the true support, all entries of x, or the waveform Φx.");
  describe(showDual_, "Show the dual",
           "Why a run stalls, and why its end is optimal: −Aᵀy between its bounds, and the support over time.");
  connect(showDual_, &QCheckBox::clicked, this, [this](bool on) {
    Views views = workspace_.views();
    views.dual = on;
    workspace_.setViews(views);
  });
  view_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
  view_->hide();
  epoch_->setObjectName("Epoch shown");
  scrubber_->setMinimumWidth(3 * fontMetrics().height());
  tally_->setObjectName("Tally");
  tally_->setToolTip(
      tooltipOf("For a sparse x. Found: not zero in x and in the truth. Missed: in the truth only. Spurious: in x "
                "only, however small."));
  // Wide enough for most texts, so that the scrubber does not move during a drag.
  epoch_->setMinimumWidth(fontMetrics().horizontalAdvance("Epoch 8,888"));
  tally_->setMinimumWidth(1);
  tally_->setAlignment(Qt::AlignRight | Qt::AlignVCenter);

  auto* row = new QHBoxLayout;
  row->setContentsMargins(8, 0, 6, 0);
  row->setSpacing(8);
  row->addWidget(view_);
  row->addWidget(showDual_);
  row->addWidget(replay_);
  row->addWidget(epoch_);
  row->addWidget(scrubber_, 1);
  row->addWidget(playFrames_);
  row->addWidget(frame_);
  row->addWidget(frames_, 2);
  row->addWidget(tally_);
  row->addStrut(QComboBox().sizeHint().height());
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins({});
  column->setSpacing(0);
  column->addWidget(plots_, 1);
  column->addLayout(row);

  connect(scrubber_, &QSlider::valueChanged, this, &ReconstructionPanel::scrubTo);
  connect(frames_, &QSlider::valueChanged, this, [this](int frame) {
    Views views = workspace_.views();
    views.frame = frame;
    workspace_.setViews(views);
  });
  connect(scrubber_, &QSlider::sliderReleased, this, &ReconstructionPanel::refresh);
  connect(&workspace, &Workspace::problemChanged, this, [this] {
    shown_.reset();
    tally_->setMinimumWidth(1);
    view_->clear();
    view_->addItems(workspace_.loaded()->presenter->viewNames());
    view_->setVisible(view_->count() > 1);
  });
  connect(view_, &QComboBox::activated, this, [this](int view) {
    Views views = workspace_.views();
    views.reconstruction = view;
    views.zooms.erase(kReconstructionZoom);
    workspace_.setViews(views);
  });
  connect(&workspace, &Workspace::viewsChanged, this, &ReconstructionPanel::refresh);
  connect(&workspace.runs(), &RunList::changed, this, &ReconstructionPanel::refresh);
  refresh();
}

std::vector<const PlotPane*> ReconstructionPanel::dualPanes() const {
  if (dual_->dual()->isHidden()) return {};
  return {dual_->dual(), dual_->support()};
}

void ReconstructionPanel::scrubTo(int place) {
  const Run* run = workspace_.runs().current();
  Views views = workspace_.views();
  views.epoch.reset();
  if (run != nullptr && place < scrubber_->maximum() && place < std::ssize(run->state.replay.frames())) {
    views.epoch = run->state.replay.frames()[place]->epoch;
  }
  workspace_.setViews(views);
}

void ReconstructionPanel::showFrameSlider() {
  const Presenter::Frames frames =
      workspace_.loaded() == nullptr ? Presenter::Frames() : workspace_.loaded()->presenter->frames();
  const int count = static_cast<int>(frames.count);
  const QSignalBlocker quiet(frames_);
  frames_->setRange(0, std::max(count - 1, 0));
  frames_->setValue(static_cast<int>(std::min<Index>(workspace_.views().frame, count)));
  frame_->setText(QString("%1 %2").arg(frames.noun).arg(frames_->value() + 1));
  // As wide as the last one's name, so that the slider stays still.
  frame_->setMinimumWidth(fontMetrics().horizontalAdvance(QString("%1 %2").arg(frames.noun).arg(count)) + 2);
  for (QWidget* part : std::initializer_list<QWidget*>{frames_, frame_, playFrames_}) part->setVisible(count > 1);
}

void ReconstructionPanel::refresh() {
  showFrameSlider();
  showDual_->setVisible(dual_->applies());
  showDual_->setChecked(workspace_.views().dual);
  const Run* run = workspace_.runs().current();
  Shown now;
  int last = 0;  // the place of the newest iterate, after the frames that come before it
  int place = 0;
  if (run != nullptr && run->state.newest) {
    const RunState& state = run->state;
    now = {snapshotAt(state, workspace_.views().epoch), run->labelAmong(workspace_.runs().all()), run->look.color};
    last = static_cast<int>(state.replay.countUpTo(state.report.epochs - 1));
    place = now.snapshot == state.newest ? last : static_cast<int>(state.replay.countUpTo(now.snapshot->epoch) - 1);
  }
  if (!scrubber_->isSliderDown()) {
    const QSignalBlocker quiet(scrubber_);
    // With nothing to replay, the handle rests at the newest end.
    scrubber_->setRange(last == 0 && now.snapshot && now.snapshot->epoch > 0 ? -1 : 0, last);
    scrubber_->setValue(place);
    scrubber_->setEnabled(last > 0);
    replay_->setEnabled(last > 0);
  }
  now.frame = frames_->value();
  now.view = workspace_.views().reconstruction < view_->count() ? workspace_.views().reconstruction : 0;
  view_->setCurrentIndex(static_cast<int>(now.view));
  if (std::exchange(shown_, now) == now) return;
  Reconstruction picture =
      reconstructionOf(workspace_.loaded(), run, now.label, now.snapshot.get(), now.frame, now.view);
  aside_->setVisible(picture.aside.has_value());
  if (std::exchange(asideShare_, picture.asideShare) != picture.asideShare)
    plots_->setSizes({3000, 1000 * asideShare_, 2000});
  aside_->setPlot(picture.aside.value_or(Plot()));
  plot_->setPlot(std::move(picture.plot));
  tally_->setText(picture.tally);
  // It only grows within one problem, so that the scrubber stays still.
  tally_->setMinimumWidth(std::min(std::max(tally_->minimumWidth(), tally_->sizeHint().width()), width() / 2));
  epoch_->setText(now.snapshot ? "Epoch " + toQString(withThousands(now.snapshot->epoch)) : "Epoch");
}

}  // namespace pdscope

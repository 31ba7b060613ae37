#pragma once

#include <QCheckBox>
#include <QComboBox>
#include <QHBoxLayout>
#include <QLabel>
#include <QSlider>
#include <QSplitter>

#include "ui/panels/dual_panes.h"
#include "ui/panels/plot_pane.h"

namespace pdscope {

/// The current run's signal, over a scrubber that replays its epochs.
class ReconstructionPanel : public QWidget {
 public:
  explicit ReconstructionPanel(Workspace& workspace);

  const PlotPane* pane() const { return plot_; }
  /// The plot beside it, where the model has one; otherwise null.
  const PlotPane* aside() const { return aside_->isHidden() ? nullptr : aside_; }

  /// Empty while the dual view is not shown.
  std::vector<const PlotPane*> dualPanes() const;

 private:
  void scrubTo(int place);
  void showFrameSlider();
  void refresh();

  /// All that the picture depends on. While it stays the same, nothing is drawn anew.
  struct Shown {
    std::shared_ptr<const Snapshot> snapshot = nullptr;
    QString label = {};
    QColor color = {};
    Index frame = 0;
    Index view = 0;

    bool operator==(const Shown&) const = default;
  };

  Workspace& workspace_;

  PlotPane* plot_;
  PlotPane* aside_;
  DualPanes* dual_;
  QSplitter* plots_;
  int asideShare_ = 1;
  QComboBox* view_ = new QComboBox;
  QCheckBox* showDual_ = new QCheckBox("Dual");
  QSlider* scrubber_;
  QSlider* frames_;
  QWidget* replay_;
  QWidget* playFrames_;
  QLabel* frame_;
  QLabel* epoch_;
  QLabel* tally_;
  std::optional<Shown> shown_;
};

}  // namespace pdscope

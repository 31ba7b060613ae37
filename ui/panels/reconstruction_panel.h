#pragma once

#include <QLabel>
#include <QSlider>

#include "ui/panels/plot_pane.h"

namespace pdscope {

/// The current run's signal, over a scrubber that replays its epochs.
class ReconstructionPanel : public QWidget {
 public:
  explicit ReconstructionPanel(Workspace& workspace);

  FigurePanel panel() const { return plot_->panel(); }

 private:
  void scrubTo(int place);
  void refresh();

  /// All that the picture depends on. While it stays the same, nothing is drawn anew.
  struct Shown {
    std::shared_ptr<const Snapshot> snapshot = nullptr;
    QString label = {};
    QColor color = {};

    bool operator==(const Shown&) const = default;
  };

  Workspace& workspace_;
  PlotPane* plot_;
  QSlider* scrubber_;
  QLabel* epoch_;
  QLabel* tally_;
  std::optional<Shown> shown_;
};

}  // namespace pdscope

#pragma once

#include <QComboBox>
#include <QHBoxLayout>
#include <QLabel>
#include <QSlider>

#include "ui/panels/plot_pane.h"

namespace pdscope {

/// The current run's signal, over a scrubber that replays its epochs.
class ReconstructionPanel : public QWidget {
 public:
  explicit ReconstructionPanel(Workspace& workspace);

  FigurePanel panel() const { return plot_->panel(); }
  /// The plot beside it, where the model has one.
  std::optional<FigurePanel> aside() const {
    return aside_->isHidden() ? std::nullopt : std::optional(aside_->panel());
  }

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
  QHBoxLayout* plots_ = new QHBoxLayout;
  PlotPane* plot_;
  PlotPane* aside_;
  QComboBox* view_ = new QComboBox;
  QSlider* scrubber_;
  QSlider* frames_;
  QLabel* frame_;
  QLabel* epoch_;
  QLabel* tally_;
  std::optional<Shown> shown_;
};

}  // namespace pdscope

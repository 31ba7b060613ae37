#pragma once

#include <QButtonGroup>
#include <QMenu>
#include <QPushButton>
#include <QToolButton>

#include "core/algorithms/step_sizes.h"
#include "ui/panels/settings_panel.h"
#include "ui/widgets/note_label.h"
#include "ui/widgets/ratio_slider.h"

namespace pdscope {

/// The method, its blocks and its step sizes.
class MethodPanel final : public SettingsPanel {
 public:
  explicit MethodPanel(Workspace& workspace);

  /// The keys for σ, and "How it works".
  void addCommands(QMenu& menu);
  /// A row that stands under the plots in a presentation. The caller owns it.
  QWidget* makeStrip();
  /// Moves the methods' buttons and the σ slider to that row, or back.
  void present(bool on, const QFont& large);

 private:
  QLayout* makeMethodButtons();
  QMenu* makeRivalsMenu();
  void choose(Method method);
  void confirmSlow(const Settings& wanted, const QString& estimate);
  void bindControls();
  /// Of the selected run while it tunes σ; otherwise nothing.
  std::optional<double> adaptedSigma() const;
  void showSettings() override;
  void showSteps(const StepScale& scale);

  QButtonGroup* methods_;
  QWidget* buttons_ = new QWidget;
  QHBoxLayout* buttonsPlace_ = new QHBoxLayout;
  QHBoxLayout* sliderPlace_ = new QHBoxLayout;
  QWidget* strip_ = nullptr;
  QLabel* reading_ = new QLabel;
  QToolButton* rivals_ = new QToolButton;
  RatioSlider* slider_;
  NumberField* sigma_ = nullptr;
  NumberField* exponent_ = nullptr;
  NumberField* tau_ = nullptr;
  QPushButton* suggest_;
  NoteLabel* condition_;
  QPushButton* tuneBlock_;
};

}  // namespace pdscope

#pragma once

#include <QPushButton>
#include <QSlider>

#include "core/studies/cross_validation.h"
#include "ui/panels/study_page.h"

namespace pdscope {

/// The tab of a regression. It keeps the cross-validation in step with the settings, and fills in the α that they
/// leave to the rule.
class ValidationPage final : public StudyPage {
 public:
  explicit ValidationPage(Workspace& workspace);

 protected:
  void resizeEvent(QResizeEvent* event) override;

 private:
  void layOutPlots();
  void addControls();
  void follow();
  void chooseAlpha(double alpha);
  void showResults(const Study& study) override;

  NoteLabel* summary_ = new NoteLabel("Model summary");
  NoteLabel* warnings_ = new NoteLabel("Model warnings");
  QSlider* slider_ = new QSlider(Qt::Horizontal);
  std::array<QPushButton*, kNames<AlphaRule>.size()> rules_{};
  std::optional<CrossValidation> followed_;  ///< without results
  int gesture_ = 1 << 20;                    ///< apart from those of the other sliders
};

}  // namespace pdscope

#pragma once

#include <QComboBox>
#include <QElapsedTimer>
#include <QPushButton>
#include <QSlider>
#include <QToolButton>

#include "ui/panels/matrix_fields.h"
#include "ui/session/workspace.h"
#include "ui/widgets/form.h"
#include "ui/widgets/note_label.h"
#include "ui/widgets/number_field.h"

namespace pdscope {

/// The paper's problems with their parameters, and what was opened instead.
class ProblemPanel : public QWidget {
  Q_OBJECT

 public:
  explicit ProblemPanel(Workspace& workspace);

  /// Asks for what the fields say, unless that is impossible.
  void generate();
  /// Puts the workspace's problem back in the fields.
  void showProblem();

 signals:
  void openRequested();

 private:
  GeneratorSpec spec() const;
  void showSpec(const GeneratorSpec& spec);
  void review();
  void addMatrixFields(Form& form);
  void drag();
  QSlider* addSlider(Form& form, const QString& caption, NumberField* field, const std::function<double(int)>& valueAt);
  void showSliders(const GeneratorSpec& full);
  void followDrag();
  void takeNoiseLevel();

  Workspace& workspace_;
  GeneratorSpec shown_;  ///< for what has no field; it stays while the preset box names a file
  QComboBox* preset_;
  NumberField* rows_;
  NumberField* cols_;
  NumberField* nonzeros_;
  NumberField* rank_;
  QComboBox* noise_;
  NumberField* noiseLevel_;
  NumberField* seed_;
  QPushButton* generate_;
  NoteLabel* note_;
  MatrixFields* matrix_ = new MatrixFields;
  QToolButton* showsMatrix_ = new QToolButton;
  QSlider* rowsSlider_ = nullptr;
  QSlider* nonzerosSlider_ = nullptr;
  QSlider* noiseSlider_ = nullptr;
  int gesture_ = 1;
  int dragged_ = 0;  ///< the gesture in which a slider has moved since the last problem was asked for
  QElapsedTimer sinceRequest_;
};

}  // namespace pdscope

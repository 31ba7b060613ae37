#pragma once

#include <QComboBox>
#include <QPushButton>

#include "ui/session/workspace.h"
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
  void loadRequested(const pdscope::ProblemOrigin& origin);

 private:
  GeneratorSpec spec() const;
  void showSpec(const GeneratorSpec& spec);
  void review();

  Workspace& workspace_;
  ProblemKind kind_ = ProblemKind::Gaussian;  ///< stays while the preset box names a file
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
};

}  // namespace pdscope

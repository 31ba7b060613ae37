#pragma once

#include "ui/session/workspace.h"
#include "ui/widgets/note_label.h"
#include "ui/widgets/number_field.h"

namespace pdscope {

/// For a signal with gaps: the experiment that is made on it. Hidden for any other problem.
class SamplingPanel : public QWidget {
 public:
  explicit SamplingPanel(Workspace& workspace);

  void showProblem();

 private:
  const SignalSource* source() const;
  void request();

  Workspace& workspace_;

  NumberField* keep_;
  NumberField* noise_;
  NumberField* seed_;
  NoteLabel* note_ = new NoteLabel("About the samples");
};

}  // namespace pdscope

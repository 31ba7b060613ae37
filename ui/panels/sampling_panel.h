#pragma once

#include <QCheckBox>
#include <QPushButton>
#include <QSlider>

#include "ui/plots/plot_view.h"
#include "ui/session/workspace.h"
#include "ui/widgets/form.h"
#include "ui/widgets/note_label.h"
#include "ui/widgets/number_field.h"

namespace pdscope {

/// For a signal to restore: how it was measured, or the experiment that is made on it. Hidden for any other problem.
class SamplingPanel : public QWidget {
 public:
  /// Damage is painted on `canvas`.
  SamplingPanel(Workspace& workspace, PlotView& canvas);

  void showProblem();

 private:
  enum class Measured { Gaps, Blur, KSpace, Scan };
  using Change = std::function<void(SignalSource&)>;

  void addKindChoice();
  void addBlurFields();
  void addShareFields();
  void addScanFields();
  /// A field with a slider beside it. `shown` gives its value and the slider's range for a scan.
  struct Reading {
    double value;
    double least;
    double most;
  };
  void addScanSlider(const QString& caption, const QString& explanation, double step,
                     const std::function<Reading(const SignalSource&, const Measurement&)>& shown,
                     const std::function<void(SignalSource&, double)>& set,
                     const std::function<bool(const SignalSource&)>& applies);
  void addBrush();
  /// Shown only while the source passes the test.
  void showWhile(std::initializer_list<QWidget*> fields, const std::function<bool(const SignalSource&)>& test);
  NumberField* addNumber(Form::Side side, const QString& caption, const QString& name, const QString& explanation,
                         NumberField::Rules rules,
                         const std::function<void(SignalSource&, std::optional<double>)>& set);
  bool takesDamage(const SignalSource& source) const;
  void takeStroke(const QPolygonF& points);
  /// A change that comes while a problem is being made waits for it.
  void request(const Change& change, int gesture = 0);
  void sendPending();
  const SignalSource* source() const;

  Workspace& workspace_;
  PlotView& canvas_;
  Form* form_;
  QComboBox* kind_ = new QComboBox;
  QComboBox* shape_ = choiceOf<BlurShape>();
  QComboBox* pattern_ = choiceOf<SamplingPattern>();
  QCheckBox* blursFirst_ = new QCheckBox("Blur it first");
  QCheckBox* paints_ = new QCheckBox;
  QPushButton* clear_ = new QPushButton("Clear damage");
  QSlider* share_ = new QSlider(Qt::Horizontal);
  NumberField* blurSize_ = nullptr;
  NumberField* angle_ = nullptr;
  NumberField* keep_ = nullptr;
  NumberField* noise_ = nullptr;
  NumberField* seed_ = nullptr;
  NumberField* brush_ = new NumberField({.least = 1, .most = 1000});
  NoteLabel* note_ = new NoteLabel("About the samples");
  std::vector<std::pair<QWidget*, std::function<bool(const SignalSource&)>>> conditions_;
  std::vector<std::function<void(const SignalSource&, const Measurement&)>> showScan_;
  std::optional<SignalSource> asked_;  ///< the newest source, until its problem is there
  std::optional<int> pendingGesture_;
  int gesture_ = 1 << 20;  ///< apart from those of the other sliders
};

}  // namespace pdscope

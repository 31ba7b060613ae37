#pragma once

#include "ui/dialogs/import_page.h"
#include "ui/widgets/note_label.h"
#include "ui/widgets/number_field.h"

namespace pdscope {

/// Asks which array is a signal to restore, and how it was measured.
class SignalPage final : public ImportPage {
 public:
  SignalPage();

  bool isLikely() const override;
  const ListedArray* principal() const override { return chosen(signal_); }
  QString review() override;
  ProblemOrigin origin() const override;

 private:
  void addScanFields();
  void guess(const Dataset& dataset) override;

  QComboBox* signal_;
  QComboBox* layout_;
  QComboBox* mask_ = nullptr;
  QCheckBox* marksMissing_ = nullptr;
  QComboBox* truth_ = nullptr;
  NumberField* keep_;
  QCheckBox* denoises_ = nullptr;
  QCheckBox* declips_ = nullptr;
  QComboBox* kernel_ = nullptr;
  QComboBox* origin_;
  QCheckBox* fourier_ = nullptr;
  QComboBox* maps_ = nullptr;
  QCheckBox* radon_ = nullptr;
  QComboBox* angles_ = nullptr;
  NumberField* arc_ = new NumberField({.least = 1, .most = 3600, .mayBeEmpty = true});
  QLineEdit* fan_ = new QLineEdit;
  QComboBox* flat_ = nullptr;
  QComboBox* dark_ = nullptr;
  QCheckBox* intensities_ = nullptr;
  NoteLabel* whole_ = new NoteLabel("Gaps");
};

}  // namespace pdscope

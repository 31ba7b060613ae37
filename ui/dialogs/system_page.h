#pragma once

#include <QSpinBox>

#include "ui/dialogs/import_page.h"

namespace pdscope {

/// Asks which array is A, b, the truth and the weights.
class SystemPage final : public ImportPage {
 public:
  SystemPage();

  bool isLikely() const override { return chosen(a_) != nullptr && (chosen(b_) != nullptr || takesResponse()); }
  const ListedArray* principal() const override { return chosen(chosen(a_) != nullptr ? a_ : b_); }
  QString review() override;
  ProblemOrigin origin() const override;

 private:
  void guess(const Dataset& dataset) override;
  bool takesResponse() const;
  Index rightHandSides() const;
  QString mismatch() const;

  QComboBox* a_;
  QCheckBox* transpose_;
  QComboBox* b_;
  QSpinBox* column_ = new QSpinBox;
  QComboBox* response_ = new QComboBox;
  QComboBox* truth_ = nullptr;
  QComboBox* weights_ = nullptr;
  QCheckBox* centre_ = nullptr;
  QCheckBox* scale_ = nullptr;
  QCheckBox* drop_ = nullptr;
};

}  // namespace pdscope

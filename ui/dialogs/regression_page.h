#pragma once

#include <QLineEdit>

#include "ui/dialogs/import_page.h"

namespace pdscope {

/// Asks which column of a table, or which array, is to be predicted from the others.
class RegressionPage final : public ImportPage {
 public:
  RegressionPage();

  bool isLikely() const override { return !names_.empty(); }
  const ListedArray* principal() const override { return chosen(a_); }
  QString review() override;
  ProblemOrigin origin() const override;

 private:
  void guess(const Dataset& dataset) override;
  bool takesOffset() const {
    return takesColumns() && family_->currentIndex() == 1 + static_cast<int>(Family::Poisson);
  }
  bool takesColumns() const { return !names_.empty() && chosen(a_) == candidates().data() && chosen(b_) == nullptr; }

  QComboBox* a_;
  QComboBox* b_;
  QComboBox* response_ = new QComboBox;
  QComboBox* family_ = new QComboBox;
  QComboBox* weights_ = new QComboBox;
  QComboBox* folds_ = new QComboBox;
  QComboBox* offset_ = new QComboBox;
  QLineEdit* categories_ = new QLineEdit;
  QLineEdit* unpenalised_ = new QLineEdit;
  std::vector<std::string> names_;  ///< of the first file's columns, where that is a table with a header
};

/// The place of the column that is called like a response, and failing that of the last.
int likelyResponse(const QComboBox& names);

}  // namespace pdscope

#pragma once

#include <QComboBox>
#include <QDialog>

#include "core/models/regression/forecaster.h"

namespace pdscope {

/// Shows a model that `fit` or the window has saved. It is accepted when the user wants to predict new rows with it.
class SavedModelDialog : public QDialog {
 public:
  /// Throws an InputError for a damaged model.
  SavedModelDialog(const Dataset& saved, QWidget* parent);

  Forecaster model() const;

 private:
  Forecaster model_;
  QComboBox* family_ = nullptr;  ///< only for a model that does not say its family
};

}  // namespace pdscope

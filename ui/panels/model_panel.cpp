#include "ui/panels/model_panel.h"

#include "ui/panels/form.h"

namespace pdscope {

ModelPanel::ModelPanel(Workspace& workspace)
    : SettingsPanel(workspace),
      lambda_(new NumberField({.least = 1e-12, .most = 1e12, .mayBeEmpty = true})),
      svd_(new QComboBox) {
  svd_->addItems({"Usual", "Exact", "Random"});
  describe(
      lambda_, "λ",
      "The price of S. Raise it to move more of M into L, and lower it to move more into S. Empty for 1/√max(n₁, n₂).");
  describe(svd_, "SVD",
           "The randomized SVD finds only the values that matter. Usual is that for Auto, and the exact one for the "
           "paper's methods.");
  auto* form = new Form(this, "Least ‖L‖* + λ‖S‖₁ with L + S = M");
  form->addField(Form::kLeft, "Weight λ", lambda_);
  form->addField(Form::kRight, "SVD", svd_);
  bind(lambda_, &NumberField::edited, [this](Settings& settings) { settings.model.lambda = lambda_->value(); });
  bind(svd_, &QComboBox::activated, [this](Settings& settings) {
    const int index = svd_->currentIndex();
    settings.model.svd = index == 0 ? std::nullopt : std::optional(static_cast<SvdKind>(index - 1));
  });
  hide();
}

void ModelPanel::showSettings() {
  const RobustPca* split = workspace().subject() == nullptr ? nullptr : workspace().subject()->robustPca();
  setVisible(split != nullptr);
  if (split == nullptr) return;
  const ModelOptions& options = workspace().settings().model;
  lambda_->setValue(options.lambda);
  lambda_->setDefault(split->split().lambda);
  svd_->setCurrentIndex(options.svd ? 1 + static_cast<int>(*options.svd) : 0);
}

}  // namespace pdscope

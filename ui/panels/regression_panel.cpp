#include "ui/panels/regression_panel.h"

#include "core/models/regression/regression.h"

namespace pdscope {

RegressionPanel::RegressionPanel(Workspace& workspace) : SettingsPanel(workspace, "Model") {
  const auto leaveAlphaToTheRule = [](Settings& settings) { settings.model.alpha.reset(); };
  addNumber(Form::kLeft, "fit/alpha");
  addNumber(Form::kRight, "fit/l1_ratio", leaveAlphaToTheRule);
  dealsGroups_ = addSwitch(std::nullopt, "fit/deal_groups", leaveAlphaToTheRule);
  folds_ = addNumber(Form::kLeft, "fit/folds", leaveAlphaToTheRule);
  describe(deal_, "New folds", "Deal the rows into other folds. What changes much with them is not to be relied on.");
  form().addHalf(Form::kRight, deal_);
  bind(deal_, &QPushButton::clicked, [=](Settings& settings) {
    ++settings.solver.seed;
    leaveAlphaToTheRule(settings);
  });
  foldKind_ = addChoice(std::nullopt, "fit/fold_kind", leaveAlphaToTheRule);
  foldKind_->insertItem(0, "Auto", QString());
  const auto addExport = [&](Form::Side side, FitExport what, const QString& name, const QString& explanation) {
    auto* button = new QPushButton(name + "…");
    describe(button, name, explanation);
    form().addHalf(side, button);
    connect(button, &QPushButton::clicked, this, [&workspace, what] { emit workspace.exportRequested(what); });
  };
  addExport(Form::kLeft, FitExport::NewRows, "Predict",
            "Apply the model to the rows of another file, and save the predictions.");
  addExport(Form::kRight, FitExport::Model, "Export model",
            "Save the intercept and the coefficients, in the table's own units.");
  hide();
}

void RegressionPanel::showSettings() {
  const Regression* regression =
      workspace().loaded() != nullptr ? regressionOf(workspace().loaded()->problem) : nullptr;
  setVisible(regression != nullptr);
  if (regression == nullptr) return;
  const double ratio = workspace().settings().model.l1Ratio;
  form().setHeading(QString(ratio == 1   ? "Lasso"
                            : ratio == 0 ? "Ridge"
                                         : "Elastic net") +
                    (regression->table().family == Family::Gaussian   ? " with least squares"
                     : regression->table().family == Family::Binomial ? " with the logistic loss"
                                                                      : " for counts"));
  const bool hasGroups = !regression->table().folds.empty();
  const bool dealsGroups = hasGroups && workspace().settings().model.dealsGroups;
  dealsGroups_->setVisible(hasGroups);
  Form::show(folds_, !hasGroups || dealsGroups);
  Form::show(foldKind_, !hasGroups);
  const bool isDated = !regression->table().datedBy.empty();
  const FoldKind usual = isDated ? FoldKind::Consecutive : FoldKind::Random;
  foldKind_->setItemText(0, isDated ? "Auto: consecutive rows" : "Auto: random rows");
  deal_->setVisible(hasGroups ? dealsGroups
                              : workspace().settings().model.foldKind.value_or(usual) == FoldKind::Random);
}

}  // namespace pdscope

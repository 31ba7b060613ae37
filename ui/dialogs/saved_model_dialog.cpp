#include "ui/dialogs/saved_model_dialog.h"

#include <QDialogButtonBox>
#include <QHeaderView>
#include <QPushButton>
#include <QTableWidget>

#include "ui/widgets/form.h"
#include "ui/widgets/note_label.h"

namespace pdscope {
namespace {

QTableWidget* tableOfCoefficients(const Forecaster& model) {
  const auto terms = model.terms();
  auto* table = new QTableWidget(static_cast<int>(terms.size()), 2);
  describe(table, "Coefficients", "The terms that are in the model, in the units of the table that it was fitted to.");
  table->setHorizontalHeaderLabels({"Column", "Coefficient"});
  table->horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
  table->verticalHeader()->hide();
  table->setEditTriggers(QAbstractItemView::NoEditTriggers);
  for (int row = 0; const auto& [name, value] : terms) {
    table->setItem(row, 0, new QTableWidgetItem(toQString(name)));
    table->setItem(row, 1, new QTableWidgetItem(QString::number(value, 'g', 6)));
    table->item(row++, 1)->setTextAlignment(Qt::AlignRight | Qt::AlignVCenter);
  }
  return table;
}

}  // namespace

SavedModelDialog::SavedModelDialog(const Dataset& saved, QWidget* parent) : QDialog(parent) {
  const bool saysFamily = saved.find("model_version") != nullptr;
  Progress uninterrupted;
  model_ = naming(saved.path.string(), [&] {
    return Forecaster::stored(saved, saysFamily ? std::nullopt : std::optional(Family::Gaussian), uninterrupted);
  });
  setWindowTitle("Saved model");
  setAttribute(Qt::WA_DeleteOnClose);
  auto* column = new QVBoxLayout(this);
  auto* about = new NoteLabel("About the model");
  about->say(textOfPath(saved.path.filename()) +
             toQString(saysFamily
                           ? " is a fitted model. It predicts " + model_.predicted() + '.'
                           : " is a fitted model that does not record what it predicts. Please choose that here."));
  column->addWidget(about);
  if (!saysFamily) {
    family_ = choiceOf<Family>();
    describe(family_, "It predicts", "For two classes, a prediction is the probability of the second.");
    column->addWidget(family_);
  }
  column->addWidget(tableOfCoefficients(model_));
  auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
  describe(buttons->addButton("Predict New Rows…", QDialogButtonBox::AcceptRole), "Predict new rows",
           "Apply the model to the rows of another file, and save the predictions.");
  connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
  connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
  column->addWidget(buttons);
  resize(420, 400);
}

Forecaster SavedModelDialog::model() const {
  Forecaster chosen = model_;
  if (family_ != nullptr) chosen.family = static_cast<Family>(family_->currentIndex());
  return chosen;
}

}  // namespace pdscope

#include "ui/dialogs/regression_page.h"

#include <QRegularExpression>

#include "core/loading/table_columns.h"
#include "ui/widgets/form.h"

namespace pdscope {

int likelyResponse(const QComboBox& names) {
  for (const char* name : {"b", "y", "response", "target", "outcome", "label", "class"}) {
    if (const int found = names.findText(name, Qt::MatchFixedString); found >= 0) return found;
  }
  // In a spectrum's table the columns are wavelengths, and the one with a word for a name is what was measured.
  const auto isNumbered = [&](int column) { return names.itemText(column).contains(QRegularExpression("\\d")); };
  int last = names.count() - 1;
  if (!isNumbered(0) && isNumbered(1) && isNumbered(last)) return 0;
  while (last > 1 &&
         QStringList{"train", "test", "split", "fold", "weights"}.contains(names.itemText(last), Qt::CaseInsensitive))
    --last;
  return last;
}

RegressionPage::RegressionPage()
    : a_(addArrayBox("Predictors", "A row for each case, and a column for each thing that is known of it.")),
      b_(addArrayBox("Responses", "One number for each row.")) {
  addField(response_, "Predict",
           "The column to predict from the others. Identifiers and dates are left out by themselves.");
  family_->addItem("Tell it from the values");
  for (const auto& entry : namesOf<Family>()) family_->addItem(toQString(entry.label));
  addField(family_, "Predict it as",
           "A number is fitted by least squares, a class by the logistic loss, and a count by Poisson regression.");
  offset_->addItem("None");
  addField(offset_, "Offset",
           "A column that is added to the logarithm of the expected count, such as the logarithm of an exposure.");
  addField(categories_, "Categories",
           "Columns that hold categories although they are written as numbers, such as a stage of 1 to 4.");
  addField(unpenalised_, "Always keep", "Columns that stay in the model whatever α is, such as age and sex.");
  for (QLineEdit* names : {categories_, unpenalised_}) {
    names->setPlaceholderText("Names of columns, with commas between");
    connect(names, &QLineEdit::textEdited, this, &ImportPage::changed);
  }
  weights_->addItem("Alike");
  addField(weights_, "Weigh rows by", "A column that says how much each row counts.");
  folds_->addItem("Random folds");
  addField(folds_, "Hold out by",
           "Rows with the same value in this column are held out together, such as those of one patient.");
}

void RegressionPage::guess(const Dataset& dataset) {
  if (candidates().size() == 1 && dataset.arrays.size() == 1 && dataset.table &&
      !dataset.arrays[0].columnNames.empty()) {
    Progress uninterrupted;
    const TableColumns columns(dataset.arrays[0], {}, uninterrupted);
    for (const TableColumn& column : columns.all()) {
      if (column.type == ColumnType::Text && column.name.starts_with("column ")) continue;  // the names of the rows
      const QString name = toQString(column.name);
      if (column.holdsWords() ? column.type == ColumnType::Category && columns.levelsOf(column).size() == 2
                              : column.type != ColumnType::Identifier && column.type != ColumnType::Date)
        response_->addItem(name);
      if (!column.holdsWords()) weights_->addItem(name);
      if (!column.holdsWords()) offset_->addItem(name);
      folds_->addItem(name);
      names_.push_back(column.name);
    }
    if (names_.size() < 2 || response_->count() == 0) names_.clear();
    if (!names_.empty()) {
      response_->setCurrentIndex(likelyResponse(*response_));
      return fill(a_, [](const ListedArray& /*table*/) { return true; });
    }
  }
  fillByName(a_, "A");
  fillByName(b_, "b");
  fill(a_, &ListedArray::isMatrix);
  fill(b_, [this](const ListedArray& b) {
    return chosen(a_) != nullptr && !b.isMatrix() && b.array.rows() * b.array.cols() == chosen(a_)->array.rows();
  });
}

QString RegressionPage::review() {
  showField(a_, candidates().size() > 1 || !takesColumns());
  showField(b_, candidates().size() > 1 || !takesColumns());
  for (QWidget* field : std::initializer_list<QWidget*>{response_, weights_, folds_, categories_, unpenalised_})
    showField(field, takesColumns());
  showField(offset_, takesOffset());
  if (takesColumns()) {
    for (const QLineEdit* names : {categories_, unpenalised_}) {
      for (const std::string& name : itemsOf(names->text().toStdString())) {
        if (folds_->findText(toQString(name), Qt::MatchFixedString) < 1)
          return QString("The table has no column called “%1”.").arg(toQString(name));
      }
    }
    const auto isResponse = [this](const QComboBox* box) {
      return box->currentIndex() > 0 && box->currentText() == response_->currentText();
    };
    return isResponse(weights_) || isResponse(folds_) ? "The column to predict cannot also weigh or hold out the rows."
                                                      : "";
  }
  if (chosen(a_) == nullptr) return "Choose the predictors, or add the file that holds them.";
  if (chosen(b_) == nullptr) return "Choose the responses, or add the file that holds them.";
  const Array& b = chosen(b_)->array;
  if (b.rows() * b.cols() == chosen(a_)->array.rows() && !chosen(b_)->isMatrix()) return {};
  return QString("There are %1 rows, so as many responses are needed, not %2.")
      .arg(chosen(a_)->array.rows())
      .arg(toQString(b.shapeText()));
}

ProblemOrigin RegressionPage::origin() const {
  ProblemSource source{.file = candidates().front().location.path, .model = ModelKind::Regression};
  if (family_->currentIndex() > 0) source.family = static_cast<Family>(family_->currentIndex() - 1);
  if (!takesColumns()) {
    source.a = locationIn(a_);
    source.b = locationIn(b_);
    return source;
  }
  source.response = response_->currentText().toStdString();
  source.categories = categories_->text().toStdString();
  source.unpenalised = unpenalised_->text().toStdString();
  if (takesOffset() && offset_->currentIndex() > 0) source.offset = offset_->currentText().toStdString();
  if (weights_->currentIndex() > 0) source.sampleWeights = weights_->currentText().toStdString();
  if (folds_->currentIndex() > 0) source.foldColumn = folds_->currentText().toStdString();
  return source;
}

}  // namespace pdscope

#include "ui/dialogs/import_page.h"

#include <QLabel>

#include "ui/widgets/form.h"
#include "ui/widgets/number_field.h"

namespace pdscope {

bool ListedArray::isNamed(const char* name) const {
  // A field of a MATLAB struct goes by its own name.
  return toQString(array.name).section('.', -1).compare(name, Qt::CaseInsensitive) == 0;
}

ImportPage::ImportPage() : form_(new QFormLayout(this)) {
  form_->setContentsMargins({});
  form_->setSpacing(6);
}

void ImportPage::addFile(const Dataset& dataset, const std::vector<ListedArray>& candidates) {
  firstNew_ = static_cast<int>(candidates_.size());
  for (const ListedArray& candidate : candidates) {
    for (QComboBox* box : boxes_) box->addItem(candidate.label, static_cast<int>(candidates_.size()));
    candidates_.push_back(candidate);
  }
  guess(dataset);
}

QVariantMap ImportPage::choices() const {
  QVariantMap held;
  // An array's label ends in its shape, which may change.
  for (const QComboBox* box : findChildren<QComboBox*>())
    held[box->objectName()] = box->currentText().section("  (", 0, 0);
  for (const QCheckBox* box : findChildren<QCheckBox*>()) held[box->objectName()] = box->isChecked();
  for (const QLineEdit* field : findChildren<QLineEdit*>()) held[field->objectName()] = field->text();
  for (const NumberField* field : findChildren<NumberField*>())
    held[field->objectName()] = field->value().value_or(kNaN);
  return held;
}

void ImportPage::restore(const QVariantMap& choices) {
  for (QComboBox* box : findChildren<QComboBox*>()) {
    for (int i = boxes_.contains(box) ? 1 : 0; i < box->count(); ++i) {
      if (box->itemText(i).section("  (", 0, 0) == choices[box->objectName()].toString()) box->setCurrentIndex(i);
    }
  }
  for (QCheckBox* box : findChildren<QCheckBox*>()) box->setChecked(choices[box->objectName()].toBool());
  for (QLineEdit* field : findChildren<QLineEdit*>()) {
    if (dynamic_cast<NumberField*>(field) == nullptr) field->setText(choices[field->objectName()].toString());
  }
  for (NumberField* field : findChildren<NumberField*>()) {
    if (const double value = choices[field->objectName()].toDouble(); !std::isnan(value)) field->setValue(value);
  }
}

void ImportPage::addField(QWidget* field, const QString& name, const QString& explanation) {
  describe(field, name, explanation);
  if (auto* box = qobject_cast<QComboBox*>(field)) {
    box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    connect(box, &QComboBox::activated, this, &ImportPage::changed);
  }
  form_->addRow(name, field);
  form_->labelForField(field)->setMinimumWidth(fontMetrics().horizontalAdvance("Measurements b  "));
}

QComboBox* ImportPage::addArrayBox(const QString& name, const QString& explanation) {
  auto* box = new QComboBox;
  box->addItem("None", kNone);
  addField(box, name, explanation);
  boxes_ << box;
  return box;
}

QCheckBox* ImportPage::addCheckBox(const QString& text, const QString& name, const QString& explanation) {
  auto* box = new QCheckBox(text);
  describe(box, name, explanation);
  connect(box, &QCheckBox::clicked, this, &ImportPage::changed);
  form_->addRow(new QLabel, box);
  return box;
}

const ListedArray* ImportPage::chosen(const QComboBox* box) const {
  const int index = box->currentData().toInt();
  return index < 0 ? nullptr : &candidates_[index];
}

std::optional<ArrayLocation> ImportPage::locationIn(const QComboBox* box) const {
  return chosen(box) == nullptr ? std::nullopt : std::optional(chosen(box)->location);
}

void ImportPage::fill(QComboBox* box, const std::function<bool(const ListedArray&)>& suits) {
  for (int i = firstNew_; i < std::ssize(candidates_) && chosen(box) == nullptr; ++i) {
    const auto has = [i](const QComboBox* other) { return other->currentData() == i; };
    if (std::ranges::none_of(boxes_, has) && suits(candidates_[i])) box->setCurrentIndex(box->findData(i));
  }
}

void ImportPage::fillByName(QComboBox* box, const char* name) {
  // A lone number called m or b is a size or a setting.
  fill(box, [name](const ListedArray& candidate) {
    return candidate.isNamed(name) && candidate.array.rows() * candidate.array.cols() > 1;
  });
}

}  // namespace pdscope

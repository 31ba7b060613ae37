#include "ui/dialogs/catalog_page.h"

#include "ui/text.h"

namespace pdscope {

CatalogPage::CatalogPage() {
  for (const CatalogEntry& entry : catalog()) model_->addItem(toQString(labelOf(entry.kind)));
  addField(model_, "Model", "What to minimise.");
  for (const SourceArray& array : kSourceArrays) {
    arrays_.emplace_back(&array, addArrayBox(QString("Array %1").arg(array.name), array.meaning));
  }
  relax_ = addCheckBox("Take integer variables as continuous", "Relax",
                       "The optimum is then only a bound on the original's.");
}

void CatalogPage::guess(const Dataset& dataset) {
  for (const auto& [array, box] : arrays_) fillByName(box, array->name);
  const std::optional<ModelKind> stated = modelStatedBy(dataset);
  if (const CatalogEntry* found = stated ? catalogEntry(*stated) : nullptr; found != nullptr && !likely_) {
    model_->setCurrentIndex(static_cast<int>(found - catalog().data()));
    statingFile_ = dataset.path;
    hasIntegers_ = dataset.find("integer") != nullptr;
    likely_ = true;
  }
  for (const auto& [array, box] : arrays_) {
    if (dataset.arrays.size() == 1 && array->name == entry().needs.front())
      fill(box, [](const ListedArray&) { return true; });
  }
}

bool CatalogPage::isAsked(const SourceArray& array) const {
  return std::ranges::count(entry().needs, array.name) + std::ranges::count(entry().takes, array.name) > 0;
}

const ListedArray* CatalogPage::principal() const {
  return chosen(
      std::ranges::find(arrays_, entry().needs.front(), [](const auto& pair) { return pair.first->name; })->second);
}

QString CatalogPage::review() {
  const bool relaxable = hasIntegers_ && entry().kind == ModelKind::LinearProgram;
  showField(relax_, relaxable);
  QString fault;
  for (const auto& [array, box] : arrays_) {
    showField(box, isAsked(*array));
    if (fault.isEmpty() && chosen(box) == nullptr && std::ranges::count(entry().needs, array->name) > 0)
      fault = QString("Choose %1, or add the file that holds it.").arg(array->name);
  }
  return fault.isEmpty() && relaxable && !relax_->isChecked()
             ? "It has integer variables, and only continuous ones can be solved."
             : fault;
}

ProblemOrigin CatalogPage::origin() const {
  ProblemSource source{.model = entry().kind};
  if (entry().kind == ModelKind::LinearProgram) {
    source.file = statingFile_;
    source.relax = relax_->isChecked();
  }
  for (const auto& [array, box] : arrays_) {
    if (isAsked(*array)) source.*array->location = locationIn(box);
  }
  return source;
}

}  // namespace pdscope

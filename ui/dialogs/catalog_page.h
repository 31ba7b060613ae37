#pragma once

#include "core/models/catalog.h"
#include "ui/dialogs/import_page.h"

namespace pdscope {

/// Asks for a model of the catalog, and which array is which.
class CatalogPage final : public ImportPage {
 public:
  CatalogPage();

  bool isLikely() const override { return likely_; }
  const ListedArray* principal() const override;
  QString review() override;
  ProblemOrigin origin() const override;

 private:
  void guess(const Dataset& dataset) override;
  const CatalogEntry& entry() const { return catalog()[model_->currentIndex()]; }
  bool isAsked(const SourceArray& array) const;

  QComboBox* model_ = new QComboBox;
  std::vector<std::pair<const SourceArray*, QComboBox*>> arrays_;
  QCheckBox* relax_ = nullptr;
  std::filesystem::path statingFile_;  ///< a file that is a whole problem, and so may hold more than is asked for
  bool likely_ = false;
  bool hasIntegers_ = false;
};

}  // namespace pdscope

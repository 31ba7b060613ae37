#pragma once

#include "ui/panels/import_page.h"
#include "ui/panels/number_field.h"

namespace pdscope {

/// Asks which array is to be split into low rank and sparse, and whether it is a video.
class SplitPage final : public ImportPage {
 public:
  SplitPage();

  bool isLikely() const override { return likely_; }
  const Candidate* principal() const override { return chosen(m_); }
  QString review() override;
  Recipe recipe() const override;

 private:
  void guess(const Dataset& dataset) override;
  Index frameHeight() const;

  QComboBox* m_;
  QComboBox* axis_;
  NumberField* height_;
  QComboBox* truth_ = nullptr;
  bool likely_ = false;
};

}  // namespace pdscope

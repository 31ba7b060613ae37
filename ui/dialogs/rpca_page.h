#pragma once

#include "ui/dialogs/import_page.h"
#include "ui/widgets/number_field.h"

namespace pdscope {

/// Asks which array is to be split into low rank and sparse, and whether it is a video.
class RpcaPage final : public ImportPage {
 public:
  RpcaPage();

  bool isLikely() const override { return likely_; }
  const ListedArray* principal() const override { return chosen(m_); }
  QString review() override;
  ProblemOrigin origin() const override;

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

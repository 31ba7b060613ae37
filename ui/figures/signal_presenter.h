#pragma once

#include "ui/session/presenter.h"
#include "ui/text.h"

namespace pdscope {

/// What the presenters of images and of series share: the signals to compare, and their scores.
class SignalPresenter : public Presenter {
 public:
  explicit SignalPresenter(const Problem& problem);

  Reconstruction picture(const IterateView* iterate, Index frame) const override {
    return pictureAs(0, iterate, frame);
  }
  Samples precompute(const Vector& x, const ModelOptions& options) const override;
  Formulas formulas() const override;
  QStringList answerFilters() const override;

 protected:
  /// All the samples of an iterate, as they would be exported.
  Samples answerOf(const IterateView& iterate) const;
  /// Such as "31.2 dB"; empty without an original.
  QString scoreOf(const Samples& samples) const;
  /// Puts the scores into the title and the tally.
  void addScores(const IterateView& iterate, const Samples& answer, Reconstruction& shown) const;
  QString measuredCaption() const { return toQString(measurement_->caption()); }
  bool fillsIn() const { return measurement_ && measurement_->basis() && measurement_->isDirect(); }

  Problem problem_;
  std::shared_ptr<const Measurement> measurement_;  ///< or its typical tile; null for an image behind a matrix
  std::shared_ptr<const Signal> measured_;          ///< without a sampling, only the form
  std::shared_ptr<const Signal> original_;          ///< null when unknown
  Samples plain_;                                   ///< what the plain method gives; null for none
  QString plainName_;
  bool hasSpectrum_ = false;  ///< that is drawn in place of the measured samples
};

std::shared_ptr<const Presenter> makeImagePresenter(const Problem& problem);
std::shared_ptr<const Presenter> makeSeriesPresenter(const Problem& problem);

}  // namespace pdscope

#include "ui/figures/signal_presenter.h"

#include "core/io/problems/answer_file.h"
#include "core/models/models.h"
#include "core/signals/fourier_samples.h"
#include "ui/figures/presenters.h"
#include "ui/text.h"

namespace pdscope {

SignalPresenter::SignalPresenter(const Problem& problem) : problem_(problem), sampling_(problem.arrays.sampling) {
  if (!sampling_) {
    measured_ = std::make_shared<const Signal>(Signal{.extent = problem.domain.extent});
    if (problem.truth)
      original_ = std::make_shared<const Signal>(Signal{.extent = problem.domain.extent, .samples = *problem.truth});
    return;
  }
  measured_ = {sampling_, &sampling_->measured()};
  if (const std::optional<Signal>& original = sampling_->original()) original_ = {sampling_, &*original};
  if (problem.domain.estimate && (!sampling_->isDirect() || sampling_->knownShare() < 1))
    plain_ = samplesFrom(sampling_->samplesOf(*problem.domain.estimate));
  plainName_ = sampling_->plainMethod();
}

Samples SignalPresenter::precompute(const Vector& x, const ModelOptions& options) const {
  Vector unknowns = unknownsOf(problem_, options, x);
  return samplesFrom(sampling_ ? sampling_->samplesOf(std::move(unknowns)) : unknowns);
}

Presenter::Formulas SignalPresenter::formulas() const {
  return sampling_ && !sampling_->basis() ? Formulas{nullptr, "‖%1 − b‖", "max |%1 − b|"} : Formulas();
}

QStringList SignalPresenter::answerFilters() const {
  const QStringList pictures{"PNG image (*.png)", "TIFF image (*.tif)", "JPEG image (*.jpg)"};
  QStringList filters{kNpyFilter, "MATLAB file (*.mat)"};
  if (dynamic_cast<const FourierSamples*>(sampling_.get()) != nullptr) filters << "BART array (*.cfl)";
  if (!measured_->isImage() || measured_->extent.channels == 1) filters.prepend(kCsvFilter);
  if (measured_->medium == Signal::Medium::Sound)
    filters = QStringList{"WAV sound (*.wav)", "FLAC sound (*.flac)"} + filters;
  if (measured_->extent.isVolume) filters << "TIFF stack (*.tif)";
  if (!measured_->isImage() || measured_->extent.isVolume) return filters;
  return measured_->medium == Signal::Medium::Picture ? pictures + filters : filters + pictures;
}

Samples SignalPresenter::answerOf(const IterateView& iterate) const {
  if (!fillsIn() || treatsAsNoisy(problem_, *iterate.settings)) return iterate.precomputed;
  return samplesFrom(sampling_->filledIn(viewOf(iterate.precomputed), false).samples);
}

QString SignalPresenter::scoreOf(const Samples& samples) const {
  return original_ ? QString("%1 dB").arg(
                         fidelityOf(*original_, (viewOf(samples) - original_->samples).norm()).decibels, 0, 'f', 1)
                   : QString();
}

void SignalPresenter::addScores(const IterateView& iterate, const Samples& answer, Reconstruction& shown) const {
  QStringList parts;
  if (original_) {
    parts << fidelityOf(*original_, 1).name + (' ' + scoreOf(answer));
    shown.plot.title += ", " + parts[0];
    if (plain_) parts << plainName_ + ' ' + scoreOf(plain_);
  }
  if (fillsIn() && fromName<BasisKind>(capabilitiesOf(problem_, iterate.settings->model).prior))
    parts << toQString(withThousands(countNonzeros(*iterate.x))) + " non-zero";
  shown.tally = parts.join(" · ");
}

QString SignalPresenter::measuredCaption() const {
  const QString share = QString(", %1%").arg(100 * sampling_->knownShare(), 0, 'g', 3);
  if (dynamic_cast<const FourierSamples*>(sampling_.get()) != nullptr) return "k-space" + share;
  return !sampling_->isDirect() ? "Blurred" : fillsIn() ? "Measured" + share : "Noisy";
}

std::shared_ptr<const Presenter> makeSignalPresenter(const Problem& problem) {
  return problem.domain.extent.width > 1 ? makeImagePresenter(problem) : makeSeriesPresenter(problem);
}

}  // namespace pdscope

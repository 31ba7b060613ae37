#include "ui/figures/signal_presenter.h"

#include "core/loading/answer_file.h"
#include "core/models/models.h"
#include "ui/figures/presenters.h"
#include "ui/text.h"

namespace pdscope {

SignalPresenter::SignalPresenter(const Problem& problem) : problem_(problem), measurement_(problem.arrays.measurement) {
  if (!measurement_) {
    measured_ = std::make_shared<const Signal>(Signal{.extent = problem.domain.extent});
    if (problem.truth)
      original_ = std::make_shared<const Signal>(Signal{.extent = problem.domain.extent, .samples = *problem.truth});
    return;
  }
  if (std::shared_ptr<const Measurement> tile = measurement_->typicalTile()) measurement_ = std::move(tile);
  measured_ = {measurement_, &measurement_->measured()};
  if (const std::optional<Signal>& original = measurement_->original()) original_ = {measurement_, &*original};
  if (problem.domain.estimate && (!measurement_->isDirect() || measurement_->knownShare() < 1))
    plain_ = samplesFrom(measurement_->plainSamplesOf(*problem.domain.estimate));
  hasSpectrum_ = measurement_->spectrum(0).size() > 0;
  plainName_ = measurement_->plainMethod();
}

Samples SignalPresenter::precompute(const Vector& x, const ModelOptions& options) const {
  Vector unknowns = unknownsOf(problem_, options, x);
  return samplesFrom(measurement_ ? measurement_->samplesOf(std::move(unknowns)) : unknowns);
}

Presenter::Formulas SignalPresenter::formulas() const {
  return measurement_ && !measurement_->basis() ? Formulas{nullptr, "‖%1 − b‖", "max |%1 − b|"} : Formulas();
}

QStringList SignalPresenter::answerFilters() const {
  const QStringList pictures{"PNG image (*.png)", "TIFF image (*.tif)", "JPEG image (*.jpg)"};
  QStringList filters{kNpyFilter, "MATLAB file (*.mat)"};
  if (hasSpectrum_) filters << "BART array (*.cfl)";
  if (!measured_->isImage() || measured_->extent.channels == 1) filters.prepend(kCsvFilter);
  if (measured_->medium == Signal::Medium::Sound)
    filters = QStringList{"WAV sound (*.wav)", "FLAC sound (*.flac)"} + filters;
  if (measured_->extent.isVolume) filters << "TIFF stack (*.tif)";
  if (!measured_->isImage() || measured_->extent.isVolume) return filters;
  return measured_->medium == Signal::Medium::Picture ? pictures + filters : filters + pictures;
}

Samples SignalPresenter::answerOf(const IterateView& iterate) const {
  if (!fillsIn() || treatsAsNoisy(problem_, *iterate.settings)) return iterate.precomputed;
  return samplesFrom(measurement_->filledIn(viewOf(iterate.precomputed), false).samples);
}

QString SignalPresenter::scoreOf(const Samples& samples) const {
  return original_ ? QString("%1 dB").arg(
                         fidelityOf(*original_, (viewOf(samples) - original_->samples).norm()).decibels, 0, 'f', 1)
                   : QString();
}

void SignalPresenter::addScores(const IterateView& iterate, const Samples& answer, Reconstruction& shown) const {
  if (measurement_ != problem_.arrays.measurement) shown.plot.title += " of one tile";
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

std::shared_ptr<const Presenter> makeSignalPresenter(const Problem& problem) {
  return problem.domain.extent.width > 1 ? makeImagePresenter(problem) : makeSeriesPresenter(problem);
}

}  // namespace pdscope

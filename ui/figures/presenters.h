#pragma once

#include "ui/session/presenter.h"

namespace pdscope {

/// One for each kind of problem; presenterOf() chooses. A problem's formulation must be of that kind.

std::shared_ptr<const Presenter> makeSparsePresenter(const Problem& problem);
std::shared_ptr<const Presenter> makeSignalPresenter(const Problem& problem);
std::shared_ptr<const Presenter> makeRpcaPresenter(const Problem& problem);
std::shared_ptr<const Presenter> makeProgramPresenter(const Problem& problem);
std::shared_ptr<const Presenter> makeTransportPresenter(const Problem& problem);
std::shared_ptr<const Presenter> makeConsensusPresenter(const Problem& problem);
std::shared_ptr<const Presenter> makeRegressionPresenter(const Problem& problem);

/// `samples` as a picture with the size and the levels of `like`. `owner` keeps them alive.
Raster rasterOf(const QString& caption, const Signal& like, const double* samples, std::shared_ptr<const void> owner);

/// Where the samples of a series are drawn: in seconds, or at its own times. Null for 1, 2, 3, …
Samples placesOfSamples(const Signal& series);

// No run has these, and the shapes differ too, for readers who cannot tell colours apart.
inline constexpr QRgb kAlarmColor = 0xe5383b;
inline constexpr QRgb kSpuriousColor = 0xa8825a;

/// For lines in the background. A series without a colour would be drawn wide, as the truth is.
inline constexpr QRgb kFaintColor = 0xa0a0a0;

inline constexpr const char* kCsvFilter = "CSV table (*.csv)";
inline constexpr const char* kNpyFilter = "NumPy array (*.npy)";

}  // namespace pdscope

#pragma once

#include <map>

#include "ui/session/run.h"

namespace pdscope {

// The names of the panes that show the runs.
inline constexpr const char* kLeftPane = "Left plot";
inline constexpr const char* kRightPane = "Right plot";
inline constexpr const char* kReconstructionPane = "Reconstruction plot";
inline constexpr const char* kSidePane = "Side plot";
inline constexpr const char* kDualPane = "Dual plot";
inline constexpr const char* kSupportPane = "Support plot";

// The keys of the zooms. Each study names those of its own plots.
inline constexpr const char* kLeftZoom = "left_zoom";
inline constexpr const char* kRightZoom = "right_zoom";
inline constexpr const char* kReconstructionZoom = "reconstruction_zoom";
inline constexpr const char* kSpectrumZoom = "spectrum_zoom";
inline constexpr const char* kDualZoom = "dual_zoom";
inline constexpr const char* kSupportZoom = "support_zoom";

/// How the runs are looked at.
struct Views {
  Curve left = {Quantity::SignalError};
  Curve right = {Quantity::FeasibilityGap};
  Abscissa abscissa = Abscissa::Epochs;
  bool logarithmicX = false;
  std::optional<Index> epoch = {};  ///< where the scrubber stands; empty for the newest
  Index frame = 0;                  ///< of a video, or among several right-hand sides
  Index reconstruction = 0;         ///< a place in Presenter::viewNames()
  bool path = false;                ///< over λ or δ, where the model has one
  bool dual = false;                ///< under the reconstruction, where the model has one
  std::string study = {};           ///< the name of the kind whose tab is in front
  Curve drawsCurve = {};

  std::map<std::string, Zoom> zooms = {};  ///< by their keys in a workspace; none for a plot that shows all

  /// The axes that the user has switched between linear and logarithmic, such as "Left plot y".
  std::vector<QString> otherScales = {};

  /// Where Ax = b is not sought, the feasibility gap does not measure progress, so stationarity takes its place.
  void adaptTo(bool fitsExactly) {
    const Quantity measure = fitsExactly ? Quantity::FeasibilityGap : Quantity::Stationarity;
    if (right.quantity == Quantity::FeasibilityGap || right.quantity == Quantity::Stationarity)
      right.quantity = measure;
  }
  /// Turns to a logarithmic axis where, among runs of these lengths, the quick ones would lie on the other axis.
  void makeRoomFor(const std::vector<double>& passes) {
    const auto isFarLonger = [&](double own) {
      return std::ranges::any_of(passes, [own](double other) { return own > 30 * other; });
    };
    logarithmicX = logarithmicX || std::ranges::any_of(passes, isFarLonger);
  }

  /// Turns to an axis and a measure that an overlay with this record has, unless they show one already.
  void suit(const Record& record) {
    if (std::isnan(abscissa == Abscissa::Seconds ? record.seconds
                   : abscissa == Abscissa::Svds  ? record.svds
                                                 : record.passes))
      abscissa = std::isnan(record.passes) ? Abscissa::Seconds : Abscissa::Epochs;
    const auto isIn = [&](const Curve& curve) {
      return curve.reading == Reading::Measure &&
             !std::isnan((curve.ofAverage ? record.average : record.x)[curve.quantity]);
    };
    for (const auto& quantity : kNames<Quantity>) {
      if (!isIn(left) && !isIn(right) && isIn({quantity.value})) right = {quantity.value};
    }
  }

  Zoom zoom(const std::string& key) const { return zooms.contains(key) ? zooms.at(key) : Zoom(); }
  void fit() { zooms.clear(); }
};

}  // namespace pdscope

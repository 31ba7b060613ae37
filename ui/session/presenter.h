#pragma once

#include "core/problem/problem.h"
#include "core/run/report.h"
#include "ui/plots/plot.h"
#include "ui/session/replay.h"

namespace pdscope {

/// The picture of one iterate, which is the part of the plots that belongs to the model.
struct Reconstruction {
  Plot plot;
  QString tally = {};  ///< such as "180 found · 20 missed · 412 spurious"
  std::optional<Plot> aside = {};
  int asideShare = 1;  ///< the side plot's share of the width, where the main plot has 3
};

/// One iterate of one run, to be drawn.
struct IterateView {
  const Snapshot* nonzeros;         ///< for a presenter that draws from them
  std::shared_ptr<const Vector> x;  ///< for any other
  Samples precomputed;
  QString label;
  QColor color;
  bool growing;              ///< later iterates follow
  const Settings* settings;  ///< of the run
};

/// All that the window knows of one kind of problem. To show a new model, write one and name it in presenterOf().
/// Safe to share between threads.
class Presenter {
 public:
  virtual ~Presenter() = default;

  /// Without an iterate, the problem alone. The frame is under frames().count, or 0.
  virtual Reconstruction picture(const IterateView* iterate, Index frame) const = 0;
  /// The ways to draw an iterate, where there is a choice. The first is that of picture().
  virtual QStringList viewNames() const { return {}; }
  virtual Reconstruction pictureAs(Index /*view*/, const IterateView* iterate, Index frame) const {
    return picture(iterate, frame);
  }
  /// The slow part of drawing x, which the worker thread does beforehand.
  virtual Samples precompute(const Vector& /*x*/, const ModelOptions& /*options*/) const { return nullptr; }
  virtual bool drawsNonzeros() const { return false; }
  virtual bool hasImages() const { return false; }

  /// The pictures that a slider chooses among.
  struct Frames {
    Index count = 0;
    const char* noun = "Frame";
  };
  virtual Frames frames() const { return {}; }

  /// For each Quantity, its axis; %1 is the point that is measured. Null for the label of basis pursuit.
  using Formulas = std::array<const char*, kNames<Quantity>.size()>;
  virtual Formulas formulas() const { return {}; }

  /// For a file dialog; the first is the default.
  virtual QStringList answerFilters() const;
};

/// Slow for a large signal.
std::shared_ptr<const Presenter> presenterOf(const Problem& problem);

/// The empty plot that stands before there is a problem.
Plot emptyReconstruction();

inline Samples samplesOf(std::vector<double> values) {
  return std::make_shared<const std::vector<double>>(std::move(values));
}
inline Samples samplesFrom(const ConstView& values) {
  return samplesOf({values.data(), values.data() + values.size()});
}

inline Eigen::Map<const Vector> viewOf(const Samples& samples) { return {samples->data(), std::ssize(*samples)}; }

}  // namespace pdscope

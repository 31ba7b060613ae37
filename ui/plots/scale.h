#pragma once

#include <cmath>

#include "ui/plots/plot.h"

namespace pdscope {

inline bool drawable(double value, bool logarithmic) { return std::isfinite(value) && (!logarithmic || value > 0); }

/// Maps a range of the data onto [0, 1]. Qt Charts only ever sees these fractions, because its own axes fail on zeros
/// and on spans under 1e-12.
class Scale {
 public:
  Scale() = default;
  /// Any span will do: it is moved and widened just enough that doubles can still tell its pixels apart.
  Scale(Span span, bool logarithmic);

  bool operator==(const Scale& other) const {
    return logarithmic_ == other.logarithmic_ && span_.low == other.span_.low && span_.high == other.span_.high;
  }

  bool logarithmic() const { return logarithmic_; }
  bool accepts(double value) const { return drawable(value, logarithmic_); }
  Span span() const { return span_; }

  /// Finite for every value that accepts() takes.
  double fractionOf(double value) const;
  double valueAt(double fraction) const;
  /// The span between two fractions, which may lie outside [0, 1].
  Span between(double from, double to) const;

 private:
  bool logarithmic_ = false;
  Span span_{0, 1};
  // Halves, so that their difference cannot overflow. They are of log₁₀ on a logarithmic scale.
  double halfLow_ = 0;
  double halfHigh_ = 0.5;
};

/// The smallest of 1, 2 and 5 times a power of ten that is at least `least`.
double roundStep(double least);

}  // namespace pdscope

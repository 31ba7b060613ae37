#pragma once

#include "core/base/types.h"

namespace pdscope {

/// The proximal map of λΣ|xⱼ₊₁ − xⱼ|, exactly and in linear time, by Johnson's dynamic programme. It keeps its working
/// room from one call to the next.
class LineVariation {
 public:
  void apply(double lambda, View z);

 private:
  /// Where the derivative of the cost so far, which is piecewise linear, changes by slope·z + offset.
  struct Knot {
    double place;
    double slope;
    double offset;
  };

  std::vector<Knot> knots_;
  std::vector<std::pair<double, double>> ranges_;
};

}  // namespace pdscope

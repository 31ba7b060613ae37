#pragma once

#include <memory>

#include "core/base/types.h"

namespace pdscope {

/// A convex function g(x) = Σ gᵢ(xᵢ) that is separable over the blocks in use, known through its proximal map.
class Prox {
 public:
  virtual ~Prox() = default;

  /// z = argmin step·gᵢ(·) + ½‖· − z‖², on the entries of one block.
  virtual void apply(Columns block, double step, View z) const = 0;
  virtual double value(const ConstView& x) const = 0;
  /// A hint that apply() will soon come to this entry, for a function that stores a number for each.
  virtual void prefetch(Index /*entry*/) const {}
  /// Multiplies each column of `directions` by the derivative of apply() at z; at a kink, by that of either side.
  /// Returns false where the function does not know its derivative.
  virtual bool differentiate(Columns /*block*/, double /*step*/, const ConstView& /*z*/,
                             Eigen::Ref<Matrix> /*directions*/) const {
    return false;
  }

  /// Whether it is a sum over single entries, so that apply() takes any block.
  virtual bool actsOnEntries() const { return false; }
  /// A Lipschitz constant of its gradient; infinite where it has no gradient, or does not know it.
  virtual double curvatureBound() const { return kInfinity; }
  /// Only where curvatureBound() is finite.
  virtual Vector gradientAt(const ConstView& /*x*/) const { return {}; }
  /// x = argmin gᵢ(x) − zᵀx, for a g whose modulus of strong convexity is at least `convexity`.
  virtual void gradientOfConjugate(Columns block, double convexity, const ConstView& z, View x) const {
    const double step = 0x1p70 / convexity;  // so long that the distance in the proximal map is lost in rounding
    x = step * z;
    apply(block, step, x);
  }
  /// For each entry, the distance from −gradient to ∂g(x), or a stand-in that vanishes with it.
  virtual Vector stationarity(const ConstView& x, const ConstView& gradient) const {
    Vector moved = x - gradient;
    apply({0, x.size()}, 1, moved);
    return (x - moved).cwiseAbs();
  }
  /// The size of a subgradient at x: the unit in which stationarity and σ are free of scale.
  virtual double slope(const ConstView& /*x*/) const { return 1; }

  /// The size of each of the parts of x that g drives to zero as a whole.
  virtual Vector lengthsOf(const ConstView& x) const { return x.cwiseAbs(); }

  /// The slope for each entry.
  virtual Vector slopes(const ConstView& x) const { return Vector::Constant(x.size(), slope(x)); }
  /// Entry j, if zero, stays so while its gradient is smaller than this. Null where g gives no such promise.
  virtual const Vector* deadZones() const { return nullptr; }
  /// True when entry j, at `x`, is on the edge of g's domain, and cannot move against `gradient`.
  virtual bool holdsBack(Index /*j*/, double /*x*/, double /*gradient*/) const { return false; }
};

using SharedProx = std::shared_ptr<const Prox>;

}  // namespace pdscope

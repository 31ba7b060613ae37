#pragma once

#include <string_view>

#include "core/functions/prox.h"
#include "core/linalg/basis.h"
#include "core/operators/operator.h"

namespace pdscope {

/// What a prior leaves open. A prior ignores the parts that are not its own.
struct PriorShape {
  Index window = 0;   ///< of the local prior, in samples; 0 for its default
  double tilt = 0.5;  ///< its weights grow as this power of the frequency
  Index order = 2;    ///< of the spline's differences
};

/// How iterative thresholding proceeds. The defaults suit gaps.
struct ThresholdSchedule {
  /// The threshold falls by this factor an epoch. Nearer to 1 is slower, and fills wide gaps better.
  double fall = 0.955;
  /// The share of the last step that is taken again. More fills wide gaps sooner, and amplifies noise.
  double momentum = 0.78;
  /// Epochs at λ. The answer is their mean, since each takes other windows.
  Index epochsAtLambda = 8;
  /// λ is the deviation of the noise in the known samples, and the last epoch is Shrinkage::removeNoise.
  bool endsByDenoising = false;
};

/// What is known of x before the data: its shape, and the user's groups.
struct Domain {
  Extent extent = {};
  bool isColour = false;
  Indices groups = {};  ///< the group of each entry, counted from 0; empty where none were given
  Index unit = 1;       ///< numbers in an entry: two for complex data
  Index rhsCount = 1;   ///< right-hand sides, each with an x of its own

  PriorShape shape = {};
  std::shared_ptr<const Vector> times = nullptr;     ///< of a series; null where they are even
  std::shared_ptr<const Vector> estimate = nullptr;  ///< a plain guess at x, such as an interpolation; or null
  ThresholdSchedule schedule = {};
  bool isNonnegative = false;  ///< by its nature, as an attenuation is

  /// How many real signals of that extent make the whole x. Their entries alternate.
  Index copies() const { return unit * rhsCount; }
};

/// A Shrinkage for one run in which only the missing samples change. It takes and gives those samples alone.
class GapShrinkage {
 public:
  virtual ~GapShrinkage() = default;
  virtual void apply(View fills, double threshold) = 0;
};

/// A quick denoiser that belongs to a prior: it shrinks each small coefficient of x toward zero, and keeps the large
/// ones.
class Shrinkage {
 public:
  virtual ~Shrinkage() = default;
  /// What a denoiser keeps between the rounds of one run.
  struct Memory {
    Index round = 0;           ///< each may take other windows
    Matrix beyond = {};        ///< its guess at what lies past the ends of x
    Matrix beyondBefore = {};  ///< that guess a round earlier
  };

  virtual void apply(View x, double threshold, Memory& memory) const = 0;
  /// Removes white noise of this deviation in one go, with more care than a round can afford.
  virtual void removeNoise(View x, double deviation) const {
    Memory fresh;
    apply(x, deviation, fresh);
  }
  /// For an x that changes only at `gaps`, which ascend. Null where that would save no work. The result refers
  /// to this Shrinkage, which must outlive it.
  virtual std::unique_ptr<GapShrinkage> inGaps(const ConstView& /*x*/, const Indices& /*gaps*/) const {
    return nullptr;
  }
  /// A threshold that leaves only the main features of the domain's estimate.
  virtual double firstThreshold() const = 0;
};

/// weight·Σₖ ‖(Dx)ₖ‖₂ over the groups k of D's rows, for one real signal x. Lowering extends it to complex data and to
/// several right-hand sides.
struct Term {
  std::shared_ptr<const Operator> analysis = nullptr;  ///< D; null for the identity
  std::shared_ptr<const Basis> basis = nullptr;  ///< in its place, where D is the transpose of an orthonormal basis
  Indices groups = {};                           ///< the group of each row, counted from 0; empty for a group a row
  double weight = 1;
  std::shared_ptr<const Vector> entryWeights = nullptr;  ///< a further weight for each group
  SharedProx function = nullptr;                         ///< a library user's own, in place of the sum of norms

  Index run = 1;           ///< without `groups`, this many neighbouring rows make one
  bool isSquared = false;  ///< weight·½‖Dx‖², in place of the sum of norms
  std::shared_ptr<const Shrinkage> shrinkage = nullptr;
  bool isGradientLength = false;  ///< it is isotropic total variation, which some algorithms take apart themselves

  bool actsOnX() const { return !analysis && !basis; }
  bool isEntrywise() const { return actsOnX() && groups.empty() && !function; }
};

/// Tells `recover` how to try a prior on a signal with gaps.
enum class PriorFamily {
  Other,
  Interpolation,  ///< quick on a series, so each order is tried in full, and it wins a near tie
  Windows,        ///< the length of its window and its tilt are searched for
  Edges,          ///< slow, so a short run must first show promise
  Basis,          ///< likewise; and it must be tried on the whole signal, since an excerpt is not sparse in it
};

/// A penalty R(x) that users choose by name.
struct Prior {
  std::string_view name;  ///< after --prior
  std::string_view label;
  std::string_view formula;
  std::string_view counted;  ///< what a group that is not zero is called
  /// Throws an InputError where the domain lacks what the prior needs.
  Term (*make)(const Domain& domain);
  double tolerance = 1e-8;  ///< the default; looser where convergence is not linear
  PriorFamily family = PriorFamily::Other;
  /// Whether `recover` tries it unasked on a signal with gaps. The domain has an estimate. Null for never.
  bool (*isWorthTrying)(const Domain& domain) = nullptr;
  /// For an interpolation: the orders to try on a series.
  Index firstOrder = 2;
  Index lastOrder = 2;
};

inline bool onSeries(const Domain& domain) { return domain.extent.width == 1; }
inline bool onImages(const Domain& domain) { return domain.extent.width > 1; }
inline bool onAnySignal(const Domain& /*domain*/) { return true; }

/// Each is defined in a file of its own in this folder, and registered in prior.cpp.
std::span<const Prior> priors();
/// In place of a prior's name, it leaves the choice to the problem.
inline constexpr std::string_view kAutoPrior = "auto";

/// Throws an InputError that lists the names.
const Prior& priorNamed(std::string_view name);

}  // namespace pdscope

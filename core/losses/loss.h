#pragma once

#include "core/base/parameter.h"
#include "core/functions/prox.h"
#include "core/operators/linear_system.h"
#include "core/public/pdscope/terms.h"

namespace pdscope {

/// What a loss is given of one problem.
struct LossData {
  const Vector& b;  ///< for each right-hand side in turn; of complex data, the real parts and then the imaginary ones
  Index rhsCount = 1;
  Index unit = 1;  ///< numbers in an entry: two for complex data
  double delta = 0;
  double own = 0;                      ///< the value of Loss::own
  const Vector* rowWeights = nullptr;  ///< null for ones; only a loss with a Likelihood is given any
};

/// Typical sizes at a good fit, from which the default λ and σ follow.
struct LossScale {
  double slope = 1;            ///< of the loss's derivative in one row
  double curvature = kNaN;     ///< of its second derivative; NaN where it has none
  double primalWeight = kNaN;  ///< of ‖y‖/‖x‖ for columns of length 1, where the loss alone decides that
};

/// A loss as minus the logarithm of a likelihood, in the linear predictor η. The fast solver of `fit` works on these.
struct Likelihood {
  Vector (*means)(const ConstView& eta);
  /// The second derivative of each row's loss. The first is its mean less y.
  Vector (*variances)(const ConstView& eta);
  /// Twice the loss of each row.
  Vector (*deviances)(const ConstView& eta, const ConstView& y);
  /// The η that has this mean.
  double (*link)(double mean);
};

/// How the misfit Ax − b counts beside the priors. Users know it as the data fit, and choose it with --model.
struct Loss {
  std::string_view name;
  std::string_view label;
  std::string_view purpose;  ///< completes "NAME …" in the help
  std::string_view formula;  ///< of the whole objective, with {0} for Ax and {1} for the prior
  /// The loss as a function of Ax − b.
  SharedProx (*ofMisfit)(const LossData& data);
  /// It only rules points out, so the prior has no weight λ.
  bool isConstraint = false;
  bool takesComplex = false;

  // The rest is optional.
  /// The loss as a function of a signal itself, whose missing samples are NaN. That saves a slack.
  SharedProx (*ofSamples)(Vector samples) = nullptr;
  /// Without it, the defaults are those of least squares.
  LossScale (*scale)(const LossData& data) = nullptr;
  /// For a loss with a threshold δ: its default, in standard deviations of the noise.
  double deltaInDeviations = kNaN;
  /// Declares a further number that the loss takes, whose default is 0.
  std::optional<Parameter> own = {};
  /// Throws an InputError for data on which the loss has no meaning.
  void (*requireData)(const LossData& data, const LinearSystem& system) = nullptr;
  const Likelihood* likelihood = nullptr;
  /// Some losses approach 0 as x grows, and never reach it. A run whose objective is almost 0 then gets this warning.
  std::string_view warningOfNoMinimum = {};
};

/// Each is defined in this folder, and registered in loss.cpp. A DataFit is a place in this list.
std::span<const Loss> losses();

/// Throws an InputError for a value that stands for none.
const Loss& lossOf(DataFit fit);

/// For counts whose mean is exp(Ax − b), as in Poisson regression. The counts themselves are LossData::b. It is in no
/// registry, since --model poisson is for counts whose mean is Ax.
const Loss& logCountLoss();

}  // namespace pdscope

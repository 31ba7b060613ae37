#pragma once

#include "core/base/cache.h"
#include "core/functions/bounds.h"
#include "core/losses/loss.h"
#include "core/operators/selection.h"
#include "core/priors/prior.h"
#include "core/run/model.h"

namespace pdscope {

/// The one problem type: an operator with its data, a data fit, and priors on x.
struct InverseProblem {
  /// A and b. With several right-hand sides, A is a RepeatedOperator of `single`'s; otherwise the two are the same.
  std::shared_ptr<const LinearSystem> system;
  std::shared_ptr<const LinearSystem> single;
  Domain domain;

  DataFit fit = DataFit::BasisPursuit;
  double delta = 0;  ///< for Bpdn, or a threshold of the loss
  std::vector<Term> terms = {};
  double ridge = 0;                                    ///< μ of ½μ‖x‖²
  Index intercepts = 0;                                ///< entries at the end of x that the ridge leaves alone
  std::shared_ptr<const Vector> rowWeights = nullptr;  ///< of the rows' losses; null for ones
  bool nonnegative = false;
  std::shared_ptr<const Bounds> bounds = nullptr;  ///< for the entries of one real signal; null for none
  bool joint = false;                              ///< a group of a term spans all right-hand sides

  std::shared_ptr<const Vector> truth = nullptr;
  /// A smooth term on one real x; null for none.
  std::shared_ptr<const SmoothTerm> h = nullptr;
  /// As in Model.
  double settledChange = kNaN;
  /// Keeps the operators that lowering builds, under keys that begin with `cacheKey`. Problems that share both must
  /// differ in no operator.
  std::shared_ptr<Cache> cache = std::make_shared<Cache>();
  std::string cacheKey = {};
  double ownOfLoss = 0;  ///< the value of Loss::own
  /// The data that the loss takes, where that is not b, as when a level was subtracted from b and from x; or null.
  std::shared_ptr<const Vector> givenB = nullptr;
  /// The root mean square error of the domain's estimate on held-out samples; NaN where none were held out.
  double errorOfEstimate = kNaN;
  const Loss* ownLoss = nullptr;  ///< in place of the one that `fit` names; null for that

  const Loss& loss() const { return ownLoss != nullptr ? *ownLoss : lossOf(fit); }
  LossData lossData() const {
    return {givenB ? *givenB : system->b(), domain.rhsCount, domain.unit, delta, ownOfLoss, rowWeights.get()};
  }
  /// Throws an InputError where the loss does not suit the data, or δ does not suit the loss.
  void requireDataForLoss() const;

  /// Where A only picks samples of a signal; otherwise null.
  const Selection* selection() const { return system->a().asSelection(); }
  /// How many copies of a signal share each group of a term.
  Index sharingCopies() const { return joint ? domain.copies() : domain.unit; }
  /// The cached system of that name, with this b.
  std::shared_ptr<const LinearSystem> cachedSystem(std::string_view name, const Vector& b,
                                                   const std::function<std::shared_ptr<const Operator>()>& makeA) const;
};

/// Lowers the problem to min g(x) over the minimisers of ‖Ax − b‖, which is all that Algorithm 1 needs. The method
/// matters where g would not be separable over its blocks.
Model lower(const InverseProblem& problem, Method method);

/// The basis whose coefficients the lowered model solves for; null where it solves for x itself.
std::shared_ptr<const Basis> basisOfUnknowns(const InverseProblem& problem);

}  // namespace pdscope

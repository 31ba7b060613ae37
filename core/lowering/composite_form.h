#pragma once

#include "core/lowering/inverse_problem.h"

namespace pdscope {

/// Any problem as g(v) + Σₖ fₖ(Kₖv − bₖ), with the Kₖ stacked and a slack for their rows. g has the ridge, the bounds
/// and at most one function of v itself. The first Kₖ is A, unless A only picks samples and the data fit is in g.
struct CompositeForm {
  struct Part {
    std::shared_ptr<const Operator> map;  ///< Kₖ
    SharedProx f;
    double scale = 1;       ///< of its rows in the stack, which gives them columns as long as A's
    double columnNorm = 1;  ///< of a typical column of Kₖ
  };

  InverseProblem problem;
  SharedProx g = nullptr;
  SharedProx termOnX = nullptr;                   ///< the term that g holds, if any
  std::shared_ptr<const SmoothTerm> h = nullptr;  ///< the problem's, unless it is one of the parts
  std::vector<Part> parts = {};
  bool fitIsInG = false;
  /// About the size of a subgradient of the priors; 0 where they are a library user's own.
  double slope = 0;
  /// Whether adding a constant to x leaves the priors as they are.
  bool ignoresLevel = false;

  /// The parts that are priors.
  std::span<const Part> terms() const { return std::span(parts).subspan(fitIsInG ? 0 : 1); }
};

/// For every copy of the signal; empty for none.
Bounds boundsOfX(const InverseProblem& problem);
/// Likewise a term's operator and function.
CompositeForm::Part partOfTerm(const InverseProblem& problem, const Term& term);

/// ½‖x − b‖² plus one norm of Dx, with no sample missing: its duality gap bounds the distance to the optimum.
bool isPlainDenoising(const InverseProblem& problem);
/// That with λ‖Dx‖₁ on a series or an image, whose lines along one or two axes can be solved exactly.
bool isTvDenoising(const InverseProblem& problem);
/// A blurred image, with a smooth loss and isotropic total variation.
bool isTvDeblurring(const InverseProblem& problem);

/// ½‖Bx − c‖² plus a weighted ℓ1 norm, with Ax = b.
bool isConstrainedLasso(const InverseProblem& problem);
/// Whether g is, on x and on the slack, as varying steps need.
bool isStronglyConvex(const InverseProblem& problem);

Model compositeForm(const InverseProblem& problem, Method method);

}  // namespace pdscope

#pragma once

#include "core/run/model.h"

namespace pdscope {

/// Whether Block takes the paper's cut of [K | −I], which is x and each slack, since a narrow block would cost a whole
/// transform.
bool movesAllOfX(const Model& model, const SolverOptions& options);

/// The blocks that a method cuts A into. Only PDA takes the slack together with the rest.
Partition partitionFor(const Model& model, const SolverOptions& options);

/// What limits the step of each block: τᵢ(σ·squaredNormsᵢ + lipschitzᵢ) < 1.
///
/// For q of p blocks at once, ‖Aᵢ‖² becomes (1 − β)‖Aᵢ‖² + β‖A‖² with β = (q − 1)/(p − 1), and likewise for h. That is
/// the expected separable overapproximation of Richtárik and Takáč, and is what keeps coherent columns from diverging.
struct StepLimits {
  /// Slow the first time for each block width.
  static StepLimits of(const Model& model, const SolverOptions& options, Progress& progress);

  Partition partition;
  Index blocksPerStep = 1;
  double stepsPerEpoch = 1;  ///< p/q
  Vector squaredNorms = {};
  Vector lipschitz = {};  ///< of ∇ᵢh, over p/q; empty without h
};

/// What turns Steps into numbers, for one model and method. Plain values, so any thread may hold them.
struct StepScale {
  Index blocks = 1;               ///< p
  double largestSquaredNorm = 1;  ///< of the blocks
  double suggestedSigma = 1;      ///< c/(p‖Aᵀb‖∞) with c = 8, or 2 for early stopping; or from the model
  double sigmaAtExponentZero = 1;
  double largestLipschitz = 0;  ///< as in StepLimits
  double seconds = 0;           ///< what measuring A took, even if an earlier run did it
  bool hasTau = true;           ///< a rival has none that users set

  /// Slow the first time for each block width.
  static StepScale of(const Model& model, const SolverOptions& options, Progress& progress);

  double sigma(const Steps& steps) const;
  double sigmaOfExponent(double exponent) const { return sigmaAtExponentZero * std::exp2(-exponent); }
  double exponentOfSigma(double sigma) const { return std::log2(sigmaAtExponentZero / sigma); }
  /// τ of the block with the largest norm.
  double tau(const Steps& steps) const;
  /// The largest τᵢσ‖Aᵢ‖², which the theorem needs under 1.
  double condition(const Steps& steps) const;
};

/// The σ at which x and y of PDA have about as far to go, for an A of that norm.
double balancedDualStep(const Model& model, double norm, double stepsPerEpoch = 1, double factor = 8);
/// The norm of a Gaussian matrix with the columns' lengths of K. It takes no pass over A, and ignores a single large
/// singular value, such as the one that entries 0 and 1 give.
double typicalNorm(const Model& model);
/// The scale of a rival, whose exponent counts from the suggestion.
inline StepScale scaleOfRival(double suggestedSigma, double squaredNorm, double seconds = 0) {
  return {.largestSquaredNorm = squaredNorm,
          .suggestedSigma = suggestedSigma,
          .sigmaAtExponentZero = suggestedSigma,
          .seconds = seconds,
          .hasTau = false};
}

/// τᵢ for every block.
Vector blockSteps(const Steps& steps, double sigma, const Vector& squaredNorms, const Vector& lipschitz = {});

}  // namespace pdscope

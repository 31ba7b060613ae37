#include "core/algorithms/rpca/rpca_criterion.h"

#include <fmt/format.h>

#include <numbers>

#include "core/linalg/singular.h"

namespace pdscope {
namespace {

// Huge outliers make nearly all of the objective, and must not excuse a wrong L: the gap is measured against no more
// than this many times ‖L‖*, until rounding forbids it.
constexpr double kMostPerNuclearNorm = 20;
constexpr double kFinestGap = 1e-14;

std::string adviceOnFewEntries(const RpcaProblem& rpca, const Vector& x) {
  const Index observed = rpca.size() - rpca.unobserved;
  if (observed > rpca.unobserved) return {};
  Progress uninterrupted;
  const Vector values = singularValues(rpca.asMatrix(x.data()), uninterrupted);
  const Index rank = (values.array() > 1e-4 * maxAbs(values)).count();
  if (rank * (rpca.rows + rpca.cols - rank) <= observed) return {};
  return fmt::format(
      "Warning: L has rank {}, and so more degrees of freedom than M has observed entries. Unless noise is the cause, "
      "too little is observed, and the rest of L is a guess.",
      rank);
}

// Dense noise puts a little into most entries of S, and does no harm. Large entries are part of what L should hold.
std::string adviceOnCrowdedS(const RpcaProblem& rpca, const Vector& x) {
  const auto observed = static_cast<double>(rpca.size() - rpca.unobserved);
  const auto isObserved = rpca.weights() > 0;
  const auto sparse = x.tail(rpca.size()).array();
  const auto lowRank = x.head(rpca.size()).array();
  const double mean = isObserved.select(lowRank, 0).sum() / observed;
  const double spread = isObserved.select((lowRank - mean).abs(), 0).sum() / observed;
  const auto shareOver = [&](double size) {
    return static_cast<double>((isObserved && sparse.abs() > size).count()) / observed;
  };
  const double share = shareOver(1e-4 * spread);
  if (share <= 0.5) return adviceOnFewEntries(rpca, x);
  const bool areLarge = shareOver(0.1 * spread) > 0.25;
  return fmt::format(
      "{}S takes {:.0f}% of the observed entries, so it is not sparse. {}", areLarge ? "Warning: " : "", 100 * share,
      areLarge ? "Unless M is that noisy, L lacks part of its structure: raise λ, or observe more entries."
               : "Most are small, as dense noise leaves them. If M has none, raise λ.");
}

}  // namespace

double RpcaCriterion::allowedGap(const RpcaProblem& rpca, double objective, double nuclearNorm, double tolerance) {
  const double size = nuclearNorm > 0 ? std::min(nuclearNorm, rpca.ordinaryLength) : rpca.ordinaryLength;
  const double unit = std::min(objective, kMostPerNuclearNorm * size);
  return std::max(tolerance * unit, kFinestGap * objective);
}

bool RpcaCriterion::closesGap(const Iterate& iterate, double tolerance, Progress& progress) const {
  const auto lowRank = iterate.x.head(rpca_.size());
  const Eigen::Array3d sums =
      rpca_
          .byPieces<3>([&](Index first, const RpcaProblem::Piece& weights) {
            const auto piece = [&](const Vector& values, Index offset = 0) {
              return values.segment(offset + first, weights.size()).array();
            };
            return Eigen::Array3d((weights * (piece(rpca_.m()) - piece(iterate.x)).abs()).sum(),
                                  -(piece(iterate.y).min(weights).max(-weights) * piece(rpca_.m())).sum(),
                                  (weights * piece(iterate.x, rpca_.size()).abs()).sum());
          })
          .rowwise()
          .sum();
  const double rest = sums[0];
  const double lower = sums[1];
  // By how much Y may have to be scaled down to reach ‖Y‖₂ ≤ 1.
  const auto slack = [&](double nuclear) {
    const double upper = nuclear + rest;
    return lower / (upper - allowedGap(rpca_, upper, nuclear, tolerance));
  };
  const auto certifies = [&](double bound) {
    // A copy only where Y needs it, for the sake of memory.
    if ((iterate.y.array().abs() <= rpca_.weights()).all())
      return hasNormUnder(rpca_.asMatrix(iterate.y.data()), bound);
    const Vector y = rpca_.boxed(iterate.y);
    return hasNormUnder(rpca_.asMatrix(y.data()), bound);
  };
  // The algorithm's own objective tells whether an SVD is worth computing.
  const double estimated = slack(std::max(iterate.objective - sums[2], 0.0));
  const double tried = 1 + 0.99 * (estimated - 1);
  if (!(tried >= 1) || !certifies(tried)) return false;
  const double shown = slack(singularValues(rpca_.asMatrix(lowRank.data()), progress).sum());
  return shown >= tried || (shown >= 1 && certifies(shown));
}

Status RpcaCriterion::check(Index /*epoch*/, const Iterate& iterate, Progress& progress) {
  if (rpca_.lengthOfM == 0) return Status::Optimal;
  const auto residual = iterate.x.head(rpca_.size()) + iterate.x.tail(rpca_.size()) - rpca_.m();
  const double allowed =
      options_.paperStop ? kPaperTolerance * rpca_.lengthOfM : allowedResidual(rpca_, options_.tolerance);
  const bool optimal = options_.paperStop
                           ? iterate.stationarity <= allowed && residual.cwiseAbs().maxCoeff() <= allowed
                           : iterate.residualLength <= allowed && closesGap(iterate, options_.tolerance, progress) &&
                                 residual.norm() <= allowed;
  return optimal ? Status::Optimal : Status::Running;
}

Measures RpcaCriterion::measure(const Iterate& iterate) const {
  return {.signalError = signalError(model_, iterate.x),
          .feasibilityGap = std::numbers::sqrt2 * iterate.residual.norm(),
          .residual = maxAbs(iterate.residual),
          .objective = std::isnan(iterate.objective) ? model_.g->value(iterate.x) : iterate.objective,
          .stationarity = iterate.stationarity,
          .nonzeros = static_cast<double>(rpca_.countSparse(iterate.x))};
}

std::string RpcaCriterion::advice(const Report& report, const SolverOptions& options, const Iterate& iterate) const {
  if (!isSolved(report.status)) return adviceFor(report, options);
  if (rpca_.lengthOfM == 0) return {};
  if (options.paperStop && rpca_.lengthOfM > 100 * rpca_.ordinaryLength)
    return "The paper's rule is relative to all of M, whose largest entries hide the others. Use the tolerance "
           "instead.";
  const double negligible = 1e-6 * rpca_.ordinaryLength;
  if (iterate.x.head(rpca_.size()).norm() <= 1e-6 * negligible) return "L is zero: all of M went into S. Raise λ.";
  const bool empty =
      (rpca_.weights() * iterate.x.tail(rpca_.size()).array()).matrix().norm() <= rpca_.lambda * negligible;
  return empty ? "S is zero: all of M went into L. If M has outliers, lower λ." : adviceOnCrowdedS(rpca_, iterate.x);
}

}  // namespace pdscope

#include "core/models/lp/lp_criterion.h"

#include "core/solver/solver.h"

namespace pdscope {

Vector usersX(const Program& program, const ConstView& scaled) {
  return scaled.head(program.c.size())
      .cwiseProduct(program.columnScale)
      .cwiseMax(program.columns.lower)
      .cwiseMin(program.columns.upper);
}

Status LpCriterion::check(Index epoch, const Iterate& iterate, Progress& progress) {
  if (!isDue(epoch, iterate)) return Status::Running;
  const Vector x = usersX(*program_, iterate.x);
  const Vector y = iterate.y.cwiseProduct(program_->rowScale);
  if (conditions_.isOptimal(x, y, options_.tolerance)) return Status::Optimal;
  constexpr int kChecksBetweenRays = 4;
  return ++checks_ % kChecksBetweenRays == 0
             ? seekRays(x, y, iterate.residual.cwiseProduct(program_->rowScale), progress)
             : Status::Running;
}

// Where there is no optimum, the iterates run off along the ray that shows why.
Status LpCriterion::seekRays(const Vector& x, const Vector& y, const Vector& residual, Progress& progress) {
  const Vector moveOfX = lastX_.size() > 0 ? Vector(x - lastX_) : x;
  const Vector moveOfY = lastY_.size() > 0 ? Vector(y - lastY_) : y;
  lastX_ = x;
  lastY_ = y;
  // A true ray may have small entries, and a rough one has false ones; so the threshold takes turns.
  const double negligible = std::pow(1e-3, 1 + checks_ / 4 % 4);
  for (const Vector* guess : {&moveOfY, &y, &residual}) {
    if (auto ray = conditions_.farkasRay(*guess, negligible)) {
      certificate_ = std::move(*ray);
      return Status::Infeasible;
    }
  }
  for (const Vector* guess : {&moveOfX, &x}) {
    if (auto ray = withoutCost_ ? conditions_.improvingRay(*guess, negligible) : std::nullopt)
      return settleFeasibility(std::move(*ray), progress);
  }
  return Status::Running;
}

Status LpCriterion::settleFeasibility(Vector improving, Progress& progress) {
  const Result found = solve(std::exchange(withoutCost_, nullptr)(),
                             {.tolerance = std::min(options_.tolerance, 1e-8), .maxEpochs = options_.maxEpochs},
                             progress, [&](Solver&) { progress.checkpoint(); });
  if (found.report.status == Status::Optimal) {
    certificate_ = std::move(improving);
    return Status::Unbounded;
  }
  certificate_ = found.certificate;
  return found.report.status == Status::Infeasible ? Status::Infeasible : Status::Running;
}

Measures LpCriterion::measure(const Iterate& iterate) const {
  const Program& p = *program_;
  const Vector x = usersX(p, iterate.x);
  const Vector excess = p.rows.excess(p.a * x);
  const Vector reduced = p.c + p.a.transpose() * iterate.y.cwiseProduct(p.rowScale);
  const Vector distances = Vector::NullaryExpr(x.size(), [&](Index j) {
    const double bound = p.columns.against(j, reduced[j]);
    return std::isfinite(bound) && std::abs(x[j] - bound) <= 4 * kEpsilon * std::abs(bound) ? 0 : reduced[j];
  });
  return {.feasibilityGap = Vector(p.a.transpose() * excess).blueNorm(),
          .residual = maxAbs(excess),
          .objective = p.objectiveAt(x),
          .stationarity = maxAbs(distances),
          .nonzeros = static_cast<double>(countNonzeros(x))};
}

std::string LpCriterion::advice(const Report& report, const SolverOptions& options, const Iterate& /*iterate*/) const {
  if (report.status == Status::Infeasible) {
    return "No x meets all the constraints. The proof combines " + counted(countNonzeros(certificate_), "row") +
           ", and a .npz or .mat result has it as the array certificate.";
  }
  if (report.status == Status::Unbounded) {
    return "The objective improves without end along a direction in " +
           counted(countNonzeros(certificate_), "variable") +
           ". A .npz or .mat result has it as the array certificate.";
  }
  return adviceFor(report, options);
}

}  // namespace pdscope

#include "core/lowering/composite_criterion.h"

#include <fmt/format.h>

#include "core/run/termination/kkt_criterion.h"

namespace pdscope {

CompositeCriterion::Point CompositeCriterion::pointAt(const Iterate& iterate) const {
  Point point{iterate.x.head(model_.unknowns()), {}, {}};
  point.misfit = form_->problem.system->residual(point.v);
  if (!form_->fitIsInG) point.images.push_back(point.misfit);
  for (const CompositeForm::Part& term : form_->terms()) point.images.push_back(term.map->product(point.v));
  return point;
}

// The lengths of the groups that the main prior drives to zero.
Vector CompositeCriterion::sparseParts(const Point& point) const {
  if (form_->termOnX) return form_->termOnX->lengthsOf(point.v);
  return form_->terms().empty() ? point.v : form_->parts.back().f->lengthsOf(point.images.back());
}

// Where the optimum is flat or zero, a small share of the size that the data suggests stands in.
double CompositeCriterion::sizeOf(const Vector& v) const {
  const InverseProblem& problem = form_->problem;
  const double own = form_->ignoresLevel ? v.maxCoeff() - v.minCoeff() : maxAbs(v);
  if (std::isnan(leastSize_)) {
    const Vector& b = problem.system->b();
    const Vector level = Vector::Constant(v.size(), form_->ignoresLevel ? v.mean() : 0);
    const double ofData = typicalSize(problem.system->residual(level), typicalSize(b, 1));
    leastSize_ = 1e-3 * ofData / typicalSize(problem.single->columnNorms(), 1);
  }
  return std::max(own, leastSize_);
}

CompositeCriterion::Step CompositeCriterion::stepFrom(const Point& point, const Vector& y) const {
  Vector gradient = form_->h ? form_->h->gradient(point.v) : Vector::Zero(point.v.size());
  double slope = form_->slope > 0 ? form_->slope : maxAbs(gradient);
  double summands = 0;
  for (Index first = 0; const CompositeForm::Part& part : form_->parts) {
    const Vector share = part.scale * part.map->adjointProduct(y.segment(first, part.map->rows()));
    summands += part.scale * part.columnNorm * y.segment(first, part.map->rows()).norm();
    first += part.map->rows();
    gradient += share;
    if (form_->slope == 0) slope = std::max({slope, maxAbs(share), 1e-6 * largestSlope_, 1e-300});
  }
  Step step{sizeOf(point.v),
            slope + form_->problem.ridge * typicalSize(form_->problem.ridge > 0 ? point.v : Vector(), 0), 0, 0};
  Vector moved = point.v - step.length() * gradient;
  form_->g->apply({0, moved.size()}, step.length(), moved);
  step.move = maxAbs(moved - point.v);
  step.rounding = 16 * kEpsilon * summands * step.length();
  return step;
}

// By Moreau's identity, y less its proximal map is the nearest point that the dual problem allows.
double CompositeCriterion::dualityGap(const Point& point, const Vector& y) const {
  const CompositeForm::Part& term = form_->parts[0];
  Vector feasible = y;
  term.f->apply({0, y.size()}, 1, feasible);
  feasible = y - feasible;
  return (point.misfit + term.map->adjointProduct(feasible)).squaredNorm() / 2 +
         std::max(term.f->value(point.images[0]) - feasible.dot(point.images[0]), 0.0);
}

Status CompositeCriterion::statusOfFixedPoint(const Point& point, const Vector& y) {
  const InverseProblem& problem = form_->problem;
  const Step step = stepFrom(point, y);
  largestSlope_ = std::max(largestSlope_, step.slope);
  const double tolerance = tightenedTolerance(options_.tolerance, sparseParts(point));
  const double allowed = toleranceWithRoundoff(tolerance, step.sizeOfX, 64 * kEpsilon * maxAbs(point.v), 1e-3);

  // Where few entries make the whole answer, the tightened tolerance can lie under the rounding of Av and of Kᵀy.
  const double untightened = options_.tolerance * step.sizeOfX;
  const double roundingOfFit =
      form_->fitIsInG
          ? 0
          : std::min(16 * kEpsilon * contributionsOf(*problem.system, point.v).norm() / form_->parts[0].columnNorm,
                     untightened);

  bool meetsFit = true;
  for (Index first = 0, k = 0; const CompositeForm::Part& part : form_->parts) {
    const Vector& image = point.images[k];
    const double length = step.length() * std::pow(part.columnNorm, 2);
    Vector nearest = image + length * part.scale * y.segment(first, image.size());
    part.f->apply({0, image.size()}, length, nearest);
    first += image.size();
    const bool isFit = k++ == 0 && !form_->fitIsInG;
    if (isFit && problem.fit == DataFit::BasisPursuit) {
      const LinearSystem& system = *problem.system;
      const double imprecision = system.imprecisionOfResidual(point.v) / std::sqrt(system.rows());
      meetsFit = meetsEachRow(system, image, allowed * part.columnNorm + 3 * imprecision);
    } else if (!(maxAbs(image - nearest) <= (allowed + (isFit ? roundingOfFit : 0)) * part.columnNorm)) {
      if (!isFit) return Status::Running;
      meetsFit = false;
    }
  }
  const bool isStationary = step.move <= allowed + std::min(step.rounding, untightened);
  if (meetsFit) return isStationary ? Status::Optimal : Status::Running;

  const bool isExact = problem.fit == DataFit::BasisPursuit;
  if (!isExact && !(problem.fit == DataFit::Bpdn && point.misfit.norm() > 1.001 * problem.delta))
    return Status::Running;
  const Status ofFit = statusOfResidual(*problem.system, *form_->g, point.v, point.misfit,
                                        problem.system->a().adjointProduct(point.misfit), options_.tolerance);
  if (ofFit != Status::LeastSquares) return ofFit;
  return !isExact ? Status::Infeasible : isStationary ? Status::LeastSquares : Status::Running;
}

Status CompositeCriterion::check(Index epoch, const Iterate& iterate, Progress& /*progress*/) {
  if (!isDue(epoch, iterate)) return Status::Running;
  const Point point = pointAt(iterate);
  if (!isPlainDenoising(form_->problem)) return statusOfFixedPoint(point, iterate.y);
  const double penalty = form_->parts[0].f->value(point.images[0]);
  const double roundoff = 8 * kEpsilon * form_->slope * form_->problem.system->b().lpNorm<1>();
  const double fit = point.misfit.squaredNorm() / 2;
  const double gap = dualityGap(point, iterate.y);
  const auto closesTo = [&](double ofPenalty) {
    return gap <= toleranceWithRoundoff(options_.tolerance, fit, roundoff) + ofPenalty * penalty;
  };
  return closesTo(options_.tolerance) && closesTo(tightenedTolerance(options_.tolerance, sparseParts(point)))
             ? Status::Optimal
             : Status::Running;
}

Measures CompositeCriterion::measure(const Iterate& iterate) const {
  constexpr double kLeastCounted = 1e-4;  // of x's range; the iteration leaves smaller ones on their way to zero
  const InverseProblem& problem = form_->problem;
  const Point point = pointAt(iterate);
  double objective = form_->g->value(point.v) + (form_->h ? form_->h->value(point.v) : 0);
  for (std::size_t k = 0; k < point.images.size(); ++k) objective += form_->parts[k].f->value(point.images[k]);
  const Vector parts = sparseParts(point);
  const double spread = sizeOf(point.v.array() - point.v.mean());
  Measures measures{
      .signalError = signalError(model_, point.v),
      .feasibilityGap = problem.system->a().adjointProduct(point.misfit).blueNorm(),
      .residual = maxAbs(point.misfit),
      .objective = objective,
      .nonzeros = static_cast<double>((parts.array() > (form_->termOnX ? 0 : kLeastCounted * spread)).count())};
  if (isPlainDenoising(form_->problem)) {
    measures.stationarity = std::sqrt(2 * dualityGap(point, iterate.y));
  } else {
    const Step step = stepFrom(point, iterate.y);
    measures.stationarity = step.move / step.length();
  }
  return measures;
}

std::string CompositeCriterion::advice(const Report& report, const SolverOptions& options,
                                       const Iterate& iterate) const {
  constexpr double kAlmostZero = 1e-5;
  if (const std::string_view warning = form_->problem.loss().warningOfNoMinimum;
      !warning.empty() && report.epochs > 0 && report.measures.objective < kAlmostZero)
    return std::string(warning);
  if (report.status != Status::Infeasible) return adviceFor(report, options);
  return fmt::format("No x within its bounds comes close enough to b: the closest fit leaves ‖Ax − b‖ = {:.6g}.",
                     pointAt(iterate).misfit.norm());
}

}  // namespace pdscope

#include "core/algorithms/regression/proximal_newton.h"

#include "core/base/memory.h"
#include "core/base/parallel.h"
#include "core/linalg/kernels.h"

namespace pdscope {
namespace {

constexpr ElasticNet kShutNet{.alpha = 1e300};

template <class Body>
void forEachFit(const std::vector<FoldFit*>& fits, Body body) {
  parallelFor(std::ssize(fits), 1, [&](Index k, Index /*count*/) { body(*fits[k], k); });
}

// The fits for which the test fails.
template <class Test>
std::vector<FoldFit*> fitsFailing(const std::vector<FoldFit*>& fits, Test test) {
  std::vector<FoldFit*> failing = fits;
  forEachFit(fits, [&](FoldFit& fit, Index k) {
    if (test(fit, k)) failing[k] = nullptr;
  });
  std::erase(failing, nullptr);
  return failing;
}

Matrix residualsOf(const std::vector<FoldFit*>& fits) {
  Matrix residuals(fits[0]->residual().size(), std::ssize(fits));
  for (Index k = 0; k < residuals.cols(); ++k) residuals.col(k) = fits[k]->residual();
  return residuals;
}

}  // namespace

ProximalNewton::ProximalNewton(const RegressionProblem& problem, const Indices& foldOfRow, const Indices& heldOut,
                               const Progress& progress)
    : problem_(problem), progress_(progress), blocks_(heldOut.size() + 1), placeOf_(problem.design.cols(), -1) {
  const Design& design = problem.design;
  const Index count = std::ssize(heldOut);
  requireMemory(8.0 * sizeof(double) * static_cast<double>(count * (design.rows() + design.cols())),
                "cross-validation");
  Matrix weights = problem.weights.replicate(1, count);
  for (Index i = 0; i < design.rows(); ++i) {
    const Index k = std::ranges::find(heldOut, foldOfRow[i]) - heldOut.begin();
    blocks_[k].push_back(i);
    if (k < count) weights(i, k) = 0;
  }
  for (auto column : weights.colwise()) column /= column.sum();
  for (Index k = 0; Standardization & own : problem.standardize(weights))
    fits_.emplace_back(problem, weights.col(k++), std::move(own));

  const bool isGaussian = problem.family == Family::Gaussian;
  if (!design.isSparse() && design.cols() <= kConstants.mostMomentColumns &&
      design.rows() >= (isGaussian ? 1 : kConstants.rowsToShareCurvature) * design.cols()) {
    moments_.resize(count);
    for (Index k = 0; k < count; ++k) fits_[k].useMoments(&moments_[k]);
    measureMoments();
    if (isGaussian) targets_ = design.adjoint(design.all(), problem.y.asDiagonal() * weights);
  }
  checkOnAll(all(), kShutNet, 0);
}

ProximalNewton::ProximalNewton(const RegressionProblem& problem, const Coefficients* start, const Progress& progress)
    : problem_(problem), progress_(progress), placeOf_(problem.design.cols(), -1) {
  fits_.emplace_back(problem, problem.weights, problem.whole);
  if (start != nullptr) fits_[0].startAt(*start);
  checkOnAll(all(), kShutNet, 0);
}

ProximalNewton::Fits ProximalNewton::all() {
  Fits fits(fits_.size());
  std::ranges::transform(fits_, fits.begin(), [](FoldFit& fit) { return &fit; });
  return fits;
}

// Each block of rows is measured once, and a fit sums those that it trains on.
void ProximalNewton::measureMoments() {
  const Design& design = problem_.design;
  const Vector variances = fits_[0].variances();
  const Vector curvatures = problem_.weights.cwiseProduct(variances);
  std::vector<Matrix> ofBlocks(blocks_.size());
  parallelFor(std::ssize(blocks_), 1, [&](Index k, Index /*count*/) {
    progress_.checkpoint();
    ofBlocks[k] = design.gramOfRows(blocks_[k], curvatures);
  });
  Matrix ofFits(design.rows(), std::ssize(fits_));
  for (Index k = 0; k < ofFits.cols(); ++k) ofFits.col(k) = fits_[k].weights().cwiseProduct(variances);
  const Matrix sums = design.adjoint(design.all(), ofFits);
  forEachFit(all(), [&](FoldFit& fit, Index k) {
    Moments& own = moments_[k];
    own = {Matrix::Zero(design.cols(), design.cols()), sums.col(k), ofFits.col(k).sum()};
    double share = 0;
    for (Index block = 0; block < std::ssize(blocks_); ++block) {
      if (block == k) continue;
      own.products += ofBlocks[block];
      share += problem_.weights(IndexSpan(blocks_[block])).sum();
    }
    own.products /= share;
    if (fit.moments() != nullptr) fit.useMoments(&own);
  });
  slowSteps_ = 0;
}

// Measuring the moments costs about a step of one fit for every few columns.
void ProximalNewton::shareCurvature(const Fits& open, int steps) {
  if (moments_.empty() || needsNoRows() || steps < 3) return;
  slowSteps_ +=
      static_cast<double>(std::ranges::count_if(open, [](const FoldFit* fit) { return fit->moments() != nullptr; }));
  if (slowSteps_ > 0.2 * static_cast<double>(problem_.design.cols()) + static_cast<double>(fits_.size()))
    measureMoments();
  if (steps != kConstants.patienceWithSharing) return;
  for (FoldFit* fit : open) fit->useMoments(nullptr);
}

Indices ProximalNewton::unionOf(const Fits& fits) {
  Indices columns;
  for (const FoldFit* fit : fits) {
    for (const Index j : fit->columns()) {
      if (const Index place = placeOf_[j]; place >= 0 && place < std::ssize(columns) && columns[place] == j) continue;
      placeOf_[j] = std::ssize(columns);
      columns.push_back(j);
    }
  }
  return columns;
}

Matrix ProximalNewton::imagesOf(const Fits& fits) {
  const Indices columns = unionOf(fits);
  Matrix slopes = Matrix::Zero(std::ssize(columns), std::ssize(fits));
  for (Index k = 0; k < slopes.cols(); ++k) {
    const Vector own = fits[k]->slopes();
    for (Index i = 0; i < own.size(); ++i) slopes(placeOf_[fits[k]->columns()[i]], k) = own[i];
  }
  Indices used = supportOf(slopes.cwiseAbs().rowwise().sum());
  slopes = slopes(IndexSpan(used), Eigen::indexing::all).eval();
  for (Index& place : used) place = columns[place];
  return problem_.design.product(used, slopes);
}

Matrix ProximalNewton::linearPredictors() {
  Matrix etas = needsNoRows() ? imagesOf(all()) : Matrix(problem_.design.rows(), std::ssize(fits_));
  for (Index k = 0; k < etas.cols(); ++k) {
    if (needsNoRows()) {
      etas.col(k).array() += fits_[k].intercept();
    } else {
      etas.col(k) = fits_[k].linearPredictor();
    }
  }
  return etas;
}

ProximalNewton::Fits ProximalNewton::checkOnSets(const Fits& fits, const Indices& columns, ElasticNet net,
                                                 double tolerance) {
  const Matrix gradients = problem_.design.adjoint(columns, residualsOf(fits));
  return fitsFailing(fits, [&](FoldFit& fit, Index k) {
    fit.takeGradient(Vector::NullaryExpr(std::ssize(fit.columns()),
                                         [&](Index i) { return gradients(placeOf_[fit.columns()[i]], k); }),
                     fit.residual().sum());
    return fit.isStationary(net, tolerance);
  });
}

ProximalNewton::Fits ProximalNewton::checkOnAll(const Fits& fits, ElasticNet net, double tolerance) {
  const Matrix gradients = needsNoRows() ? Matrix() : problem_.design.adjoint(problem_.design.all(), residualsOf(fits));
  return fitsFailing(fits, [&](FoldFit& fit, Index k) {
    if (needsNoRows()) {
      const Moments& own = *fit.moments();
      const Vector slopes = fit.slopes();
      Vector gradient = fit.intercept() * own.sums - targets_.col(&own - moments_.data());
      ColumnPointers columns(fit.columns().size());
      std::ranges::transform(fit.columns(), columns.begin(), [&](Index j) { return &own.products(0, j); });
      kernels::addCombination(columns, slopes.data(), gradient.data(), gradient.size());
      const double ofIntercept =
          own.sums(IndexSpan(fit.columns())).dot(slopes) + fit.intercept() - fit.weights().dot(problem_.y);
      fit.takeWholeGradient(gradient, ofIntercept, net, tolerance);
    } else {
      fit.takeWholeGradient(gradients.col(k), fit.residual().sum(), net, tolerance);
    }
    return fit.isStationary(net, tolerance);
  });
}

bool ProximalNewton::solve(ElasticNet net, double tolerance) {
  Fits open = fitsFailing(all(), [&](FoldFit& fit, Index /*k*/) {
    fit.prepare(net, lastL1_);
    return fit.isStationary(net, tolerance);
  });
  lastL1_ = net.l1();
  Fits waiting;  // stationary on their sets; they are checked on all columns together
  for (int steps = 0; !open.empty(); ++steps) {
    progress_.checkpoint();
    if (steps == kConstants.mostSteps) {
      checkOnAll(all(), kShutNet, 0);
      return false;
    }
    shareCurvature(open, steps);
    forEachFit(open, [&](FoldFit& fit, Index /*k*/) { fit.step(net, tolerance, progress_); });
    // A step forms the Hessian of its set, or sweeps for about as long, and then takes a gradient.
    for (const FoldFit* fit : open)
      arithmetic_ += static_cast<double>(problem_.design.rows()) *
                     (std::pow(fit->columns().size(), 2) / 2 + static_cast<double>(problem_.design.cols()));
    if (!needsNoRows()) {
      const Matrix images = imagesOf(open);
      forEachFit(open, [&](FoldFit& fit, Index k) { fit.takeImage(images.col(k), net); });
    }
    // One step solves a Gaussian fit on its set.
    const Indices columns = problem_.family == Family::Gaussian ? Indices() : unionOf(open);
    if (columns.empty() || 2 * std::ssize(columns) > problem_.design.cols()) {
      open = checkOnAll(open, net, tolerance);
    } else {
      const Fits stepped = std::exchange(open, checkOnSets(open, columns, net, tolerance));
      std::ranges::copy_if(stepped, std::back_inserter(waiting),
                           [&](FoldFit* fit) { return std::ranges::count(open, fit) == 0; });
    }
    if (open.empty() && !waiting.empty()) open = checkOnAll(std::exchange(waiting, {}), net, tolerance);
  }
  return true;
}

}  // namespace pdscope

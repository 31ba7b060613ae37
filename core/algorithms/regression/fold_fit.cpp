#include "core/algorithms/regression/fold_fit.h"

namespace pdscope {

FoldFit::FoldFit(const RegressionProblem& problem, Vector weights, Standardization standardization)
    : problem_(problem),
      weights_(std::move(weights)),
      standardization_(std::move(standardization)),
      isInSet_(problem.design.cols()),
      intercept_(problem.nullIntercept(weights_)),
      eta_(Vector::Constant(weights_.size(), intercept_)),
      residual_(weights_.cwiseProduct(problem.expectation(eta_) - problem.y)) {}

void FoldFit::startAt(const Coefficients& start) {
  const Vector slopes = start.slopes;
  Vector used = slopes.cwiseAbs();
  for (const PenaltyGroup& group : standardization_.groups)
    used.segment(group.first, group.count).setConstant(used.segment(group.first, group.count).sum());
  wholeGradient_.setZero(slopes.size());
  append(supportOf(used));
  theta_ = (set_.perScale.array() > 0).select(slopes(IndexSpan(set_.columns)).cwiseQuotient(set_.perScale), 0);
  intercept_ = start.intercept;
  eta_ = problem_.design.product(set_.columns, this->slopes()).array() + intercept_;
  residual_ = weights_.cwiseProduct(problem_.expectation(eta_) - problem_.y);
}

Coefficients FoldFit::coefficients() const {
  Indices places = supportOf(theta_);
  std::ranges::sort(places, {}, [this](Index k) { return set_.columns[k]; });
  Coefficients found{Eigen::SparseVector<double>(problem_.design.cols()), intercept_};
  found.slopes.reserve(std::ssize(places));
  for (const Index k : places) found.slopes.insertBack(set_.columns[k]) = theta_[k] * set_.perScale[k];
  return found;
}

Vector FoldFit::variances() const { return problem_.variances(eta_); }

void FoldFit::useMoments(const Moments* moments) {
  moments_ = moments;
  quadratic_ = nullptr;
}

// The columns ascend, and hold all of a group or none of it.
void FoldFit::append(Indices columns) {
  const Index known = set_.size();
  for (Index k = 0; k < std::ssize(columns); k += set_.groups.back().count) {
    set_.groups.push_back(standardization_.groupAt(columns[k]));
    set_.groups.back().first = known + k;
  }
  for (const Index j : columns) isInSet_[j] = true;
  set_.columns.insert(set_.columns.end(), columns.begin(), columns.end());
  for (Vector* entries : {&theta_, &gradient_, &set_.perScale}) entries->conservativeResize(set_.size());
  for (Index k = known; k < set_.size(); ++k) {
    theta_[k] = 0;
    gradient_[k] = wholeGradient_[set_.columns[k]];
    set_.perScale[k] = standardization_.perScale[set_.columns[k]];
  }
}

void FoldFit::admitAbove(double strength) {
  constexpr Index kFewest = 40;
  Indices columns;
  for (const Index j : strength >= shortlisted_ ? IndexSpan(shortlist_) : problem_.design.all()) {
    if (strengths_[j] > strength && !isInSet_[j]) columns.push_back(j);
  }
  // At most double the set, since most of a crowd leave again once the strongest are in.
  if (const Index most = std::max(kFewest, set_.size()); std::ssize(columns) > most) {
    Vector sizes = strengths_(IndexSpan(columns));
    std::nth_element(sizes.begin(), sizes.begin() + most - 1, sizes.end(), std::greater());
    std::erase_if(columns, [&](Index j) { return strengths_[j] < sizes[most - 1]; });
  }
  if (!columns.empty()) append(std::move(columns));
}

void FoldFit::shedBelow(double strength) {
  constexpr Index kFewest = 25;
  Indices kept;
  for (const auto& [first, count, factor] : set_.groups) {
    if (theta_.segment(first, count).isZero(0) && strengths_[set_.columns[first]] < strength) continue;
    for (Index k = first; k < first + count; ++k) kept.push_back(k);
  }
  if (set_.size() - std::ssize(kept) < std::max(kFewest, set_.size() / 3)) return;
  std::ranges::sort(kept, {}, [this](Index k) { return set_.columns[k]; });
  const Vector theta = theta_(IndexSpan(kept));
  for (Index& k : kept) k = set_.columns[k];
  for (const Index j : set_.columns) isInSet_[j] = false;
  quadratic_ = nullptr;
  set_ = {};
  append(std::move(kept));
  theta_ = theta;
}

void FoldFit::prepare(ElasticNet net, double lastL1) {
  const double expected = std::max(net.l1() - std::max(lastL1 - net.l1(), 0.0), 0.8 * net.l1());
  shedBelow(0.95 * expected);
  admitAbove(expected);
  miss_ = kInfinity;
}

void FoldFit::step(ElasticNet net, double tolerance, const Progress& progress) {
  const bool isExact = problem_.family == Family::Gaussian;
  if (quadratic_ && moments_ == nullptr &&
      (quadratic_->hasHessian() ? !Quadratic::keepsHessian(problem_.design, set_) : !isExact))
    quadratic_ = nullptr;
  if (!quadratic_) {
    quadratic_ = Quadratic::make(problem_.design, set_,
                                 moments_ != nullptr ? Vector() : weights_.cwiseProduct(variances()), moments_);
    wasted_ = 0;
  }
  lastTheta_ = theta_;
  lastIntercept_ = intercept_;
  const double goal = std::max(0.3 * allowedError(net, tolerance), isExact ? 0 : 0.02 * miss_);
  intercept_ += quadratic_->minimise(theta_, gradient_, ofIntercept_, net, goal, progress);
  hasStepped_ = true;
}

void FoldFit::takeImage(const ConstView& image, ElasticNet net) {
  constexpr int kMostHalvings = 50;
  Vector eta = image.array() + intercept_;
  Vector residual = weights_.cwiseProduct(problem_.expectation(eta) - problem_.y);
  for (int halvings = 0; problem_.family != Family::Gaussian && halvings < kMostHalvings; ++halvings) {
    // For a short step the trapezoid rule is as good as the loss itself, and needs no logarithms.
    const double ofLoss = maxAbs(eta - eta_) < 0.5
                              ? (residual + residual_).dot(eta - eta_) / 2
                              : weights_.dot(problem_.deviances(eta) - problem_.deviances(eta_)) / 2;
    const double before = set_.penalty(lastTheta_, net);
    if (ofLoss + set_.penalty(theta_, net) - before <= 1e-14 * (before + 1e-3)) break;
    theta_ = (theta_ + lastTheta_) / 2;
    intercept_ = (intercept_ + lastIntercept_) / 2;
    eta = (eta + eta_) / 2;
    residual = weights_.cwiseProduct(problem_.expectation(eta) - problem_.y);
    if (moments_ == nullptr) quadratic_ = nullptr;
  }
  eta_ = std::move(eta);
  residual_ = std::move(residual);
}

void FoldFit::takeGradient(Vector onSet, double ofIntercept) {
  gradient_ = std::move(onSet);
  ofIntercept_ = ofIntercept;
}

void FoldFit::takeWholeGradient(const ConstView& gradient, double ofIntercept, ElasticNet net, double tolerance) {
  wholeGradient_ = gradient;
  strengths_ = standardization_.strengths(gradient, ofIntercept);
  shortlist_.clear();
  shortlisted_ = 0.8 * net.l1();
  const double* strengths = strengths_.data();
  for (const double *at = strengths, *end = at + strengths_.size();
       (at = std::find_if(at, end, [least = shortlisted_](double each) { return each > least; })) != end; ++at)
    shortlist_.push_back(at - strengths);
  takeGradient(gradient(IndexSpan(set_.columns)), ofIntercept);
  admitAbove(net.l1() + allowedError(net, tolerance));
}

// Unless the loss is least squares, the Hessian goes stale. It is made anew once the slow steps have cost as much as
// that does.
void FoldFit::noteContraction(double miss) {
  constexpr double kQuick = 0.03;
  if (problem_.family == Family::Gaussian || moments_ != nullptr || miss <= kQuick * miss_) return;
  const auto size = static_cast<double>(set_.size());
  const double entries = problem_.design.entriesIn(set_.columns);
  wasted_ += 2 * entries + 6 * size * size + 50.0 * static_cast<double>(eta_.size()) + 1e4;
  if (wasted_ > 0.3 * size * (entries + size * size / 3)) quadratic_ = nullptr;
}

bool FoldFit::isStationary(ElasticNet net, double tolerance) {
  const Vector slopes =
      (gradient_ - ofIntercept_ * standardization_.means(IndexSpan(set_.columns))).cwiseProduct(set_.perScale) +
      net.l2() * theta_;
  double miss = std::abs(ofIntercept_);
  for (const PenaltyGroup& group : set_.groups) miss = std::max(miss, group.violation(theta_, slopes, net.l1()));
  const bool holds = miss <= allowedError(net, tolerance);
  if (std::exchange(hasStepped_, false) && !holds) noteContraction(miss);
  miss_ = miss;
  return holds;
}

}  // namespace pdscope

#include "core/algorithms/regression/quadratic.h"
#include "core/linalg/cholesky.h"
#include "core/linalg/kernels.h"

namespace pdscope {
namespace {

// Holds the Hessian, and a Cholesky factor of it on the support, which lasts from one α to the next.
class GramQuadratic final : public Quadratic {
 public:
  GramQuadratic(const Design& design, const WorkingColumns& set, Vector curvatures, const Moments* moments)
      : Quadratic(design, set, std::move(curvatures), moments) {}

  bool hasHessian() const override { return true; }

 private:
  // Of the diagonal. Dependent columns then give a long step, which ends where one of them reaches zero.
  static constexpr double kDamping = 1e-9;

  void extend(Index first) override {
    constexpr Index kColumnsAtOnce = 48;
    const Index size = set_.size();
    if (size > hessian_.cols()) {
      const Index room = std::min(size + size / 2 + 8, design_.cols());
      hessian_.conservativeResize(room, room);
    }
    for (Index from = first; from < size; from += kColumnsAtOnce) {
      const Index count = std::min(kColumnsAtOnce, size - from);
      const Index end = from + count;
      const IndexSpan left = IndexSpan(set_.columns).first(end);
      const Matrix products = moments_ != nullptr ? Matrix(moments_->products(left, left.last(count)))
                                                  : design_.gram(left, left.last(count), curvatures_);
      for (Index k = from; k < end; ++k)
        hessian_.col(k).head(end) = set_.perScale[k] * products.col(k - from).cwiseProduct(set_.perScale.head(end)) -
                                    sums_[k] / mass_ * sums_.head(end);
      hessian_.block(from, 0, count, from) = hessian_.block(0, from, from, count).transpose();
    }
    diagonal_ = hessian_.diagonal().head(size);
    isFactored_.resize(size, false);
  }

  void begin(Vector slopes, const Vector& /*theta*/) override { slopes_ = std::move(slopes); }
  double slope(Index place) const override { return slopes_[place]; }

  void move(Index place, double change) override {
    const double* column = &hessian_(0, place);
    kernels::addCombination({&column, 1}, &change, slopes_.data(), slopes_.size());
  }

  // With the signs fixed, the penalty is linear in a single entry. A group's norm lies under ‖θ‖²/(2‖θ₀‖) and a
  // constant. So both are quadratic, with this curvature and this slope.
  void expandPenalty(const Vector& theta, ElasticNet net) {
    bend_.setConstant(theta.size(), net.l2());
    pull_ = net.l2() * theta;
    hasKink_.assign(theta.size(), net.l1() > 0);
    for (const auto& [first, count, factor] : set_.groups) {
      if (count == 1 && theta[first] != 0) pull_[first] += std::copysign(net.l1() * factor, theta[first]);
      if (factor == 0) hasKink_[first] = false;
      const double length = count > 1 ? theta.segment(first, count).norm() : 0;
      if (length == 0) continue;
      bend_.segment(first, count).array() += net.l1() * factor / length;
      pull_.segment(first, count) = bend_[first] * theta.segment(first, count);
      std::fill_n(hasKink_.begin() + first, count, false);
    }
  }

  void drop(Index position) {
    factor_.remove(position);
    isFactored_[factored_[position]] = false;
    factored_.erase(factored_.begin() + position);
  }

  // Returns false while sweeps are still cheaper.
  bool factorSupport(const Vector& theta) {
    const bool isStale = std::ranges::any_of(factored_, [&](Index k) { return bend_[k] != factoredBend_[k]; });
    Indices fresh = supportOf(theta);
    const auto size = static_cast<double>(fresh.size());
    if (!isStale) std::erase_if(fresh, [&](Index k) { return isFactored_[k]; });
    const double ofSweep = static_cast<double>(theta.size()) * (size + 30);
    sinceNewton_ += ofSweep;
    if (kCostInCache * static_cast<double>(fresh.size()) * size * size > sinceNewton_ + 4 * ofSweep) return false;
    sinceNewton_ = 0;
    for (Index position = std::ssize(factored_) - 1; position >= 0; --position) {
      if (isStale || theta[factored_[position]] == 0) drop(position);
    }
    factoredBend_ = bend_;
    if (fresh.empty()) return true;
    Matrix own = hessian_(IndexSpan(fresh), IndexSpan(fresh));
    own.diagonal() = (1 + kDamping) * diagonal_(IndexSpan(fresh)) + bend_(IndexSpan(fresh));
    for (const Index taken : factor_.append(hessian_(IndexSpan(fresh), IndexSpan(factored_)), own)) {
      factored_.push_back(fresh[taken]);
      isFactored_[fresh[taken]] = true;
    }
    return true;
  }

  // Newton's step on the support. An entry that reaches zero on the way leaves it.
  void accelerate(Vector& theta, ElasticNet net) override {
    expandPenalty(theta, net);
    if (!factorSupport(theta)) return;
    const Indices moved = factored_;
    const Vector before = theta(IndexSpan(moved));
    Vector descent = -(slopes_ + pull_)(IndexSpan(factored_));
    while (!factored_.empty()) {
      const Vector direction = factor_.solve(descent);
      double length = 1;
      Index blocking = -1;
      for (Index i = 0; i < direction.size(); ++i) {
        const double value = theta[factored_[i]];
        if (!hasKink_[factored_[i]] || value * (value + length * direction[i]) > 0) continue;
        length = value == 0 ? 0 : -value / direction[i];
        blocking = i;
      }
      theta(IndexSpan(factored_)) += length * direction;
      if (blocking < 0) break;
      theta[factored_[blocking]] = 0;
      drop(blocking);
      std::copy(descent.begin() + blocking + 1, descent.end(), descent.begin() + blocking);
      descent = (1 - length) * descent.head(descent.size() - 1).eval();
    }
    const Vector changes = theta(IndexSpan(moved)) - before;
    ColumnPointers columns(moved.size());
    std::ranges::transform(moved, columns.begin(), [this](Index k) { return &hessian_(0, k); });
    kernels::addCombination(columns, changes.data(), slopes_.data(), slopes_.size());
  }

  Matrix hessian_;
  Vector slopes_;
  Vector bend_;
  Vector pull_;
  std::vector<bool> hasKink_;
  Cholesky factor_;
  Indices factored_;  ///< places in the working set, in the factor's order
  std::vector<bool> isFactored_;
  Vector factoredBend_;
  double sinceNewton_ = 0;  ///< the work of sweeps
};

}  // namespace

std::unique_ptr<Quadratic> makeGramQuadratic(const Design& design, const WorkingColumns& set, Vector curvatures,
                                             const Moments* moments) {
  return std::make_unique<GramQuadratic>(design, set, std::move(curvatures), moments);
}

}  // namespace pdscope

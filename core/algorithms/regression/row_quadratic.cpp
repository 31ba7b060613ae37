#include "core/algorithms/common/anderson.h"
#include "core/algorithms/regression/packed_columns.h"
#include "core/algorithms/regression/quadratic.h"
#include "core/linalg/cholesky.h"

namespace pdscope {
namespace {

// For a working set whose Hessian would be larger than its columns. It follows u = D·X·Δβ, and extrapolates.
class RowQuadratic final : public Quadratic {
 public:
  RowQuadratic(const Design& design, const WorkingColumns& set, Vector curvatures)
      : Quadratic(design, set, std::move(curvatures), nullptr),
        inverses_((curvatures_.array() > 0).select(curvatures_.cwiseInverse(), 0)) {}

  bool hasHessian() const override { return false; }

 private:
  static constexpr Index kDepth = 5;

  void extend(Index first) override {
    for (Index k = first; k < set_.size(); ++k)
      diagonal_[k] = design_.squaredNorm(set_.columns[k], curvatures_) * std::pow(set_.perScale[k], 2) -
                     sums_[k] * sums_[k] / mass_;
    for (Index k = first; k < set_.size() && design_.isSparse(); ++k)
      packed_.append(design_.sparse(), set_.columns[k], curvatures_);
  }

  void begin(Vector slopes, const Vector& theta) override {
    firstSlopes_ = std::move(slopes);
    start_ = theta;
    image_.setZero(design_.rows());
    total_ = 0;
    thetas_.resize(theta.size(), kDepth + 1);
    images_.resize(image_.size(), kDepth + 1);
    recorded_ = 0;
    sinceNewton_ = std::max(sinceNewton_, 0.0);
  }

  double slope(Index place) const override {
    const double product =
        design_.isSparse() ? packed_.dot(place, image_.data()) : design_.dot(set_.columns[place], image_);
    return firstSlopes_[place] + set_.perScale[place] * product - sums_[place] * total_ / mass_;
  }

  void move(Index place, double change) override {
    const double scale = set_.perScale[place] * change;
    design_.isSparse() ? packed_.addWeighted(place, scale, image_.data())
                       : design_.addWeighted(set_.columns[place], scale, curvatures_, image_);
    total_ += sums_[place] * change;
  }

  double valueAt(const Vector& theta, const Vector& image, ElasticNet net) const {
    return firstSlopes_.dot(theta - start_) +
           (inverses_.dot(image.cwiseAbs2()) - std::pow(image.sum(), 2) / mass_) / 2 + set_.penalty(theta, net);
  }

  // With a ridge and few rows, Newton's step on the support comes from a system the size of the rows, by Woodbury's
  // identity. An entry that would change its sign stops at zero.
  bool tryNewton(Vector& theta, ElasticNet net) {
    const auto rows = static_cast<double>(design_.rows());
    if (net.l2() == 0 || design_.isSparse() || design_.rows() >= set_.size()) return false;
    sinceNewton_ += 2 * rows * static_cast<double>(set_.size());
    if (kCostInCache * rows * rows * static_cast<double>(set_.size()) >
        sinceNewton_ + 20 * rows * static_cast<double>(set_.size()))
      return false;
    sinceNewton_ = -20 * rows * static_cast<double>(set_.size());
    Indices places;
    Vector prices = Vector::Zero(set_.size());
    for (const PenaltyGroup& group : set_.groups) {
      prices[group.first] = net.l1() * group.factor;
      if (group.count == 1 && theta[group.first] != 0) places.push_back(group.first);
    }
    const Vector roots = curvatures_.cwiseSqrt();
    Matrix byRow(std::ssize(places), design_.rows());
    Vector gradient(byRow.rows());
    Vector column(design_.rows());
    for (Index i = 0; const Index k : places) {
      column = -sums_[k] / mass_ * roots;
      design_.addWeighted(set_.columns[k], set_.perScale[k], roots, column);
      byRow.row(i) = column;
      gradient[i++] = slope(k) + net.l2() * theta[k] + std::copysign(prices[k], theta[k]);
    }
    const ColumnPointers pointers = columnPointers(byRow);
    Matrix kernel = crossProduct(pointers, pointers, byRow.rows());
    kernel.diagonal().array() += net.l2();
    Cholesky factor;
    if (places.empty() || std::ssize(factor.append(Matrix(kernel.rows(), 0), kernel)) < kernel.rows()) return false;
    Vector direction = (matrixProduct(byRow, factor.solve(crossProduct(byRow, gradient))) - gradient) / net.l2();

    const Vector before = theta;
    const Vector imageBefore = image_;
    const double value = valueAt(theta, image_, net);
    for (int halvings = 0; halvings < 4; ++halvings, direction /= 2) {
      for (Index i = 0; const Index k : places) {
        const double next = theta[k] + direction[i++];
        theta[k] = prices[k] > 0 && next * before[k] < 0 ? 0 : next;
        move(k, theta[k] - before[k]);
      }
      if (valueAt(theta, image_, net) <= value) return true;
      theta = before;
      image_ = imageBefore;
      total_ = image_.sum();
    }
    return false;
  }

  void accelerate(Vector& theta, ElasticNet net) override {
    if (tryNewton(theta, net)) recorded_ = 0;
    thetas_.col(recorded_) = theta;
    images_.col(recorded_) = image_;
    if (++recorded_ <= kDepth) return;
    const Vector shares = andersonShares(thetas_);
    const Vector candidate = thetas_.rightCols(kDepth).lazyProduct(shares);
    const Vector image = images_.rightCols(kDepth).lazyProduct(shares);
    if (valueAt(candidate, image, net) < valueAt(theta, image_, net)) {
      theta = candidate;
      image_ = image;
      total_ = image.sum();
    }
    thetas_.col(0) = theta;
    images_.col(0) = image_;
    recorded_ = 1;
  }

  Vector inverses_;       ///< of the curvatures
  PackedColumns packed_;  ///< the working set of a sparse X
  Vector firstSlopes_;
  Vector start_;
  Vector image_;      ///< u
  double total_ = 0;  ///< Σu
  Matrix thetas_;
  Matrix images_;
  Index recorded_ = 0;
  double sinceNewton_ = 0;  ///< the work of sweeps
};

}  // namespace

std::unique_ptr<Quadratic> makeRowQuadratic(const Design& design, const WorkingColumns& set, Vector curvatures) {
  return std::make_unique<RowQuadratic>(design, set, std::move(curvatures));
}

}  // namespace pdscope

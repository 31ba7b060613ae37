#include "core/linalg/orthonormal.h"

#include <numeric>

#include "core/base/memory.h"
#include "core/linalg/products.h"

namespace pdscope {
namespace {

constexpr Index kPanelWidth = 48;

class GramSchmidt {
 public:
  GramSchmidt(Matrix vectors, Vector negligible)
      : v_(std::move(vectors)),
        r_(allocateMatrix(std::min(v_.rows(), v_.cols()), v_.cols())),
        negligible_(std::move(negligible)),
        length_(v_.colwise().norm()),
        original_(length_.cwiseMax(1e-300)),
        order_(v_.cols()) {
    r_.setZero();
    std::iota(order_.begin(), order_.end(), 0);
  }

  Orthonormalized run(const char* stage, Progress& progress) {
    while (rank_ < r_.rows()) {
      progress.report(stage, static_cast<double>(rank_) / r_.rows());
      const Index first = rank_;
      const Index end = gatherPanel();
      if (end == first) break;
      // A second projection, since the first leaves rounding in proportion to what it took away.
      project(0, first, first, end, progress);
      reducePanel(end);
      project(first, rank_, end, v_.cols(), progress);
    }
    v_.conservativeResize(Eigen::NoChange, rank_);
    return {std::move(v_), r_.topRows(rank_), std::move(order_)};
  }

 private:
  double share(Index j) const { return length_[j] > negligible_[j] ? length_[j] / original_[j] : 0; }

  Index bestOf(Index first, Index end) const {
    Index best = first;
    for (Index j = first; j < end; ++j) best = share(j) > share(best) ? j : best;
    return best;
  }

  void exchange(Index i, Index j) {
    v_.col(i).swap(v_.col(j));
    r_.col(i).swap(r_.col(j));
    for (Vector* values : {&negligible_, &length_, &original_}) std::swap((*values)[i], (*values)[j]);
    std::swap(order_[i], order_[j]);
  }

  Index gatherPanel() {
    Index end = rank_;
    for (; end < std::min(rank_ + kPanelWidth, v_.cols()); ++end) {
      exchange(end, bestOf(end, v_.cols()));
      if (share(end) == 0) break;
    }
    return end;
  }

  // Takes the basis vectors [first, end) out of the columns [from, to).
  void project(Index first, Index end, Index from, Index to, Progress& progress) {
    const auto basis = v_.middleCols(first, end - first);
    const Index piece = std::max<Index>(kPanelWidth, 200'000'000 / std::max<Index>(basis.size(), 1));
    for (; from < to; from += piece) {
      progress.checkpoint();
      auto targets = v_.middleCols(from, std::min(piece, to - from));
      const Matrix overlap = crossProduct(basis, targets);
      addMatrixProduct(basis, -overlap, targets);
      r_.block(first, from, overlap.rows(), overlap.cols()) += overlap;
      length_.segment(from, targets.cols()) = targets.colwise().norm();
    }
  }

  // A column that has shrunk a lot within the panel is left for a later one, which projects it again.
  void reducePanel(Index end) {
    Progress uninterrupted;
    const double least = 0.05 * share(bestOf(rank_, end));
    while (rank_ < std::min(end, r_.rows())) {
      exchange(rank_, bestOf(rank_, end));
      if (!(share(rank_) > least)) return;
      r_(rank_, rank_) = length_[rank_];
      v_.col(rank_) /= length_[rank_];
      ++rank_;
      project(rank_ - 1, rank_, rank_, end, uninterrupted);
    }
  }

  Matrix v_;
  Matrix r_;
  Vector negligible_;
  Vector length_;
  Vector original_;
  Indices order_;
  Index rank_ = 0;
};

}  // namespace

Orthonormalized orthonormalize(Matrix vectors, Vector negligible, const char* stage, Progress& progress) {
  return GramSchmidt(std::move(vectors), std::move(negligible)).run(stage, progress);
}

}  // namespace pdscope

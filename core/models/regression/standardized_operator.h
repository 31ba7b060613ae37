#pragma once

#include "core/algorithms/regression/regression_problem.h"

namespace pdscope {

/// A of a regression's lowered model: the standardised design and a column of ones, with scaled rows. It is never
/// formed, so a sparse design stays sparse.
class StandardizedOperator final : public Operator {
 public:
  explicit StandardizedOperator(std::shared_ptr<const RegressionProblem> problem)
      : problem_(std::move(problem)),
        design_(problem_->design),
        whole_(problem_->whole),
        rowScales_(problem_->rowScales()) {}

  Index rows() const override { return design_.rows(); }
  Index cols() const override { return design_.cols() + 1; }
  double passCost() const override { return design_.entriesIn(design_.all()) + static_cast<double>(rows()); }

  void adjoint(Columns block, const ConstView& y, View out) const override {
    const Matrix scaled = rowScales_.cwiseProduct(y);
    const double total = scaled.sum();
    const auto [first, count] = ofDesign(block);
    out.head(count) =
        (design_.adjoint(design_.all().subspan(first, count), scaled) - total * whole_.means.segment(first, count))
            .cwiseProduct(whole_.perScale.segment(first, count));
    if (count < block.count) out[count] = total;
  }

  void addProduct(Columns block, const ConstView& t, View out) const override {
    const Columns own = ofDesign(block);
    Indices used = supportOf(t.head(own.count));
    Vector slopes = t(IndexSpan(used));
    for (Index& j : used) j += own.first;
    slopes = slopes.cwiseProduct(whole_.perScale(IndexSpan(used)));
    const double constant = (own.count < block.count ? t[own.count] : 0) - whole_.means(IndexSpan(used)).dot(slopes);
    out.array() += rowScales_.array() * (design_.product(used, slopes).array() + constant);
  }

  OperatorStatistics statistics(const Vector& b, Progress& /*progress*/) const override {
    const Matrix squares = rowScales_.cwiseAbs2();
    const Eigen::ArrayXd means = whole_.means;
    const Eigen::ArrayXd centred = design_.adjointOfSquares(squares).array() -
                                   2 * means * design_.adjoint(design_.all(), squares).array() +
                                   squares.sum() * means.square();
    Vector norms(cols());
    norms << centred.max(0).sqrt() * whole_.perScale.array(), rowScales_.norm();
    return {norms, adjointProduct(b), nullptr};
  }

 private:
  Columns ofDesign(Columns block) const { return {block.first, std::min(block.count, design_.cols() - block.first)}; }

  std::shared_ptr<const RegressionProblem> problem_;
  const Design& design_;
  const Standardization& whole_;
  Vector rowScales_;
};

}  // namespace pdscope

#include "core/algorithms/banded_cholesky.h"

#include <Eigen/SparseCholesky>

#include "core/algorithms/structures.h"
#include "core/run/slack_form.h"

namespace pdscope {
namespace {

class BandedCholesky final : public Algorithm {
 public:
  explicit BandedCholesky(const Model& model)
      : model_(model),
        problem_(*model.as<BandedSmoothing>()),
        x_(model.start().x.head(model.unknowns())),
        isKnown_(problem_.samples.array().isFinite().cast<double>()),
        isFree_(Vector::Ones(x_.size())) {
    if (problem_.isExact) isFree_ -= isKnown_;
    const SparseMatrix free = *problem_.differences * isFree_.asDiagonal();
    SparseMatrix normal = problem_.lambda * SparseMatrix(free.transpose() * free);
    // The small shift picks the answer nearest the start, where too few samples leave it open.
    normal += SparseMatrix(
        Vector(isKnown_ + 4 * kEpsilon * Vector(normal.diagonal()).cwiseMax(problem_.lambda)).asDiagonal());
    factors_.compute(normal);
    const double band = static_cast<double>(normal.nonZeros()) / static_cast<double>(normal.rows());
    passes_ = band / 4;  // for forming the band and factoring it
  }

  // Each epoch refines the last.
  Iterate advance(Index epoch, std::vector<Event>& /*events*/, Progress& /*progress*/) override {
    constexpr Index kRefinements = 4;
    const SparseMatrix& d = *problem_.differences;
    const Vector misfit = problem_.samples.array().isNaN().select(0, x_ - problem_.samples);
    x_ -= factors_.solve(misfit + problem_.lambda * isFree_.cwiseProduct(d.transpose() * (d * x_)));
    passes_ += 2;
    if (problem_.isExact) x_ = problem_.samples.array().isNaN().select(x_, problem_.samples);
    return {.x = withFittingSlack(model_, x_),
            .y = problem_.lambda * (d * x_),
            .residual = Vector::Zero(d.rows()),
            .proposal = epoch < kRefinements ? Iterate::Proposal::Optimum : Iterate::Proposal::Settled};
  }

  double passes() const override { return passes_; }
  double sigma() const override { return kNaN; }
  void setSteps(const Steps& /*steps*/) override {}

 private:
  const Model& model_;
  const BandedSmoothing& problem_;
  Vector x_;
  Vector isKnown_;
  Vector isFree_;
  double passes_ = 0;
  Eigen::SimplicialLDLT<SparseMatrix, Eigen::Lower, Eigen::NaturalOrdering<int>> factors_;
};

}  // namespace

std::unique_ptr<Algorithm> makeBandedCholesky(const Model& model, const SolverOptions& /*options*/,
                                              Progress& /*progress*/) {
  return std::make_unique<BandedCholesky>(model);
}

}  // namespace pdscope

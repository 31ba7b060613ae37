#include <fmt/format.h>

#include "core/algorithms/common/whitening.h"
#include "core/algorithms/halpern_pdhg.h"
#include "core/algorithms/rhs_by_rhs.h"
#include "core/operators/repeated_operator.h"

namespace pdscope {
namespace {

class WhitenedPdhg final : public Algorithm {
 public:
  WhitenedPdhg(const Problem& problem, const Model& model, const SolverOptions& options, Progress& progress)
      : single_(problem.single),
        rhsCount_(problem.rhsCount),
        unit_(problem.unit),
        model_(model),
        whitened_(model),
        options_(options),
        budget_(Whitening::costOf(*single_)),
        method_(std::make_unique<HalpernPdhg>(model, options, progress)) {}

  Iterate advance(Index epoch, std::vector<Event>& events, Progress& progress) override {
    Iterate reached = method_->advance(epoch, events, progress);
    if (whitening_) {
      reached.y = onEachRhs(reached.y, &Whitening::toOriginal);
      reached.residual = model_.system->residual(reached.x);
    } else if (epoch >= 20 && 2 * model_.system->a().passCost() * static_cast<double>(method_->steps()) >= budget_) {
      whiten(reached, progress);
      events.push_back({epoch, Event::Kind::Precondition,
                        fmt::format("whitened A, of rank {}", whitening_->system()->rows() / unit_)});
    }
    return reached;
  }

  double sigma() const override { return method_->sigma(); }
  void setSteps(const Steps& steps) override { method_->setSteps(steps); }

 private:
  Vector onEachRhs(const Vector& all, Vector (Whitening::*map)(const Vector&) const) const {
    const Index height = all.size() / rhsCount_;
    Matrix mapped;
    for (Index side = 0; side < rhsCount_; ++side) {
      const Vector one = (*whitening_.*map)(all.segment(side * height, height));
      mapped.conservativeResize(one.size(), rhsCount_);
      mapped.col(side) = one;
    }
    return mapped.reshaped();
  }

  void whiten(const Iterate& reached, Progress& progress) {
    whitening_ = std::make_unique<Whitening>(*single_, progress);
    whitened_.system = whitening_->system();
    if (rhsCount_ > 1) {
      whitened_.system = std::make_shared<LinearSystem>(
          std::make_shared<RepeatedOperator>(whitened_.system->sharedA(), rhsCount_, unit_),
          onEachRhs(model_.system->b(), &Whitening::rightHandSide), progress);
    }
    whitened_.start = [start = Start{reached.x, onEachRhs(reached.y, &Whitening::fromOriginal)}] { return start; };
    options_.steps = {};
    method_ = std::make_unique<HalpernPdhg>(whitened_, options_, progress);
  }

  std::shared_ptr<const LinearSystem> single_;
  Index rhsCount_;
  Index unit_;
  const Model& model_;
  Model whitened_;
  SolverOptions options_;
  double budget_;
  std::unique_ptr<Whitening> whitening_;
  std::unique_ptr<HalpernPdhg> method_;
};

}  // namespace

std::unique_ptr<Algorithm> makeWhitenedPdhg(const Problem& problem, const Model& model, const SolverOptions& options,
                                            Progress& progress) {
  return std::make_unique<WhitenedPdhg>(problem, model, options, progress);
}

}  // namespace pdscope

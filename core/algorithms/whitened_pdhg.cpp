#include "core/algorithms/whitened_pdhg.h"

#include <fmt/format.h>

#include "core/algorithms/common/whitening.h"
#include "core/algorithms/halpern_pdhg.h"
#include "core/algorithms/structures.h"
#include "core/operators/repeated_operator.h"
#include "core/run/slack_form.h"

namespace pdscope {
namespace {

struct WhitenedPdhgConstants {
  /// Epochs before whitening is considered at all, since easy problems end within them.
  Index leastEpochs = 20;
};

class WhitenedPdhg final : public Algorithm {
 public:
  WhitenedPdhg(const Model& model, const SolverOptions& options, Progress& progress)
      : constraints_(*model.as<EqualityConstraints>()),
        model_(model),
        options_(options),
        isForced_(std::exchange(options_.algorithm, std::nullopt).has_value()),
        budget_(*constraints_.single),
        method_(std::make_unique<HalpernPdhg>(model, options, progress)) {}

  Iterate advance(Index epoch, std::vector<Event>& events, Progress& progress) override {
    Iterate reached = method_->advance(epoch, events, progress);
    if (whitening_) {
      reached.x = withFittingSlack(model_, reached.x.head(model_.unknowns()));
      reached.y = mapped(reached.y, whitening_->system()->rows(), &Whitening::toOriginal);
      reached.residual = model_.system->residual(reached.x);
      return reached;
    }
    if (isForced_ ? budget_.allows(kInfinity) : epoch >= kConstants.leastEpochs && budget_.allows(work())) {
      whiten(reached, progress);
      events.push_back({epoch, Event::Kind::Precondition,
                        fmt::format("whitened A, of rank {}", whitening_->system()->rows() / constraints_.unit)});
    }
    return reached;
  }

  std::string_view nameInUse() const override { return whitening_ ? kWhitenedName : kHalpernName; }
  double work() const override { return workBefore_ + method_->work(); }
  double passes() const override {
    return passesOf(work() + (whitening_ ? whitening_->arithmetic() : 0), model_.system->a());
  }
  double sigma() const override { return method_->sigma(); }
  void setSteps(const Steps& steps) override { method_->setSteps(steps); }

 private:
  static constexpr WhitenedPdhgConstants kConstants{};

  // Maps the first `height` entries for each right-hand side, and keeps those that follow them all.
  Vector mapped(const Vector& all, Index height, Vector (Whitening::*map)(const Vector&) const) const {
    Matrix parts;
    for (Index rhs = 0; rhs < constraints_.rhsCount; ++rhs) {
      const Vector one = (*whitening_.*map)(all.segment(rhs * height, height));
      parts.conservativeResize(one.size(), constraints_.rhsCount);
      parts.col(rhs) = one;
    }
    const Index rest = all.size() - constraints_.rhsCount * height;
    Vector whole(parts.size() + rest);
    whole << parts.reshaped(), all.tail(rest);
    return whole;
  }

  void whiten(const Iterate& reached, Progress& progress) {
    const Index height = constraints_.single->rows();
    whitening_ = std::make_unique<Whitening>(*constraints_.single, progress);
    std::shared_ptr<const LinearSystem> system = whitening_->system();
    if (constraints_.rhsCount > 1) {
      system = std::make_shared<LinearSystem>(
          std::make_shared<RepeatedOperator>(system->sharedA(), constraints_.rhsCount, constraints_.unit),
          mapped(model_.system->b().head(constraints_.rhsCount * height), height, &Whitening::rightHandSide), progress);
    }
    whitened_ = constraints_.withSystem(system);
    whitened_.start = [start = Start{reached.x, mapped(reached.y, height, &Whitening::fromOriginal)}] { return start; };
    options_.steps = {};
    workBefore_ = method_->work();
    method_ = std::make_unique<HalpernPdhg>(whitened_, options_, progress);
  }

  const EqualityConstraints& constraints_;
  const Model& model_;
  Model whitened_;
  SolverOptions options_;
  bool isForced_;
  WhiteningBudget budget_;
  std::unique_ptr<Whitening> whitening_;
  std::unique_ptr<HalpernPdhg> method_;
  double workBefore_ = 0;  ///< the whitening
};

}  // namespace

std::unique_ptr<Algorithm> makeWhitenedPdhg(const Model& model, const SolverOptions& options, Progress& progress) {
  return std::make_unique<WhitenedPdhg>(model, options, progress);
}

}  // namespace pdscope

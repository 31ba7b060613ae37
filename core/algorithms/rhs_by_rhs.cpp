#include "core/algorithms/rhs_by_rhs.h"

#include "core/operators/repeated_operator.h"
#include "core/solver/solver.h"

namespace pdscope {
namespace {

class RhsByRhs final : public Algorithm {
 public:
  RhsByRhs(const Problem& problem, std::function<Model(const std::shared_ptr<const LinearSystem>&)> modelOfRhs,
           const Model& whole, const SolverOptions& options, Progress& progress)
      : single_(problem.single),
        unit_(problem.unit),
        modelOfRhs_(std::move(modelOfRhs)),
        whole_(whole),
        options_(options),
        progress_(progress),
        solvers_(problem.rhsCount),
        statuses_(problem.rhsCount, Status::Running),
        x_(Matrix::Zero(single_->cols(), problem.rhsCount)),
        y_(Matrix::Zero(single_->rows(), problem.rhsCount)),
        slack_(Matrix::Zero(whole.blocks.slack / problem.rhsCount, problem.rhsCount)),
        residual_(-whole.system->b().reshaped(y_.rows(), y_.cols())) {
    options_.timeLimit = kInfinity;
    if (!whole.start) return;
    const Start start = whole.start();
    x_ = separated(start.x.head(whole.unknowns()), problem.rhsCount, unit_);
    y_.reshaped() = start.y;
    slack_.reshaped() = start.x.tail(slack_.size());
  }

  Iterate advance(Index epoch, std::vector<Event>& /*events*/, Progress& progress) override {
    // Auto may hold a copy of A for each run, so only a few live at once; more sides are finished some at a time.
    constexpr Index kMostAtOnce = 4;
    const Index rhsCount = std::ssize(solvers_);
    const bool abreast = rhsCount <= kMostAtOnce || options_.method != Method::Auto;
    // Each has the whole epoch limit to itself, so the batches must all fit within that limit too.
    const Index waiting = std::ranges::count(statuses_, Status::Running);
    const Index batch = std::max(rhsCount / 64, (waiting - 1) / (options_.maxEpochs - epoch + 1)) + 1;
    for (Index side = 0, left = abreast ? rhsCount : batch; side < rhsCount && left > 0; ++side) {
      if (statuses_[side] != Status::Running) continue;
      --left;
      Solver& solver = solverOf(side);
      while (solver.step() && !abreast) progress.checkpoint();
      progress.checkpoint();
      collect(side);
    }
    Iterate reached{Vector(whole_.system->cols()), y_.reshaped(), residual_.reshaped()};
    reached.x << interleaved(x_, unit_), slack_.reshaped();
    reached.proposal = Iterate::Proposal::NotYet;
    reached.ofParts = worstStatus();
    return reached;
  }

  /// Of the first side.
  double sigma() const override { return sigma_; }

  void setSteps(const Steps& steps) override {
    options_.steps = steps;
    for (const auto& solver : solvers_) {
      if (solver) solver->setSteps(steps);
    }
    if (solvers_[0]) sigma_ = solvers_[0]->report().sigma;
  }

 private:
  Solver& solverOf(Index side) {
    if (solvers_[side]) return *solvers_[side];
    Model model = modelOfRhs_(single_->withOtherB(whole_.system->b().segment(side * y_.rows(), y_.rows())));
    if (whole_.start) {
      Start start{Vector(model.system->cols()), y_.col(side)};
      start.x << x_.col(side), slack_.col(side);
      model.start = [start] { return start; };
    }
    solvers_[side] = std::make_unique<Solver>(std::move(model), options_, progress_);
    return *solvers_[side];
  }

  void collect(Index side) {
    const Solver& solver = *solvers_[side];
    x_.col(side) = solver.iterate().x.head(x_.rows());
    slack_.col(side) = solver.iterate().x.tail(slack_.rows());
    y_.col(side) = solver.iterate().y;
    residual_.col(side) = solver.iterate().residual;
    if (side == 0) sigma_ = solver.report().sigma;
    statuses_[side] = solver.status();
    if (solver.status() != Status::Running) solvers_[side] = nullptr;
  }

  // The statuses are declared from the best to the worst.
  Status worstStatus() const {
    return std::ranges::min(statuses_) == Status::Running ? Status::Running : std::ranges::max(statuses_);
  }

  std::shared_ptr<const LinearSystem> single_;
  Index unit_;
  std::function<Model(const std::shared_ptr<const LinearSystem>&)> modelOfRhs_;
  const Model& whole_;
  SolverOptions options_;
  Progress& progress_;
  std::vector<std::unique_ptr<Solver>> solvers_;
  std::vector<Status> statuses_;
  Matrix x_;
  Matrix y_;
  Matrix slack_;
  Matrix residual_;
  double sigma_ = kNaN;
};

}  // namespace

std::unique_ptr<Algorithm> makeRhsByRhs(const Problem& problem,
                                        std::function<Model(const std::shared_ptr<const LinearSystem>&)> modelOfRhs,
                                        const Model& whole, const SolverOptions& options, Progress& progress) {
  return std::make_unique<RhsByRhs>(problem, std::move(modelOfRhs), whole, options, progress);
}

}  // namespace pdscope

#include "core/solver/rhs_by_rhs.h"

#include <fmt/format.h>

#include "core/operators/repeated_operator.h"
#include "core/solver/solver.h"

namespace pdscope {
namespace {

class RhsByRhs final : public Algorithm {
 public:
  RhsByRhs(Index rhsCount, Index unit, std::function<Model(Index)> modelOfRhs, const Model& whole,
           const SolverOptions& options, Progress& progress)
      : unit_(unit),
        modelOfRhs_(std::move(modelOfRhs)),
        whole_(whole),
        options_(options),
        progress_(progress),
        solvers_(rhsCount),
        statuses_(rhsCount, Status::Running),
        handovers_(rhsCount),
        passes_(Vector::Zero(rhsCount)),
        x_(Matrix::Zero(whole.unknowns() / rhsCount, rhsCount)),
        y_(Vector::Zero(whole.system->rows())),
        slack_(Vector::Zero(whole.blocks.slack)),
        residual_(-whole.system->b()) {
    options_.timeLimit = kInfinity;
    if (!whole.start) return;
    const Start start = whole.start();
    x_ = separated(start.x.head(whole.unknowns()), rhsCount, unit_);
    y_ = start.y;
    slack_ = start.x.tail(slack_.size());
  }

  Iterate advance(Index epoch, std::vector<Event>& events, Progress& progress) override {
    // Auto may hold a copy of A for each run, so only a few live at once; more are finished in batches, which must all
    // fit within the epoch limit.
    constexpr Index kMostAtOnce = 4;
    const Index rhsCount = x_.cols();
    const bool inStep = rhsCount <= kMostAtOnce || options_.method != Method::Auto;
    const Index waiting = std::ranges::count(statuses_, Status::Running);
    const Index batch = std::max(rhsCount / 64, (waiting - 1) / (options_.maxEpochs - epoch + 1)) + 1;
    for (Index rhs = 0, left = inStep ? rhsCount : batch; rhs < rhsCount && left > 0; ++rhs) {
      if (statuses_[rhs] != Status::Running) continue;
      --left;
      Solver& solver = solverOf(rhs);
      while (solver.step() && !inStep) progress.checkpoint();
      progress.checkpoint();
      passOnHandovers(rhs, epoch, events);
      collect(rhs);
    }
    Iterate reached{Vector(whole_.system->cols()), y_, residual_};
    reached.x << interleaved(x_, unit_), slack_;
    reached.proposal = Iterate::Proposal::NotYet;
    reached.ofParts = worstStatus();
    return reached;
  }

  // A pass over the whole problem is one for each right-hand side.
  double passes() const override { return passes_.mean(); }
  // These two are of the first right-hand side, but the name is that of the last to hand over, if any did.
  std::string_view nameInUse() const override { return name_; }
  double sigma() const override { return sigma_; }

  void setSteps(const Steps& steps) override {
    options_.steps = steps;
    for (const auto& solver : solvers_) {
      if (solver) solver->setSteps(steps);
    }
    if (solvers_[0]) sigma_ = solvers_[0]->report().sigma;
  }

 private:
  // Each stacked operator has its rows for one right-hand side after another.
  Indices rowsOf(Index rhs) const {
    Indices rows;
    for (Index first = 0;
         const Index part : whole_.blocks.rowParts.empty() ? Indices{y_.size()} : whole_.blocks.rowParts) {
      const Index height = part / x_.cols();
      for (Index i = 0; i < height; ++i) rows.push_back(first + rhs * height + i);
      first += part;
    }
    return rows;
  }

  Solver& solverOf(Index rhs) {
    if (solvers_[rhs]) return *solvers_[rhs];
    Model model = modelOfRhs_(rhs);
    if (whole_.start) {
      const Indices rows = rowsOf(rhs);
      Start start{Vector(model.system->cols()), y_(rows)};
      start.x << x_.col(rhs), slack_(IndexSpan(rows).first(model.blocks.slack));
      model.start = [start] { return start; };
    }
    solvers_[rhs] = std::make_unique<Solver>(std::move(model), options_, progress_);
    return *solvers_[rhs];
  }

  void passOnHandovers(Index rhs, Index epoch, std::vector<Event>& events) {
    for (Index count = 0; const Event& event : solvers_[rhs]->events()) {
      if (event.kind != Event::Kind::Handover || ++count <= handovers_[rhs]) continue;
      handovers_[rhs] = count;
      namedRhs_ = rhs;
      events.push_back({epoch - 1, event.kind, fmt::format("right-hand side {}: {}", rhs + 1, event.text)});
    }
  }

  void collect(Index rhs) {
    const Solver& solver = *solvers_[rhs];
    const Iterate& iterate = solver.iterate();
    const Indices rows = rowsOf(rhs);
    x_.col(rhs) = iterate.x.head(x_.rows());
    if (slack_.size() > 0) slack_(rows) = iterate.x.tail(std::ssize(rows));
    y_(rows) = iterate.y;
    residual_(rows) = iterate.residual;
    if (rhs == 0) sigma_ = solver.report().sigma;
    if (rhs == namedRhs_) name_ = solver.report().algorithm;
    passes_[rhs] = solver.report().passes;
    statuses_[rhs] = solver.status();
    if (solver.status() != Status::Running) solvers_[rhs] = nullptr;
  }

  // The statuses are declared from the best to the worst.
  Status worstStatus() const {
    return std::ranges::min(statuses_) == Status::Running ? Status::Running : std::ranges::max(statuses_);
  }

  Index unit_;
  std::function<Model(Index)> modelOfRhs_;
  const Model& whole_;
  SolverOptions options_;
  Progress& progress_;

  std::vector<std::unique_ptr<Solver>> solvers_;
  std::vector<Status> statuses_;
  Indices handovers_;  ///< passed on so far
  Vector passes_;
  Index namedRhs_ = 0;
  Matrix x_;  ///< a column for each right-hand side
  Vector y_;
  Vector slack_;
  Vector residual_;
  double sigma_ = kNaN;
  std::string name_;
};

}  // namespace

std::unique_ptr<Algorithm> makeRhsByRhs(Index rhsCount, Index unit, std::function<Model(Index rhs)> modelOfRhs,
                                        const Model& whole, const SolverOptions& options, Progress& progress) {
  return std::make_unique<RhsByRhs>(rhsCount, unit, std::move(modelOfRhs), whole, options, progress);
}

}  // namespace pdscope

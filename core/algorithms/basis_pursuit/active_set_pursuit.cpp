#include "core/algorithms/basis_pursuit/active_set_pursuit.h"

#include <fmt/format.h>

#include "core/algorithms/basis_pursuit/active_set_alm.h"
#include "core/algorithms/basis_pursuit/polish.h"
#include "core/algorithms/basis_pursuit/restarted_primal_dual.h"
#include "core/algorithms/basis_pursuit/tableau_simplex.h"
#include "core/algorithms/common/whitening.h"
#include "core/algorithms/structures.h"

// Auto solves basis pursuit with these parts:
// - A working set: it visits only the coordinates that are non-zero or about to be.
// - Restarts, from the mean or the last iterate, with a σ from the primal weight. One comes when the error has fallen
//   fivefold, or a third of the run has passed.
// - A finish, tried once the epochs have cost about as much as an attempt. It fits b on the support, adding the most
//   correlated columns. It then moves y within its bounds: one bound at a time or, near the edge of recovery, all.
// - Simplex pivots, where x keeps nearly as many non-zeros as A has rows, once the epochs have cost as much as the
//   tableau. They are for a dense A of 150 to 4,000 rows, without x ≥ 0.
// - Whitening, once the run has cost as much as that would. It replaces A by orthonormal rows with the same
//   least-squares solutions.
// - An active-set method, soon after whitening, or late where whitening is out of reach. It changes one column at a
//   time, and its epoch stands for the work of eight passes over A.

namespace pdscope {
namespace {

struct ActiveSetPursuitConstants {
  /// A polish waits until the epochs have cost this many times as much, since they make it cheaper …
  double epochsPerPolish = 2;
  /// … but less long for a transform, whose epochs of one block do little for their cost.
  double epochsPerPolishOfTransform = 0.2;
  /// After a failed polish, the run grows by this factor before the next. Raise it if failures take much of the time.
  double polishBackOff = 1.3;
  /// The active-set method waits for this many epochs on the whitened system, and for ten times as many on another.
  double epochsBeforePivoting = 16;
  /// In the active-set method, an epoch stands for the work of this many passes over A.
  double passesPerPivotingEpoch = 8;
  /// The simplex waits until the epochs have cost this many times its set-up, since they spare it pivots.
  double epochsPerSimplex = 1;
  /// It also needs this many non-zeros for each row. Lower, it is wasted on signals that can still be recovered.
  double crowdedShare = 0.85;
};

class ActiveSetPursuit final : public Algorithm {
 public:
  ActiveSetPursuit(Model model, WeightedL1 g, const SolverOptions& options, Progress& progress)
      : model_(std::move(model)),
        g_(std::move(g)),
        options_(options),
        work_(progress),
        pivotsAtOnce_(options.algorithm == kActiveSetName) {
    if (options_.paperStop) options_.tolerance = 1e-12;  // that rule is absolute, so go as far as rounding allows
    iteration_.emplace(model_, on(*model_.system), options_);
    if (!model_.start) return;
    const Start start = model_.start();
    iteration_->restartAt({start.x, start.y});
  }

  Iterate advance(Index epoch, std::vector<Event>& events, Progress& /*progress*/) override {
    if (!pivoting_ && !simplex_ && isCrowded()) {
      simplex_.emplace(on(current()), Candidate{iteration_->method().x(), iteration_->method().y()});
      events.push_back({epoch - 1, Event::Kind::Pivot, "began the simplex method"});
    }
    if (simplex_) return crossOver(epoch, events);
    if (!pivoting_) {
      if (!whitening_ && (pivotsAtOnce_ ? whiteningBudget_.allows(kInfinity)
                                        : iteration_->epochs() >= 10 && whiteningBudget_.allows(work_.spent())))
        whiten(epoch, events);
      if ((pivotsAtOnce_ && epoch > 1 && pivotingFailures_ == 0) || shouldPivot()) startPivoting(epoch, events);
    }
    return pivoting_ ? pivot(epoch, events) : iterate(epoch, events);
  }
  std::string_view nameInUse() const override { return pivoting_ || simplex_ ? kActiveSetName : kWorkingSetName; }
  double work() const override { return work_.spent(); }
  double passes() const override { return work_.passes(model_.system->a()); }
  double sigma() const override { return iteration_->method().sigma(); }
  void setSteps(const Steps& steps) override { iteration_->setSteps(steps); }

 private:
  static constexpr ActiveSetPursuitConstants kConstants{};

  L1System on(const LinearSystem& system) { return {system, g_, options_.tolerance, work_}; }
  const LinearSystem& current() const { return whitening_ ? *whitening_->system() : *model_.system; }

  Iterate inUsersUnits(Candidate point, bool whitened, Iterate::Proposal proposal) {
    if (whitened) point.y = whitening_->toOriginal(point.y);
    if (whitened && proposal == Iterate::Proposal::Optimum && model_.system->precision().worst() > 0)
      point = withoutRounding(std::move(point));
    Vector residual = model_.system->residual(point.x);
    return {.x = std::move(point.x), .y = std::move(point.y), .residual = std::move(residual), .proposal = proposal};
  }

  // The whitened system is solved exactly, so its optimum has tiny entries that only fit the files' rounding.
  Candidate withoutRounding(Candidate point) {
    const LinearSystem& system = *model_.system;
    if (std::optional<Candidate> sparse = polish(on(system), point.x, point.y, mayProject_)) return std::move(*sparse);
    if (current().rows() == system.rows()) return point;
    FactoredActiveSet support(system, work_);
    support.add(largestEntries(point.x, system, system.cols()));
    Vector fit = point.x;
    support.fit(fit);
    if (fit.cwiseSign() == point.x.cwiseSign()) point.x = std::move(fit);
    return point;
  }

  Iterate iterate(Index epoch, std::vector<Event>& events) {
    const double before = work_.spent();
    iteration_->advance(epoch, events);
    iterating_ += work_.spent() - before;
    const PrimalDual& method = iteration_->method();
    if (const std::optional<Candidate> optimum = pivotsAtOnce_ ? std::nullopt : tryPolish()) {
      events.push_back({epoch, Event::Kind::Finish,
                        fmt::format("finished by least squares on {} columns", countNonzeros(optimum->x))});
      return inUsersUnits(*optimum, whitening_ != nullptr, Iterate::Proposal::Optimum);
    }
    return whitening_ ? inUsersUnits({method.x(), method.y()}, true, Iterate::Proposal::None) : method.iterate();
  }

  std::optional<Candidate> tryPolish() {
    const PrimalDual& method = iteration_->method();
    const double wait =
        current().a().isTransform() ? kConstants.epochsPerPolishOfTransform : kConstants.epochsPerPolish;
    if (iterating_ < nextPolish_ + wait * costOfPolish(current(), method.x())) return std::nullopt;
    const double before = work_.spent();
    std::optional<Candidate> optimum = polish(on(current()), method.x(), method.y(), mayProject_);
    nextPolish_ = kConstants.polishBackOff * iterating_ + 0.3 * (work_.spent() - before);
    return optimum;
  }

  void whiten(Index epoch, std::vector<Event>& events) {
    whitening_ = std::make_unique<Whitening>(*model_.system, work_.progress());
    work_.spend(0, whitening_->arithmetic());
    const Candidate reached{iteration_->method().x(), whitening_->fromOriginal(iteration_->method().y())};
    Model whitened = model_;
    whitened.system = whitening_->system();
    whitened.typicalCorrelation = kNaN;
    options_.steps = {};
    iteration_.emplace(whitened, on(current()), options_);
    iteration_->restartAt(reached);
    iterating_ = nextPolish_ = 0;
    pivotingFailures_ = 0;
    events.push_back({epoch - 1, Event::Kind::Precondition, fmt::format("whitened A, of rank {}", current().rows())});
  }

  // A pivot costs about as much as an epoch and corrects one column, so the iteration goes on while it corrects more.
  bool shouldPivot() const {
    const Index size = std::min(countNonzeros(iteration_->method().x()), current().rows());
    const double patience = (whitening_ ? 1 : 10) * std::pow(4.0, pivotingFailures_);
    return size < FactoredActiveSet::kMaxSize * 4 / 5 &&
           static_cast<double>(iteration_->epochs()) >= kConstants.epochsBeforePivoting * patience &&
           iterating_ >= 0.1 * patience * static_cast<double>(size) * ActiveSetAlm::costOfPivot(current(), size);
  }

  // x has about as many non-zeros as A has rows, and no longer thins out quickly: the signal is past the edge of
  // recovery.
  bool isCrowded() {
    return !triedSimplex_ && !pivotsAtOnce_ &&
           iterating_ >= kConstants.epochsPerSimplex * TableauSimplex::costOfSetUp(current()) &&
           iteration_->epochs() >= 30 &&
           static_cast<double>(countNonzeros(iteration_->method().x())) >=
               kConstants.crowdedShare * static_cast<double>(current().rows()) &&
           TableauSimplex::appliesTo(on(current()));
  }

  Iterate crossOver(Index epoch, std::vector<Event>& events) {
    const TableauSimplex::State state =
        simplex_->advance(2 * kConstants.passesPerPivotingEpoch * current().a().passCost());
    if (state == TableauSimplex::State::Running)
      return inUsersUnits(simplex_->candidate(), whitening_ != nullptr, Iterate::Proposal::NotYet);
    if (state == TableauSimplex::State::Optimum) {
      const Candidate vertex = simplex_->candidate();
      pivoting_.emplace(on(current()), vertex.x, vertex.y);
      pivotingWhitened_ = whitening_ != nullptr;
    }
    events.push_back({epoch, pivoting_ ? Event::Kind::Pivot : Event::Kind::Restart,
                      fmt::format("{} after {} simplex pivots",
                                  pivoting_ ? "reached a vertex" : "went back to iterating", simplex_->pivots())});
    simplex_.reset();
    triedSimplex_ = true;
    return pivoting_ ? pivot(epoch, events) : iterate(epoch, events);
  }

  void startPivoting(Index epoch, std::vector<Event>& events) {
    pivoting_.emplace(on(current()), iteration_->method().x(), iteration_->method().y());
    pivotingWhitened_ = whitening_ != nullptr;
    events.push_back({epoch - 1, Event::Kind::Pivot, "began to pivot"});
  }

  Iterate pivot(Index epoch, std::vector<Event>& events) {
    const double epochWork =
        kConstants.passesPerPivotingEpoch * std::max(current().a().passCost(), ActiveSetAlm::costOfPivot(current(), 0));
    const ActiveSetAlm::State state = pivoting_->advance(epochWork);
    if (state == ActiveSetAlm::State::Stuck) {
      pivoting_.reset();
      ++pivotingFailures_;
      events.push_back({epoch, Event::Kind::Restart, "the active-set method gave no proof; went back to iterating"});
      return iterate(epoch, events);
    }
    const bool going = state == ActiveSetAlm::State::Running;
    Iterate reached = inUsersUnits(pivoting_->candidate(), pivotingWhitened_,
                                   going ? Iterate::Proposal::None : Iterate::Proposal::Optimum);
    if (state == ActiveSetAlm::State::Infeasible && pivotingWhitened_) {
      // Whitening keeps the solutions, but not the measure of how close a fit comes.
      pivoting_.emplace(on(*model_.system), reached.x, Vector::Zero(reached.y.size()));
      pivotingWhitened_ = false;
    } else if (!going) {
      if (events.back().kind == Event::Kind::Finish) events.pop_back();
      events.push_back({epoch, Event::Kind::Finish, fmt::format("finished after {} pivots", pivoting_->pivots())});
    }
    return reached;
  }

  Model model_;
  WeightedL1 g_;
  SolverOptions options_;
  WorkCounter work_;
  bool pivotsAtOnce_;
  WhiteningBudget whiteningBudget_{*model_.system};
  std::unique_ptr<Whitening> whitening_;
  std::optional<RestartedPrimalDual> iteration_;
  double iterating_ = 0;  ///< the work that went into epochs on the current system
  double nextPolish_ = 0;
  bool mayProject_ = true;
  std::optional<TableauSimplex> simplex_;
  bool triedSimplex_ = false;
  std::optional<ActiveSetAlm> pivoting_;
  bool pivotingWhitened_ = false;
  int pivotingFailures_ = 0;
};

}  // namespace

std::unique_ptr<Algorithm> makeActiveSetPursuit(const Model& model, const SolverOptions& options, Progress& progress) {
  if (const auto* pursuit = model.as<L1Pursuit>())
    return std::make_unique<ActiveSetPursuit>(model, *pursuit->g, options, progress);
  Vector weights(model.system->cols());
  weights << model.as<LeastDeviations>()->g->weights(), Vector::Constant(model.blocks.slack, model.slackUnit());
  const auto g = std::make_shared<const WeightedL1>(weights);
  // The composite form's test is stricter than the one that basis pursuit aims for.
  SolverOptions strict = options;
  strict.tolerance /= 100;
  return std::make_unique<ActiveSetPursuit>(
      Model{.name = {}, .system = model.system, .g = g, .start = model.start, .structure = L1Pursuit{g}}, *g, strict,
      progress);
}

}  // namespace pdscope

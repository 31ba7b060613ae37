#include "core/algorithms/handover.h"

#include <fmt/format.h>

#include <deque>

namespace pdscope {
namespace {

struct HandoverConstants {
  /// From this epoch on, a run whose x no longer moves has stalled …
  Index firstReview = 64;
  /// … and from this one on, a run is slow. Most end sooner, and are spared a second set-up.
  Index slowEpochs = 400;
  /// After a round of turns without a proof, the next waits until the first algorithm's work has grown so many times.
  double backOff = 4;
  /// x is at rest when a whole turn moves it by less than this share of the first algorithm's latest move, and
  /// was still on its way if that move was over this share of x.
  double restingShare = 1e-3;
};

class Handover final : public Algorithm {
 public:
  Handover(const AlgorithmEntry& entry, std::vector<const AlgorithmEntry*> successors, const Model& model,
           const SolverOptions& options, Progress& progress)
      : model_(model),
        options_(options),
        progress_(progress),
        successors_(std::move(successors)),
        first_{&entry, entry.make(model, options, progress)} {
    options_.steps = {};
  }

  Iterate advance(Index epoch, std::vector<Event>& events, Progress& progress) override {
    if (turnHasEnded_) passOn(epoch - 1, events);
    Runner& runner = guest_ ? *guest_ : first_;
    Iterate reached = runner.algorithm->advance(epoch, events, progress);
    ++runner.epochs;
    turnHasEnded_ = guest_ ? endsTurn(*guest_, reached) : opensRound(reached);
    if (turnHasEnded_) handedOn_ = {reached.x, reached.y};
    return reached;
  }

  std::string_view nameInUse() const override {
    const std::string_view own = holder().algorithm->nameInUse();
    return own.empty() ? holder().entry->name : own;
  }
  double passes() const override {
    return passesOfPastGuests_ + passesOfRunner(first_) + (guest_ ? passesOfRunner(*guest_) : 0);
  }
  double sigma() const override { return holder().algorithm->sigma(); }
  void setSteps(const Steps& steps) override { holder().algorithm->setSteps(steps); }

 private:
  static constexpr HandoverConstants kConstants{};

  struct Runner {
    const AlgorithmEntry* entry;
    std::unique_ptr<Algorithm> algorithm;
    Index epochs = 0;
  };

  const Runner& holder() const { return guest_ ? *guest_ : first_; }

  static double passesOfRunner(const Runner& runner) {
    const double counted = runner.algorithm->passes();
    return std::isnan(counted) ? static_cast<double>(runner.epochs) : counted;
  }

  double workOf(const Runner& runner) const {
    const double counted = runner.algorithm->work();
    return std::isnan(counted) ? 2 * model_.system->a().passCost() * static_cast<double>(runner.epochs) : counted;
  }

  // An algorithm with a set-up waits until the run has cost as much as it usually does. One without is no quicker than
  // the first, and can only bring the last digits; so it follows a stall, or another's turn.
  bool opensRound(const Iterate& reached) {
    if (first_.epochs < nextReview_ || reached.proposal == Iterate::Proposal::NotYet) return false;
    nextReview_ = first_.epochs + first_.epochs / 4;
    const Vector x = reached.x.head(model_.unknowns());
    const Vector before = std::exchange(lastReviewed_, x);
    firstsMove_ = before.size() > 0 ? maxAbs(x - before) : kInfinity;
    const bool hasStalled = firstsMove_ < options_.tolerance * maxAbs(x);
    const double work = workOf(first_);
    if (work < nextRound_ || !(hasStalled || first_.epochs >= kConstants.slowEpochs)) return false;
    for (const AlgorithmEntry* entry : successors_) {
      const auto usualWork = entry->takeover.usualWork;
      if (usualWork != nullptr ? usualWork(model_) <= work : !waiting_.empty() || (hasStalled && entry != first_.entry))
        waiting_.push_back(entry);
    }
    if (waiting_.empty()) return false;
    nextRound_ = kConstants.backOff * work;
    ++rounds_;
    return true;
  }

  // The last guest stays for good where x has nearly come to rest with it, and had not with the first.
  bool endsTurn(const Runner& guest, const Iterate& reached) {
    if (guestStays_ || (workOf(guest) < workOf(first_) && guest.epochs < guest.entry->takeover.mostEpochs))
      return false;
    guestStays_ = waiting_.empty() && firstsMove_ > kConstants.restingShare * maxAbs(lastReviewed_) &&
                  maxAbs((reached.x - handedOn_.x).head(model_.unknowns())) < kConstants.restingShare * firstsMove_;
    return !guestStays_;
  }

  void passOn(Index epoch, std::vector<Event>& events) {
    const std::string_view from = nameInUse();
    if (guest_) passesOfPastGuests_ += passesOfRunner(*guest_);
    guest_.reset();
    if (!waiting_.empty()) {
      const AlgorithmEntry* entry = waiting_.front();
      waiting_.pop_front();
      guestModel_ = model_;
      // The iterate itself may mislead, as multipliers do that have grown without end. So in every second round, a
      // new algorithm without a set-up starts from the beginning.
      if (rounds_ % 2 == 1 || entry == first_.entry || entry->takeover.usualWork != nullptr)
        guestModel_.start = [start = handedOn_] { return start; };
      options_.algorithm = entry->name;
      guest_ = Runner{entry, entry->make(guestModel_, options_, progress_)};
    }
    events.push_back({epoch, Event::Kind::Handover,
                      fmt::format(fmt::runtime(guest_ ? "{} gave no proof, and handed over to {}"
                                                      : "{} gave no proof, so {} went on from its own last iterate"),
                                  from, nameInUse())});
  }

  const Model& model_;
  SolverOptions options_;  ///< for the guests
  Progress& progress_;
  std::vector<const AlgorithmEntry*> successors_;

  Runner first_;
  Vector lastReviewed_;
  double firstsMove_ = kInfinity;  ///< between its last two reviews
  Index nextReview_ = kConstants.firstReview;
  double nextRound_ = 0;
  Index rounds_ = 0;

  std::deque<const AlgorithmEntry*> waiting_;
  Model guestModel_;
  std::optional<Runner> guest_;
  double passesOfPastGuests_ = 0;
  bool turnHasEnded_ = false;
  bool guestStays_ = false;
  Start handedOn_;
};

}  // namespace

std::unique_ptr<Algorithm> makeWithHandover(const AlgorithmEntry& entry, const Model& model,
                                            const SolverOptions& options, Progress& progress) {
  std::vector<const AlgorithmEntry*> successors;
  // A restored signal ends when it has settled, and needs no proof.
  if (entry.handsOver && !options.algorithm && std::isnan(model.settledChange)) {
    for (const AlgorithmEntry& other : algorithms()) {
      if (other.takeover.mostEpochs > 0 && other.isFor(model)) successors.push_back(&other);
    }
  }
  // Those with a set-up go first, since they take the long way quickly.
  std::stable_partition(successors.begin(), successors.end(),
                        [](const auto* other) { return other->takeover.usualWork != nullptr; });
  if (successors.empty() || successors == std::vector{&entry}) return entry.make(model, options, progress);
  return std::make_unique<Handover>(entry, std::move(successors), model, options, progress);
}

}  // namespace pdscope

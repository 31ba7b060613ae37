#pragma once

#include <map>

#include "core/loading/overlay_file.h"
#include "core/run/report.h"
#include "ui/session/loaded_problem.h"
#include "ui/session/replay.h"

namespace pdscope {

/// What a convergence plot can show beside the measures of a record.
enum class Reading { Measure, Distance, Excess, Sigma };
template <>
inline constexpr auto kNames<Reading> = std::to_array<Named<Reading>>({{Reading::Measure, "measure", "Measure"},
                                                                       {Reading::Distance, "distance", "From optimum"},
                                                                       {Reading::Excess, "excess", "Objective gap"},
                                                                       {Reading::Sigma, "sigma", "Step σ"}});

/// What a convergence plot shows.
struct Curve {
  Quantity quantity = Quantity::SignalError;
  bool ofAverage = false;              ///< of the averaged iterate s, in place of x
  Reading reading = Reading::Measure;  ///< any other takes the place of the quantity

  bool needsOptimum() const { return reading == Reading::Distance || reading == Reading::Excess; }
  bool operator==(const Curve&) const = default;
};

/// What a convergence plot runs over.
enum class Abscissa { Epochs, Seconds, Svds, Passes };
template <>
inline constexpr auto kNames<Abscissa> = std::to_array<Named<Abscissa>>({{Abscissa::Epochs, "epochs", "Epoch"},
                                                                         {Abscissa::Seconds, "seconds",
                                                                          "Solver time (s)"},
                                                                         {Abscissa::Svds, "svds", "SVDs"},
                                                                         {Abscissa::Passes, "passes", "Passes"}});

/// A run's records. Its columns are made when first asked for, by one thread only, and then keep their addresses,
/// which is how a plot knows what it need not draw anew.
class History {
 public:
  History() = default;
  History(std::vector<Record> records, bool endsInRefit) : records_(std::move(records)), endsInRefit_(endsInRefit) {}

  const std::vector<Record>& records() const { return records_; }
  /// After an early stop, the last record: a least-squares refit, and no iterate. Otherwise null.
  const Record* refit() const { return endsInRefit_ && !records_.empty() ? &records_.back() : nullptr; }
  bool isThinned() const { return !records_.empty() && std::ssize(records_) <= records_.back().epoch; }
  /// These two leave out the refit.
  Samples places(Abscissa abscissa) const;
  /// Of a measure, or of σ.
  Samples values(const Curve& curve) const;
  /// Also for an epoch between two records. There must be a record.
  double placeOf(Index epoch, Abscissa abscissa) const;

 private:
  template <class Value>
  Samples column(int key, Value value) const;

  std::vector<Record> records_;
  bool endsInRefit_ = false;
  mutable std::map<int, Samples> columns_;
};

/// How far a run has come: what the worker hands to the window.
struct RunState {
  /// Slow for a long signal.
  static RunState of(const LoadedProblem& loaded, const ModelOptions& options, std::vector<Record> records,
                     Result result, Replay replay = {});
  /// It has a history, and no result.
  static RunState of(Overlay overlay);

  History history = {};
  Report report = {};  ///< while running, only what is known so far
  Replay replay = {};
  bool steered = false;  ///< its steps were changed on the way

  bool hasEpochs = true;  ///< an overlay may count only passes or seconds
  // These are of the newest iterate, and null until there is one.
  std::shared_ptr<const Result> result = nullptr;
  std::shared_ptr<const Snapshot> newest = nullptr;
  Samples precomputed = nullptr;  ///< by Presenter::precompute()
};

/// What the user may change of a run.
struct RunLook {
  QString name = {};  ///< empty for the name of its method
  QColor color = {};
  bool visible = true;
  bool kept = false;  ///< no later run replaces it

  bool operator==(const RunLook&) const = default;
};

/// How far a run has come within an epoch that is slow. Both are 0 for any other.
struct LongEpoch {
  double seconds = 0;
  double share = 0;  ///< also 0 where the algorithm does not tell
};

struct Run {
  int id = 0;
  RunLook look = {};
  Settings settings = {};  ///< with the steps that were set last
  RunState state = {};
  History before = {};  ///< while σ is dragged: the last whole curve, which this run is about to replace

  bool paused = false;  ///< matters only while it is going

  std::filesystem::path overlay = {};  ///< the file of a curve that was made elsewhere; empty for a run of the solver
  bool isFollowed = false;             ///< that file is read again as it grows

  LongEpoch longEpoch = {};

  bool isOverlay() const { return !overlay.empty(); }
  /// With the time of an epoch that is under way.
  double seconds() const { return state.report.seconds + longEpoch.seconds; }
  bool going() const { return state.report.status == Status::Running; }
  /// Its name, or its method with whatever else is needed to tell it from the others.
  QString labelAmong(std::span<const Run> runs) const;

 private:
  QString descriptionAmong(std::span<const Run> runs) const;
};

/// Whether the epochs of the visible runs are units of work of one size.
bool haveLikeEpochs(std::span<const Run> runs);
/// The one wanted, but passes in place of epochs that are not alike.
inline Abscissa shownAbscissa(std::span<const Run> runs, Abscissa wanted) {
  return wanted == Abscissa::Epochs && !haveLikeEpochs(runs) ? Abscissa::Passes : wanted;
}

}  // namespace pdscope

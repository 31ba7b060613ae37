#pragma once

#include <string>

#include "core/base/progress.h"
#include "core/run/options.h"
#include "core/run/status.h"

namespace pdscope {

/// Something that happened in a run, for a mark on the plots and a line in the report.
struct Event {
  enum class Kind { Sigma, Restart, Precondition, Pivot, Finish, EarlyStop, Tau, Settle, Handover };

  Index epoch = 0;
  Kind kind = Kind::Sigma;
  std::string text;  ///< such as "σ set to 1.2e-06"
};
template <>
inline constexpr auto kNames<Event::Kind> =
    std::to_array<Named<Event::Kind>>({{Event::Kind::Sigma, "sigma", "σ"},
                                       {Event::Kind::Restart, "restart", "restart"},
                                       {Event::Kind::Precondition, "precondition", "whiten"},
                                       {Event::Kind::Pivot, "pivot", "pivot"},
                                       {Event::Kind::Finish, "finish", "finish"},
                                       {Event::Kind::EarlyStop, "early_stop", "early stop"},
                                       {Event::Kind::Tau, "tau", "τ"},
                                       {Event::Kind::Settle, "settle", "settled"},
                                       {Event::Kind::Handover, "handover", "handover"}});

/// Where a run stands after an epoch, in the user's units.
struct Iterate {
  Vector x;
  Vector y;
  Vector residual;              ///< Ax − b from running sums: it tells when to check, and proves nothing
  Vector average = {};          ///< s of Algorithm 2; empty where there is none
  Vector averageResidual = {};  ///< As − b

  enum class Proposal {
    None,
    NotYet,     ///< not worth checking
    Optimum,    ///< worth checking at once
    EarlyStop,  ///< the answer to noisy data; the run ends
    Settled,    ///< further epochs would not improve a restored signal; the run ends
  } proposal = Proposal::None;

  // What an algorithm knows anyway, and would be expensive to measure; otherwise NaN.
  double objective = kNaN;
  double residualLength = kNaN;
  double stationarity = kNaN;
  double svds = kNaN;  ///< so far

  /// For a problem that falls into parts with a Solver each: what those have come to.
  Status ofParts = Status::Running;
};

/// A way of going from one epoch to the next. Only the Solver decides that an iterate is optimal.
class Algorithm {
 public:
  virtual ~Algorithm() = default;

  /// Runs epoch number `epoch`, the first being 1, and appends what happened. After Interrupted it is not called again.
  virtual Iterate advance(Index epoch, std::vector<Event>& events, Progress& progress) = 0;
  /// For one whose iterates are too large to hold twice, and that cannot diverge. It is then asked in place of
  /// advance(), with the run's start or what it left there itself, which must still be an iterate after Interrupted.
  virtual bool worksInPlace() const { return false; }
  virtual void advanceInPlace(Iterate& /*iterate*/, Progress& /*progress*/) {}
  /// For one that hands over to another on its way: which of them made the last iterate. Otherwise empty.
  virtual std::string_view nameInUse() const { return {}; }

  /// Its work so far, in the units of Operator::passCost. NaN where an epoch is about two products with A.
  virtual double work() const { return kNaN; }
  /// Its arithmetic so far, with inner steps and factorisations; see passesOf(). NaN where each epoch is one pass.
  virtual double passes() const { return kNaN; }

  virtual double sigma() const = 0;
  /// Keeps x and y.
  virtual void setSteps(const Steps& steps) = 0;
};

}  // namespace pdscope

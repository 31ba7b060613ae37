#pragma once

#include "core/algorithms/step_sizes.h"
#include "core/run/termination/criterion.h"
#include "core/run/termination/settling.h"

namespace pdscope {

/// One run, stepped an epoch at a time by its caller. The same options give the same iterates, whatever is recorded.
class Solver {
 public:
  /// Validates the options and measures the blocks, which can be slow. Cancelling `progress`, now or later, ends
  /// the run with Status::Cancelled: nothing here throws Interrupted.
  Solver(Model model, const SolverOptions& options, Progress& progress);

  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;

  /// Runs one epoch, unless the run has ended. Returns whether it goes on.
  bool step();
  /// Changes σ and τ from here on, and leaves an event.
  void setSteps(const Steps& steps);

  Status status() const { return report_.status; }
  Index epoch() const { return report_.epochs; }
  const Iterate& iterate() const { return iterate_; }
  const std::vector<Event>& events() const { return report_.events; }
  /// What is known so far, at no cost. Only result() brings its measures and advice up to date.
  const Report& report() const { return report_; }
  const StepScale& stepScale() const { return scale_; }

  /// Measures the current iterate, at the cost of up to one pass over A. Exact once the run has ended.
  Record record();
  /// Appends record(). After an epoch that was cut short, it replaces the last one, which is of the same iterate.
  void recordIn(std::vector<Record>& history);
  /// A sentence while the run makes no headway, and otherwise empty. Cheap.
  std::string stallAdvice() const;
  /// Where the run stands, without measures.
  Result resultSoFar() const;
  /// What the model's review has said of a run that has ended.
  const std::string& findings() const { return reviewed_; }
  /// After the run has ended: the answer, checked against A and b.
  Result result();
  /// The same without a copy.
  Result takeResult() &&;

 private:
  void start();
  void advance();
  void checkTermination();
  void watchForStall();
  void review();
  std::string withReview(const std::string& advice) const;
  const Measures& finalMeasures();
  template <class Work>
  void timed(Work work);

  Model model_;
  SolverOptions options_;
  Progress progress_;
  StepScale scale_;
  std::unique_ptr<Algorithm> algorithm_;
  Iterate iterate_;
  std::unique_ptr<TerminationCriterion> criterion_;
  std::optional<Settling> settling_;
  Report report_;
  bool measured_ = false;             ///< report_.measures belong to iterate_
  std::optional<Measures> recorded_;  ///< of iterate_, by record()
  double milestone_ = kInfinity;      ///< the residual when it last halved
  Index milestoneEpoch_ = 0;
  double passesAtStart_ = 0;     ///< of a run that is taken up again
  double recordingSeconds_ = 0;  ///< they count toward the time limit, but are no part of the solver's time
  std::string reviewed_;         ///< the advice of the model's review
};

/// Runs to the end. `observe` sees the start and every epoch.
Result solve(const Model& model, const SolverOptions& options, Progress& progress,
             const std::function<void(Solver&)>& observe = nullptr);

}  // namespace pdscope

#pragma once

#include "core/api/request.h"
#include "core/solver/solver.h"
#include "core/studies/cross_validation.h"

namespace pdscope::commands {

/// The problem of one call, and the solver that is at work on it. Its members throw InputError and Interrupted.
class RunInternals {
 public:
  /// Throws std::invalid_argument for a wrong keyword, and does no slow work.
  RunInternals(Command command, Inputs inputs, const Keywords& keywords, Watcher watcher);

  Request& request() { return request_; }
  Progress& progress() { return progress_; }
  /// These three set up what they need, the first time.
  const Problem& problem();
  const Settings& settings();
  Solver& solver();

  /// Starts anew on the same problem.
  void start(Settings chosen);
  bool step();
  void setSigma(double sigma);
  std::map<std::string, double> measures();
  std::vector<Array> arraysOf(const Result& result);
  Answer answer();

 private:
  const CrossValidation* study() const { return study_ ? &*study_ : nullptr; }

  Request request_;
  Inputs inputs_;
  Progress progress_;
  Problem problem_;
  Settings settings_;
  std::optional<CrossValidation> study_;
  std::unique_ptr<Solver> solver_;
  std::vector<Record> records_;
  std::vector<std::string> notes_;
};

}  // namespace pdscope::commands

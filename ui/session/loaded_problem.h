#pragma once

#include "core/loading/problem_file.h"
#include "core/loading/signal_file.h"
#include "core/models/models.h"
#include "ui/session/presenter.h"

namespace pdscope {

/// How long a run goes on past its early stop. PDA needs this many epochs for its error to rise clearly.
inline constexpr Index kRunOnEpochs = 1000;

/// The problem under study, with what the plots need of it.
struct LoadedProblem {
  /// Slow for a long signal.
  static LoadedProblem of(Problem problem, ProblemOrigin origin = {});

  /// What the solver is given.
  Model model(const Settings& settings) const { return modelOf(problem, settings); }
  Capabilities capabilities(const Settings& settings) const { return capabilitiesOf(problem, settings.model); }
  /// The settings of the problem `before`, which may be null, adapted to this one.
  Settings adapted(Settings settings, const LoadedProblem* before) const;
  /// Auto takes the place of a rival that cannot solve this model.
  Settings withSuitableMethod(Settings suited) const;
  bool hasDualView(const Settings& settings) const;
  /// The same files, read as rows to fit a model to; nothing where they are not the user's real A and one b.
  std::optional<ProblemSource> sourceAsRegression() const;
  /// Noise was added, and the model can stop early.
  bool isNoisy() const;
  /// The runs solve one typical tile of a large picture.
  bool showsOneTile() const;
  /// It comes from a file, and not from the generator or a built-in signal.
  bool isUsersData() const;
  /// Both are generated from the same preset, or are samples of the same signal.
  bool isSameKindAs(const LoadedProblem& other) const;

  Problem problem;
  ProblemOrigin origin;
  std::shared_ptr<const Presenter> presenter;
  bool lacksMatrix = false;  ///< A stayed on a cluster, and a zero matrix stands in: runs can be shown but not made
};

}  // namespace pdscope

#pragma once

#include <QTemporaryDir>

#include "core/loading/answer_file.h"
#include "core/loading/signal_file.h"
#include "tests/support/problems.h"

namespace pdscope::testing {

inline Matrix flatShapes(Index side) {
  return Matrix::NullaryExpr(side, side, [side](Index i, Index j) {
    return (std::hypot(i - 0.5 * side, j - 0.45 * side) < 0.35 * side ? 100.0 : 0) +
           (i > 0.4 * side && i < 0.6 * side && j > 0.3 * side && j < 0.55 * side ? 60 : 0);
  });
}

/// Restores signals as `recover` does, from files in a folder of its own.
class Restoring {
 protected:
  struct Restored {
    Problem problem;
    Result result;
    Vector samples;
    Vector plain;

    const PriorCandidate& chosen() const { return problem.arrays.tuning->candidates[0]; }
    double gainOn(const Matrix& truth) const {
      return 20 * std::log10((plain - truth.reshaped()).norm() / (samples - truth.reshaped()).norm());
    }
  };

  ArrayLocation fileWith(const Array& array) {
    const std::filesystem::path path = folder_.filePath(QString::fromStdString(array.name) + ".npy").toStdString();
    writeFile(path, {array}, progress_);
    return {path, ""};
  }

  Restored restore(const Array& data, SignalSource source = {}, const Settings& settings = {}) {
    source.signal = fileWith(data);
    const Problem problem = Problem::of(loadSignal(source, {}, progress_), progress_);
    SolverOptions options = settings.solver;
    if (options.tolerance == SolverOptions().tolerance && !options.prove) options.tolerance = kSignalTolerance;
    const Result result = solved(problem, options, settings.model);
    return {problem, result, signalOfAnswer(problem, settings, result.x).samples,
            problem.arrays.measurement->samplesOf(*problem.domain.estimate)};
  }
  Restored restore(const Matrix& data, SignalSource source = {}, const Settings& settings = {}) {
    return restore(Array::ofMatrix("data", data), std::move(source), settings);
  }

  QTemporaryDir folder_;
  Progress progress_;
};

}  // namespace pdscope::testing

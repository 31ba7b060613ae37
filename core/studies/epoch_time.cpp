#include "core/studies/epoch_time.h"

#include "core/algorithms/methods/method.h"
#include "core/algorithms/step_sizes.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/models/models.h"

namespace pdscope {
namespace {

constexpr double kSlowEpochSeconds = 2;
constexpr double kSlowSetupSeconds = 10;
constexpr double kSlowerThanPda = 10;

std::string roughDuration(double seconds) {
  if (seconds < 100) return counted(std::llround(seconds), "second");
  return seconds < 6000 ? counted(std::llround(seconds / 60), "minute") : counted(std::llround(seconds / 3600), "hour");
}

// The least of a few tries, since other work on the machine can only lengthen one.
double secondsOfStep(const Operator& a, Columns block, Progress& progress) {
  constexpr int kTries = 5;
  constexpr double kEnoughSeconds = 0.05;
  DualPair y{Vector::Zero(a.rows()), Vector::Zero(a.rows()), 0, {}};
  Vector move(block.count);
  double least = kInfinity;
  const Stopwatch all;
  for (int k = 0; k < kTries && (k < 2 || all.seconds() < kEnoughSeconds); ++k) {
    progress.report("Timing the methods", 0);
    const Stopwatch clock;
    a.adjointOfPair(block, y, move);
    a.addProductToPair(block, move.setOnes(), 1, 1, y);
    least = std::min(least, clock.seconds());
  }
  return least;
}

}  // namespace

bool mayHaveSlowEpochs(const Problem& problem) {
  constexpr double kSecondOfWork = 3e9;
  const Operator& a = problem.system->a();
  const double step = (a.isTransform() ? a.passCost() : 0) + 40 * static_cast<double>(a.rows() + a.cols());
  return step * static_cast<double>(a.cols()) > kSecondOfWork;
}

std::string warningOfSlowEpochs(const Problem& problem, const Settings& settings, Progress& progress) {
  const SolverOptions& options = settings.solver;
  if (!methodEntry(options.method).movesBlocks() || !mayHaveSlowEpochs(problem)) return {};
  const Model model = modelOf(problem, settings);
  const Operator& a = model.system->a();
  const Partition blocks = partitionFor(model, options);
  const Index steps = blocks.headCount() / options.blocksPerStep;
  if (static_cast<double>(steps) < kSlowerThanPda) return {};

  double step = 0;
  blocks.forEachRun(blocks.headCount() / 2, [&](Columns run) { step += secondsOfStep(a, run, progress); });
  const double epoch = step * static_cast<double>(steps);
  if (epoch > kSlowEpochSeconds && epoch > kSlowerThanPda * secondsOfStep(a, a.all(), progress))
    return fmt::format(
        "One epoch of {} would take about {} here, because each of its {} steps works on the whole signal",
        labelOf(options.method), roughDuration(epoch), withThousands(steps));
  if (blocks.width == 1) return {};
  const Stopwatch clock;
  squaredNorm(a, {0, blocks.width}, progress);
  const double setup = clock.seconds() * static_cast<double>(blocks.headCount()) / threadLimit();
  if (setup < kSlowSetupSeconds) return {};
  return fmt::format("{} would take about {} here to measure its {} blocks, before its first epoch",
                     labelOf(options.method), roughDuration(setup), withThousands(blocks.headCount()));
}

}  // namespace pdscope

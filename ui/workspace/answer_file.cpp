#include "ui/workspace/answer_file.h"

#include "core/models/problem_file.h"
#include "ui/workspace/frame_folder.h"
#include "ui/workspace/picture_file.h"
#include "ui/workspace/signal_file.h"

namespace pdscope {
namespace {

const RobustPca* framesToWrite(const std::filesystem::path& path, const Problem& problem) {
  return path.extension() == kFramesExtension ? dynamic_cast<const RobustPca*>(problem.arrays.formulation.get())
                                              : nullptr;
}

}  // namespace

void requireAnswerFormat(const std::filesystem::path& path, const Problem& problem) {
  if (problem.arrays.sampling) return requireSignalFormat(path, problem.arrays.sampling->measured());
  if (framesToWrite(path, problem) != nullptr) return requireFreeFolder(path);
  capacityOf(path);
}

void writeAnswer(const std::filesystem::path& path, const Problem& problem, const Settings& settings,
                 const Result& result, Progress& progress) {
  if (const auto& sampling = problem.arrays.sampling) {
    Signal filled = sampling->filledIn(result.x, settings.solver.earlyStop);
    if (isPictureName(path) && filled.medium == Signal::Medium::Numbers) {
      // As in the window, the known numbers run from black to white.
      const double black = sampling->measured().samples.minCoeff<Eigen::PropagateNumbers>();
      filled.samples = filled.samples.cwiseMax(black).cwiseMin(black + sampling->measured().peak());
    }
    return writeSignal(path, filled, progress);
  }
  if (const RobustPca* split = framesToWrite(path, problem)) return writeFrames(path, *split, result.x, progress);
  writeResult(path, problem, result, progress, settings.model);
}

}  // namespace pdscope

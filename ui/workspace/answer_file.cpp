#include "ui/workspace/answer_file.h"

#include "core/models/problem_file.h"
#include "ui/workspace/frame_folder.h"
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
  if (const auto& sampling = problem.arrays.sampling)
    return writeSignal(path, sampling->filledIn(result.x, settings.solver.earlyStop), progress);
  if (const RobustPca* split = framesToWrite(path, problem)) return writeFrames(path, *split, result.x, progress);
  writeResult(path, problem, result, progress, settings.model);
}

}  // namespace pdscope

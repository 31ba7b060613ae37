#include "ui/media/answer_file.h"

#include "core/io/problems/problem_file.h"
#include "core/io/problems/result_file.h"
#include "core/models/rpca/robust_pca.h"
#include "ui/media/frame_folder.h"
#include "ui/media/picture_file.h"
#include "ui/media/signal_file.h"

namespace pdscope {
namespace {

const RobustPca* framesToWrite(const std::filesystem::path& path, const Problem& problem) {
  return path.extension() == kFramesExtension ? dynamic_cast<const RobustPca*>(problem.arrays.formulation.get())
                                              : nullptr;
}

// The form of the answer, where it is to be written as a signal.
const Signal* signalToWrite(const std::filesystem::path& path, const Problem& problem) {
  if (problem.arrays.sampling) return &problem.arrays.sampling->measured();
  return problem.arrays.formulation && isMediaName(path) ? problem.arrays.formulation->signal() : nullptr;
}

}  // namespace

void requireAnswerFormat(const std::filesystem::path& path, const Problem& problem) {
  if (const Signal* form = signalToWrite(path, problem)) return requireSignalFormat(path, *form);
  if (framesToWrite(path, problem) != nullptr) return requireFreeFolder(path);
  if (capacityOf(path) == Capacity::Table && problem.isComplex())
    throw InputError("cannot write {}: x is complex, so it needs .npz, .npy, .mat or .mtx", path.string());
  if (const Signal* form = problem.arrays.formulation ? problem.arrays.formulation->signal() : nullptr)
    requireSignalFormat(path, *form);
}

void writeAnswer(const std::filesystem::path& path, const Problem& problem, const Settings& settings,
                 const Result& result, Progress& progress) {
  requireAnswerFormat(path, problem);
  if (const Signal* form = signalToWrite(path, problem)) {
    const auto& sampling = problem.arrays.sampling;
    Signal signal = sampling ? sampling->filledIn(sampling->samplesOf(result.x), settings.solver.earlyStop)
                             : problem.arrays.formulation->signalOf(result.x);
    if (isPictureName(path) && signal.medium == Signal::Medium::Numbers && form->peak() > 0) {
      // As in the window, the known numbers run from black to white.
      const double black = form->samples.minCoeff<Eigen::PropagateNumbers>();
      signal.samples = signal.samples.cwiseMax(black).cwiseMin(black + form->peak());
    }
    return writeSignal(path, signal, progress);
  }
  if (const RobustPca* split = framesToWrite(path, problem)) return writeFrames(path, *split, result.x, progress);
  writeResult(path, problem, result, progress, settings.model);
}

}  // namespace pdscope

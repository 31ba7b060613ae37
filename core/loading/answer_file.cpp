#include "core/loading/answer_file.h"

#include "core/formats/sound/sound.h"
#include "core/formats/tiff/tiff.h"
#include "core/loading/frame_folder.h"
#include "core/loading/problem_file.h"
#include "core/loading/signal_file.h"
#include "core/models/models.h"
#include "core/models/rpca/robust_pca.h"

namespace pdscope {
namespace {

const RobustPca* framesToWrite(const std::filesystem::path& path, const Problem& problem) {
  return path.extension() == kFramesExtension ? dynamic_cast<const RobustPca*>(problem.arrays.formulation.get())
                                              : nullptr;
}

// The form of the answer, where it is to be written as a signal.
std::optional<Signal> signalToWrite(const std::filesystem::path& path, const Problem& problem) {
  if (const auto& measurement = problem.arrays.measurement)
    return problem.isComplex() ? measurement->signalOf(Vector::Zero(problem.cols()), true) : measurement->measured();
  if (problem.arrays.formulation || !isMediaName(path) || problem.domain.copies() > 1) return std::nullopt;
  return Signal{.extent = problem.domain.extent};
}

// Whether rounding it to whole numbers, and clipping it at white, would lose a visible share of the picture.
bool outgrowsItsType(const Signal& picture) {
  if (picture.bits <= 0) return false;
  const double white = std::exp2(picture.bits - (picture.medium == Signal::Medium::Picture ? 0 : 1)) - 1;
  const auto samples = picture.samples.array();
  return (samples - samples.round().min(white)).matrix().norm() > 0.05 * (samples - samples.mean()).matrix().norm();
}

}  // namespace

void requireAnswerFormat(const std::filesystem::path& path, const Problem& problem) {
  if (const std::optional<Signal> form = signalToWrite(path, problem)) return requireSignalFormat(path, *form);
  if (framesToWrite(path, problem) != nullptr) return requireFreeFolder(path);
  capacityOf(path);  // throws for an unknown extension
}

std::string writeAnswer(const std::filesystem::path& path, const Problem& problem, const Settings& settings,
                        const Result& result, const PictureCodec& pictures, Progress& progress) {
  requireAnswerFormat(path, problem);
  if (const RobustPca* rpca = framesToWrite(path, problem)) {
    writeFrames(path, *rpca, result.x, pictures, progress);
    return {};
  }
  const std::optional<Signal> form = signalToWrite(path, problem);
  if (!form) {
    writeResult(path, problem, result, progress, settings.model);
    return {};
  }

  // Known samples that break the bounds must not be copied back.
  Settings asWritten = settings;
  asWritten.solver.earlyStop |= result.report.status == Status::Infeasible;
  Signal signal = signalOfAnswer(problem, asWritten, result.x);
  const auto& measurement = problem.arrays.measurement;
  if (measurement && !measurement->basis() && !isMediaName(path)) {
    writeFile(path, {signal.toArray("x")}, progress);
    return {};
  }
  if (isPictureName(path) && signal.imaginary.size() > 0)
    signal.samples = (signal.samples.cwiseAbs2() + signal.imaginary.cwiseAbs2()).cwiseSqrt();
  if (measurement && measurement->isDirect() && isPictureName(path) && !isTiffName(path) &&
      signal.medium == Signal::Medium::Numbers && form->peak() > 0) {
    // As in the window, the known numbers run from black to white.
    const double black = form->samples.minCoeff<Eigen::PropagateNumbers>();
    signal.samples = signal.samples.cwiseMax(black).cwiseMin(black + form->peak());
  }
  std::string note;
  if (const double peak = maxAbs(signal.samples);
      measurement && measurement->bounds() && isSoundName(path) && signal.bits > 0 && peak > 1) {
    signal.samples /= peak;
    note = fmt::format("The restored peaks exceed full scale, so the whole sound was made {:.1f} dB quieter.",
                       20 * std::log10(peak));
  }
  const bool regainedHighlights = measurement && measurement->bounds() && signal.bits > 0 &&
                                  signal.medium == Signal::Medium::Picture && signal.samples.maxCoeff() > signal.peak();
  if (measurement && isPictureName(path) &&
      (regainedHighlights || (!measurement->isDirect() && outgrowsItsType(signal)))) {
    note = isTiffName(path)
               ? "The result is finer or brighter than the whole numbers of the input, so it was written as floats."
               : "The result is finer or brighter than this format's whole numbers, so it was rounded and clipped. "
                 "A .tif or an .npy file keeps it whole.";
    if (isTiffName(path)) {
      signal.medium = Signal::Medium::Numbers;
      signal.bits = -32;
    }
  }
  writeSignal(path, signal, pictures, progress);
  return note;
}

}  // namespace pdscope

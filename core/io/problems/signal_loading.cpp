#include "core/io/problems/k_space_loading.h"
#include "core/io/problems/signal_file.h"
#include "core/io/table/column_types.h"
#include "core/io/table/table.h"
#include "core/io/table/table_cells.h"
#include "core/io/text_encoding.h"
#include "core/signals/damage.h"
#include "core/signals/mask.h"
#include "core/signals/time_order.h"
#include "core/validation/prior_choice.h"

namespace pdscope {
namespace {

// Reads the files of a source, and makes its experiment.
class SignalLoader {
 public:
  SignalLoader(const SignalSource& source, const PictureCodec& pictures, std::vector<std::string>& notes,
               Progress& progress)
      : source_(source), pictures_(pictures), notes_(notes), progress_(progress) {}

  std::shared_ptr<const Sampling> load(const std::string& name) {
    if (source_.fourier) return loadKSpace(source_, pictures_, notes_, tables_, progress_);
    measured_ = source_.example ? exampleSignal(*source_.example) : read(source_.signal, source_.layout);
    if (tables_.empty() && !source_.example) takeMarksForMissing();
    Extent& extent = measured_.extent;
    constexpr Index kMostChannels = 4;
    if (!extent.isVolume && source_.layout == Signal::Layout::Guess && !source_.basis && !source_.isBlurred() &&
        measured_.isImage() && !measured_.hasStatedChannels && extent.channels > kMostChannels) {
      extent.isVolume = true;
      notes_.push_back(
          fmt::format("Took the array as a volume, not as an image with {} channels (--layout).", extent.channels));
    }
    const auto layout = extent.isVolume       ? Signal::Layout::Volume
                        : measured_.isImage() ? Signal::Layout::Image
                                              : Signal::Layout::Channels;
    const std::optional<Signal> mask =
        source_.mask ? std::optional(read(*source_.mask, measured_.isImage() ? Signal::Layout::Image : layout))
                     : std::nullopt;
    if (source_.truth) original_ = read(*source_.truth, layout);
    const BlurKernel kernel = source_.isBlurred() ? readKernel() : BlurKernel();
    return naming(name, [&]() -> std::shared_ptr<const Sampling> {
      if (source_.pattern) return sampleKSpace(source_, std::move(measured_), original_, notes_);
      if (source_.blursFirst && source_.isBlurred()) blurAndCrop(measured_, original_, kernel);
      if (mask) takeMask(measured_, *mask);
      sortByTime();
      if (!original_ && !source_.isBlurred() && (source_.keep || source_.noiseLevel || !source_.damage.empty()) &&
          measured_.samples.allFinite())
        original_ = measured_;
      applyDamage(measured_, source_.damage);
      if (source_.keep) keepAtRandom(measured_, *source_.keep, source_.seed);
      if (source_.noiseLevel) addNoise(measured_, *source_.noiseLevel, source_.seed);
      const std::shared_ptr<Sampling> sampling =
          source_.isBlurred() ? blurredBy(kernel)
                              : std::make_shared<Sampling>(std::move(measured_), std::move(original_),
                                                           source_.basis.value_or(BasisKind::Dct));
      subtractLevels(*sampling);
      return sampling;
    });
  }

  const std::vector<Dataset>& tables() const { return tables_; }

 private:
  Signal read(const ArrayLocation& location, Signal::Layout layout) {
    // A kernel or a mask is no part of the instrument's export.
    const bool isSignal = location == source_.signal || location == source_.truth;
    return readSignal(location, layout, pictures_, notes_, progress_, isSignal ? source_.table : TableOptions(),
                      &tables_);
  }

  void sortByTime() {
    const Indices rows = rowsInTimeOrder(measured_);
    if (rows.empty()) return;
    if (original_ && original_->extent == measured_.extent) original_ = withRowsInOrder(std::move(*original_), rows);
    measured_ = withRowsInOrder(std::move(measured_), rows);
    measured_.fileRows = rows;
    notes_.emplace_back(
        "The rows are out of order, so they were taken in the order of their times. The result keeps the file's "
        "order.");
  }

  std::shared_ptr<Sampling> blurredBy(const BlurKernel& kernel) {
    if (!source_.blursFirst && !measured_.extent.isVolume && measured_.countKnown() > 0)
      std::ranges::move(dropFaultySamples(measured_, kernel.weights), std::back_inserter(notes_));
    const auto blurred = std::make_shared<BlurredSignal>(std::move(measured_), std::move(original_), kernel);
    if (!blurred->noteOnNoise().empty()) notes_.push_back(blurred->noteOnNoise());
    return blurred;
  }

  // A fill must not depend on the level at all. Elsewhere, zero keeps its meaning unless the samples lie far from it,
  // and always under a prior that counts the entries of x which are not zero.
  void subtractLevels(Sampling& sampling) const {
    const bool fills = sampling.isDirect() && sampling.knownShare() < 1;
    if (fills || !source_.prior || !priorNamed(*source_.prior).make(sampling.domain()).actsOnX())
      sampling.subtractLevels(fills && !source_.basis);
  }

  // A table's reader has seen to its own.
  void takeMarksForMissing() {
    Vector& samples = measured_.samples;
    for (const std::string& item : itemsOf(source_.table.missing)) {
      const double mark = Cell{item}.number().value_or(kNaN);
      if (std::isnan(mark))
        throw InputError("--missing must be a number for {}, which is no table", source_.signal.text());
      const double asStored =
          measured_.bits == -32 && std::abs(mark) < std::numeric_limits<float>::max() ? static_cast<float>(mark) : mark;
      samples = (samples.array() == asStored).select(kNaN, samples);
    }
    if (const std::optional<double> mark =
            measured_.medium == Signal::Medium::Numbers ? likelyMarkForMissing(samples) : std::nullopt)
      notes_.push_back(fmt::format("{0:g} was kept as data; if it marks a missing value, use --missing={0}.", *mark));
  }

  void takeMask(Signal& signal, const Signal& mask) {
    const std::filesystem::path path = source_.mask.value_or(ArrayLocation()).path;
    const bool isLossy = lowerCase(path.extension().string()).starts_with(".jp");
    for (const std::string& note : applyMask(signal, mask, source_.maskMarksMissing, isLossy))
      notes_.push_back(path.filename().string() + ": " + note);
  }

  BlurKernel readKernel() {
    if (source_.blurShape)
      return BlurKernel::centred(
          blurKernel(*source_.blurShape, source_.blurSize, source_.blurAngle, measured_.isImage()));
    const ArrayLocation location = source_.blur.value_or(ArrayLocation());
    const Signal stored = read(location, Signal::Layout::Image);
    const Extent& extent = stored.extent;
    if (extent.channels > 1 && stored.medium != Signal::Medium::Picture)
      throw InputError("{}: a kernel has one axis or two, and this is {}", location.text(), stored.description());
    const bool isRow = measured_.isImage() && stored.shape.size() == 2 && stored.shape[0] == 1;
    Matrix kernel = stored.samples.reshaped(extent.area(), extent.channels)
                        .rowwise()
                        .mean()
                        .reshaped(isRow ? 1 : extent.height, isRow ? extent.height : extent.width);
    const bool isFromCamera = subtractBackground(kernel, source_.blurBackground, notes_);
    const double sum = kernel.sum();
    // A picture of a kernel has no scale of its own, and a picture that is made brighter would be clipped.
    const bool normalises = sum > 0 && (isFromCamera || stored.medium == Signal::Medium::Picture ||
                                        measured_.medium == Signal::Medium::Picture);
    if (std::abs(sum - 1) > 0.01 && std::isfinite(sum))
      notes_.push_back(fmt::format(fmt::runtime(normalises ? "The kernel sums to {:.4g}, and was scaled to a sum of 1."
                                                           : "The kernel sums to {:.4g}, and is used as it is."),
                                   sum));
    if (normalises) kernel /= sum;
    return withoutPadding(withOrigin(std::move(kernel), source_.blurOrigin, notes_), measured_.extent);
  }

  const SignalSource& source_;
  const PictureCodec& pictures_;
  std::vector<std::string>& notes_;
  Progress& progress_;
  Signal measured_;
  std::optional<Signal> original_;
  std::vector<Dataset> tables_;
};

void requireCoherent(SignalSource source) {
  for (const Parameter& parameter : parametersOf(source)) parameter.validate();
  if (source.blur && source.blurShape) throw InputError("give either --blur or --blur-shape");
  if ((source.isBlurred() ? 1 : 0) + (source.fourier ? 1 : 0) + (source.pattern ? 1 : 0) > 1)
    throw InputError("a blur, --fourier and --pattern exclude each other");
  if (source.fourier && (source.example || source.keep || source.noiseLevel || !source.damage.empty()))
    throw InputError("--fourier reads k-space as it was measured. For an experiment on a signal, use --pattern");
  if (source.pattern && (source.mask || !source.damage.empty()))
    throw InputError("--pattern chooses the samples itself, so it takes no mask or damage");
}

}  // namespace

ProblemArrays loadSignal(const SignalSource& source, const PictureCodec& pictures, Progress& progress,
                         double secondsToChoose) {
  requireCoherent(source);
  ProblemArrays problem;
  problem.name = source.example ? std::string(labelOf(*source.example)) : source.signal.path.filename().string();
  SignalLoader loader(source, pictures, problem.notes, progress);
  problem.sampling = loader.load(problem.name);
  TableOptions forTables = source.table;
  if (!source.fourier && !source.example) forTables.missing.clear();
  if (std::optional<std::string> note = checkOptionsApplied(forTables, loader.tables()))
    problem.notes.push_back(std::move(*note));
  if (problem.sampling->domain().times)
    problem.notes.emplace_back(
        "The steps of time are uneven. The priors linear and spline use the times; the others take the steps as even.");
  if (source.basis && problem.sampling->isDirect()) return problem;
  const TuningWishes wishes{source.basis ? std::optional<std::string>(nameOf(*source.basis)) : source.prior,
                            source.denoises || source.noiseLevel > 0, secondsToChoose};
  const Stopwatch clock;
  problem.tuning = std::make_shared<const Tuning>(
      naming(problem.name, [&] { return tuningFor(*problem.sampling, wishes, progress); }));
  problem.choiceSeconds = clock.seconds();
  if (problem.choiceSeconds > secondsToChoose)
    problem.notes.emplace_back(
        "The choice of the prior has used its half of the time limit, so the best one so far was taken.");
  if (std::string note = noteOn(*problem.tuning, *problem.sampling); !note.empty())
    problem.notes.push_back(std::move(note));
  return problem;
}

}  // namespace pdscope

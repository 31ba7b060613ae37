#include <numbers>

#include "core/base/random.h"
#include "core/io/bart/cfl.h"
#include "core/io/problems/signal_file.h"
#include "core/io/table/column_types.h"
#include "core/io/table/table.h"
#include "core/io/table/table_cells.h"
#include "core/io/text_encoding.h"
#include "core/signals/coil_maps.h"
#include "core/signals/damage.h"
#include "core/signals/fourier_samples.h"
#include "core/signals/mask.h"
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
    if (source_.fourier) return measuredKSpace(name);
    measured_ = source_.example ? exampleSignal(*source_.example) : read(source_.signal, source_.layout);
    if (tables_.empty() && !source_.example) takeMarksForMissing();
    Extent& extent = measured_.extent;
    constexpr Index kMostChannels = 4;
    if (!extent.isVolume && source_.layout == Signal::Layout::Guess && !source_.basis && !source_.isBlurred() &&
        measured_.isImage() && extent.channels > kMostChannels) {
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
    const Matrix kernel = source_.isBlurred() ? readKernel() : Matrix();
    return naming(name, [&]() -> std::shared_ptr<const Sampling> {
      if (source_.pattern) return sampledKSpace();
      if (source_.blursFirst && source_.isBlurred()) blurAndCrop(measured_, original_, kernel);
      if (mask) takeMask(measured_, *mask);
      if (!original_ && !source_.isBlurred() && (source_.keep || source_.noiseLevel || !source_.damage.empty()) &&
          measured_.samples.allFinite())
        original_ = measured_;
      applyDamage(measured_, source_.damage);
      if (source_.keep) keepAtRandom(measured_, *source_.keep, source_.seed);
      if (source_.noiseLevel) addNoise(measured_, *source_.noiseLevel, source_.seed);
      if (source_.isBlurred())
        return std::make_shared<BlurredSignal>(std::move(measured_), std::move(original_), kernel);
      return std::make_shared<Sampling>(std::move(measured_), std::move(original_),
                                        source_.basis.value_or(BasisKind::Dct));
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

  Matrix readKernel() {
    if (source_.blurShape)
      return blurKernel(*source_.blurShape, source_.blurSize, source_.blurAngle, measured_.isImage());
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
    if (kernel.rows() % 2 == 0 || kernel.cols() % 2 == 0)
      notes_.emplace_back(
          "The kernel has a side of even length, so its origin is the entry just before the middle, as in "
          "scipy.signal.convolve. After MATLAB's conv2 or scipy.ndimage, the answer is shifted by one sample.");
    const double sum = kernel.sum();
    // A picture of a kernel has no scale of its own, and a picture that is made brighter would be clipped.
    const bool normalises =
        sum > 0 && (stored.medium == Signal::Medium::Picture || measured_.medium == Signal::Medium::Picture);
    if (std::abs(sum - 1) > 0.01 && std::isfinite(sum))
      notes_.push_back(fmt::format(fmt::runtime(normalises ? "The kernel sums to {:.4g}, and was scaled to a sum of 1."
                                                           : "The kernel sums to {:.4g}, and is used as it is."),
                                   sum));
    return normalises ? kernel / sum : kernel;
  }

  Dataset readArrays(const ArrayLocation& location) {
    if (isMediaFile(location.path))
      throw InputError("{}: k-space and coil maps are arrays. To sample a picture's k-space, use --pattern",
                       location.text());
    Dataset dataset = readFile(location.path, progress_, source_.table);
    if (dataset.table) tables_.push_back(dataset);
    for (const std::string& note : dataset.notes) notes_.push_back(location.path.filename().string() + ": " + note);
    return dataset;
  }

  KSpace readKSpace(const ArrayLocation& location, const char* role, Indices* shape = nullptr) {
    const Dataset dataset = readArrays(location);
    const Array& array = dataset.pick(location.name);
    if (shape != nullptr && isCflName(location.path))
      shape->assign(array.shape.begin(), array.shape.begin() + std::min<Index>(std::ssize(array.shape), 3));
    return naming(location.path.string(), [&] { return KSpace::of(array, isCflName(location.path), role, progress_); });
  }

  std::shared_ptr<const Sampling> measuredKSpace(const std::string& name) {
    Signal form;
    FourierSamples::Data data{readKSpace(source_.signal, "k-space", &form.shape), {}, source_.real};
    const Extent extent = data.space.extent;
    const std::optional<KSpace> maps =
        source_.coilMaps ? std::optional(readKSpace(*source_.coilMaps, "the array of coil maps")) : std::nullopt;
    const std::optional<Signal> mask =
        source_.mask ? std::optional(read(*source_.mask, Signal::Layout::Image)) : std::nullopt;
    if (source_.truth) original_ = read(*source_.truth, Signal::Layout::Image);
    return naming(name, [&] {
      Signal points{.extent = {extent.height, extent.width}, .samples = Vector::Ones(extent.area())};
      if (mask) takeMask(points, *mask);
      data.space = data.space.only(supportOf(points.samples.array().isFinite().cast<double>()));
      if (maps && maps->extent != extent)
        throw InputError("the coil maps are {}×{} for {} coils, but k-space is {}×{} for {}", maps->extent.height,
                         maps->extent.width, maps->extent.channels, extent.height, extent.width, extent.channels);
      if (!maps && extent.channels > extent.height * 4 && extent.width > 1)
        throw InputError("k-space would have {} coils of {}×{} points. Of three axes, the first must count the coils",
                         extent.channels, extent.height, extent.width);
      const Indices sampled = data.space.sampled();
      if (!sampled.empty()) requireCentre(data.space);
      if (maps) data.maps = maps->values;
      if (!maps && extent.channels > 1 && !sampled.empty()) data.maps = estimateCoilMaps(data.space, progress_);
      return FourierSamples::of(std::move(data), std::move(form), std::move(original_));
    });
  }

  // The strongest point of a picture's k-space is its mean, which no prior can guess.
  void requireCentre(const KSpace& space) {
    const Extent& extent = space.extent;
    const Vector sizes = space.byCoil().rowwise().norm();
    Index strongest = 0;
    sizes.maxCoeff(&strongest);
    const double centre = sizes[extent.width / 2 * extent.height + extent.height / 2];
    if (extent.width > 1 && strongest == 0 && sizes[0] > 10 * centre && sizes[0] > 30 * typicalSize(sizes, 0))
      throw InputError("k-space is strongest in its corner, so its centre is not in the middle. Apply fftshift first");
    if (centre > 0) return;
    if (extent.width > 1 && source_.prior != "l1")
      throw InputError(
          "the centre of k-space is not sampled, so the image's mean is unknown. Only --prior l1 does without it");
    notes_.emplace_back("The centre of k-space is not sampled, so only the prior l1 can tell the signal's mean.");
  }

  std::shared_ptr<const Sampling> sampledKSpace() {
    if (measured_.isColour()) {
      measured_.samples = measured_.samples.reshaped(measured_.extent.area(), 3).rowwise().mean().eval();
      measured_.extent.channels = 1;
      measured_.shape.clear();
      notes_.emplace_back("The picture was made grey, since k-space has one channel.");
    }

    KSpace space = kSpaceOf(measured_);
    const double level = source_.noiseLevel.value_or(0);
    if (!(level >= 0 && level < kInfinity)) throw InputError("the noise level must be 0 or more, not {:g}", level);
    Random random(source_.seed, 1);
    for (std::complex<double>& value : space.values)
      value += level / std::numbers::sqrt2 * std::complex<double>{random.normal(), random.normal()};
    const Indices points =
        pointsOfPattern(source_.pattern.value_or(SamplingPattern::Random), measured_.extent,
                        source_.keep.value_or(SignalSource::kUsualShareOfKSpace), source_.lines, source_.seed);
    return FourierSamples::of({space.only(points), {}, true}, measured_, original_.value_or(measured_));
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
  problem.tuning = std::make_shared<const Tuning>(
      naming(problem.name, [&] { return tuningFor(*problem.sampling, wishes, progress); }));
  if (std::string note = noteOn(*problem.tuning, *problem.sampling); !note.empty())
    problem.notes.push_back(std::move(note));
  return problem;
}

}  // namespace pdscope

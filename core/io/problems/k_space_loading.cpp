#include "core/io/problems/k_space_loading.h"

#include <numbers>

#include "core/base/random.h"
#include "core/io/bart/cfl.h"
#include "core/io/text_encoding.h"
#include "core/signals/coil_maps.h"
#include "core/signals/fourier_samples.h"
#include "core/signals/mask.h"

namespace pdscope {
namespace {

class KSpaceLoader {
 public:
  KSpaceLoader(const SignalSource& source, const PictureCodec& pictures, std::vector<std::string>& notes,
               std::vector<Dataset>& tables, Progress& progress)
      : source_(source), pictures_(pictures), notes_(notes), tables_(tables), progress_(progress) {}

  std::shared_ptr<const Sampling> load() {
    Signal form;
    FourierSamples::Data data{readKSpace(source_.signal, "k-space", &form.shape), {}, source_.real};
    const Extent extent = data.space.extent;
    const std::optional<KSpace> maps =
        source_.coilMaps ? std::optional(readKSpace(*source_.coilMaps, "the array of coil maps")) : std::nullopt;
    const std::optional<Signal> mask = source_.mask ? std::optional(read(*source_.mask)) : std::nullopt;
    std::optional<Signal> original = source_.truth ? std::optional(read(*source_.truth)) : std::nullopt;
    return naming(source_.signal.path.filename().string(), [&] {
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
      return FourierSamples::of(std::move(data), std::move(form), std::move(original));
    });
  }

 private:
  Signal read(const ArrayLocation& location) {
    return readSignal(location, Signal::Layout::Image, pictures_, notes_, progress_,
                      location == source_.truth ? source_.table : TableOptions(), &tables_);
  }

  void takeMask(Signal& points, const Signal& mask) {
    const std::filesystem::path path = source_.mask.value_or(ArrayLocation()).path;
    const bool isLossy = lowerCase(path.extension().string()).starts_with(".jp");
    for (const std::string& note : applyMask(points, mask, source_.maskMarksMissing, isLossy))
      notes_.push_back(path.filename().string() + ": " + note);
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

  const SignalSource& source_;
  const PictureCodec& pictures_;
  std::vector<std::string>& notes_;
  std::vector<Dataset>& tables_;
  Progress& progress_;
};

}  // namespace

std::shared_ptr<const Sampling> loadKSpace(const SignalSource& source, const PictureCodec& pictures,
                                           std::vector<std::string>& notes, std::vector<Dataset>& tables,
                                           Progress& progress) {
  return KSpaceLoader(source, pictures, notes, tables, progress).load();
}

std::shared_ptr<const Sampling> sampleKSpace(const SignalSource& source, Signal signal,
                                             const std::optional<Signal>& original, std::vector<std::string>& notes) {
  if (signal.isColour()) {
    signal.samples = signal.samples.reshaped(signal.extent.area(), 3).rowwise().mean().eval();
    signal.extent.channels = 1;
    signal.shape.clear();
    notes.emplace_back("The picture was made grey, since k-space has one channel.");
  }

  KSpace space = kSpaceOf(signal);
  const double level = source.noiseLevel.value_or(0);
  if (!(level >= 0 && level < kInfinity)) throw InputError("the noise level must be 0 or more, not {:g}", level);
  Random random(source.seed, 1);
  for (std::complex<double>& value : space.values)
    value += level / std::numbers::sqrt2 * std::complex<double>{random.normal(), random.normal()};
  const Indices points =
      pointsOfPattern(source.pattern.value_or(SamplingPattern::Random), signal.extent,
                      source.keep.value_or(SignalSource::kUsualShareOfKSpace), source.lines, source.seed);
  return FourierSamples::of({space.only(points), {}, true}, signal, original.value_or(signal));
}

}  // namespace pdscope

#include "core/io/problems/k_space_loading.h"

#include <numbers>

#include "core/base/random.h"
#include "core/io/bart/cfl.h"
#include "core/io/text_encoding.h"
#include "core/signals/coil_maps.h"
#include "core/signals/complex_grid.h"
#include "core/signals/fourier_samples.h"
#include "core/signals/k_space_axes.h"
#include "core/signals/k_space_centre.h"
#include "core/signals/mask.h"

namespace pdscope {
namespace {

// The original has its slices where k-space has them, unless it is a stack of pictures.
void putSlicesLast(Signal& original, Index sliceAxis) {
  Indices sides{original.extent.height, original.extent.width, original.extent.channels};
  Indices strides = gridStrides(sides);
  if (!original.extent.isVolume) {
    for (Indices* values : {&sides, &strides})
      std::rotate(values->begin() + sliceAxis, values->begin() + sliceAxis + 1, values->end());
  }
  original.samples = gathered(original.samples.cast<std::complex<double>>(), sides, strides).real();
  original.extent = {sides[0], sides[1], sides[2], true};
  original.shape.clear();
}

class KSpaceLoader {
 public:
  KSpaceLoader(const SignalSource& source, const PictureCodec& pictures, std::vector<std::string>& notes,
               std::vector<Dataset>& tables, Progress& progress)
      : source_(source), pictures_(pictures), notes_(notes), tables_(tables), progress_(progress) {}

  std::shared_ptr<const Sampling> load() {
    const Array array = readArray(source_.signal);
    const std::optional<Array> maps = source_.coilMaps ? std::optional(readArray(*source_.coilMaps)) : std::nullopt;
    const std::optional<Array> known = source_.mask ? std::optional(readMask(*source_.mask)) : std::nullopt;
    std::optional<Signal> original = source_.truth ? std::optional(readOriginal(*source_.truth)) : std::nullopt;
    return naming(source_.signal.path.filename().string(), [&] {
      KSpaceAxes axes(array, isCflName(source_.signal.path), maps.has_value(), source_.kSpaceAxes, progress_);
      if (known) axes.keepOnly(*known, progress_);
      axes.separateSlices();
      notes_.push_back(axes.note());
      FourierSamples::Data data{axes.space(), maps ? axes.mapsOf(*maps, notes_, progress_) : ComplexVector(),
                                source_.real};
      if (!data.space.values.isZero(0)) {
        std::ranges::move(centreKSpace(data.space, data.maps, source_.kSpaceShifts), std::back_inserter(notes_));
        const bool hasCoils = data.space.extent.channels > 1;
        // Several coils together see the mean in the neighbouring points.
        if (!maps || !hasCoils) requireCentre(data.space);
        if (!maps && hasCoils) data.maps = estimateCoilMaps(data.space, progress_);
      }
      Signal form{.shape = axes.imageShape(), .sliceAxis = axes.sliceAxis()};
      if (original && data.space.slices > 1) putSlicesLast(*original, form.sliceAxis);
      return FourierSamples::of(std::move(data), std::move(form), std::move(original));
    });
  }

 private:
  Array readArray(const ArrayLocation& location) {
    if (isMediaFile(location.path))
      throw InputError("{}: k-space and coil maps are arrays. To sample a picture's k-space, use --pattern",
                       location.text());
    return pickFrom(readFile(location.path, progress_, source_.table), location);
  }

  Array pickFrom(const Dataset& dataset, const ArrayLocation& location) {
    if (dataset.table) tables_.push_back(dataset);
    for (const std::string& note : dataset.notes) notes_.push_back(location.path.filename().string() + ": " + note);
    return dataset.pick(location.name);
  }

  // 1 where k-space is known, and otherwise 0.
  Array readMask(const ArrayLocation& location) {
    Signal mask;
    Indices shape;
    if (isMediaFile(location.path)) {
      mask = readSignal(location, Signal::Layout::Image, pictures_, notes_, progress_);
      shape = {mask.extent.height, mask.extent.width};
    } else {
      const Array array = pickFrom(readFile(location.path, progress_), location);
      mask.samples = naming(location.text(), [&] { return complexValuesOf(array, "the mask", progress_); }).cwiseAbs();
      mask.extent = {mask.samples.size()};
      shape = array.shape;
    }
    Signal points{.extent = {mask.extent.height, mask.extent.width}, .samples = Vector::Ones(mask.extent.area())};
    const std::string name = location.path.filename().string();
    const bool isLossy = lowerCase(location.path.extension().string()).starts_with(".jp");
    for (const std::string& note :
         naming(name, [&] { return applyMask(points, mask, source_.maskMarksMissing, isLossy); }))
      notes_.push_back(fmt::format("{}: {}", name, note));
    Array known = Array::ofVector("mask", points.samples.array().isFinite().cast<double>());
    known.shape = std::move(shape);
    return known;
  }

  // Without its axes of length 1, of which BART's arrays have many.
  Signal readOriginal(const ArrayLocation& location) {
    if (!isCflName(location.path))
      return readSignal(location, Signal::Layout::Image, pictures_, notes_, progress_, source_.table, &tables_);
    const Array array = readArray(location);
    Indices sides = array.shape;
    std::erase(sides, 1);
    if (sides.size() > 3) throw InputError("{}: the original has more than three axes", location.text());
    sides.resize(3, 1);
    const ComplexVector values = complexValuesOf(array, "the original", progress_);
    return {.extent = {sides[0], sides[1], sides[2]},
            .samples = array.imaginary ? Vector(values.cwiseAbs()) : Vector(values.real())};
  }

  // The strongest point of a picture's k-space is its mean, which no prior can guess.
  void requireCentre(const KSpace& space) {
    const Extent& extent = space.extent;
    const Index centre = extent.width / 2 * extent.height + extent.height / 2;
    bool isSampled = true;
    for (Index number = 0; number < space.slices; ++number) {
      const KSpace slice = space.slice(number);
      isSampled = isSampled && (slice.values.isZero(0) || !slice.byCoil().row(centre).isZero(0));
    }
    if (isSampled) return;
    if (extent.width > 1 && source_.prior != "l1")
      throw InputError(
          "the centre of k-space is not sampled, so the image's mean is unknown. Only --prior l1 does "
          "without it{}",
          extent.channels > 1 ? ", or --coil-maps" : "");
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

#include <numbers>

#include "core/base/random.h"
#include "core/measurements/fourier_samples.h"
#include "core/measurements/gaps.h"
#include "core/signals/coil_maps.h"
#include "core/signals/complex_grid.h"
#include "core/signals/k_space_axes.h"
#include "core/signals/k_space_centre.h"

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

Array readComplex(const ArrayLocation& location, SignalReader& reader) {
  if (reader.formatOf(location) == SignalReader::Format::Media)
    throw InputError("{}: k-space and coil maps are arrays. To sample a picture's k-space, use --pattern",
                     location.text());
  return reader.arrayAt(location);
}

// 1 where k-space is known, and otherwise 0.
Array readKSpaceMask(const ArrayLocation& location, const SignalSource& source, SignalReader& reader) {
  Signal mask;
  Indices shape;
  if (reader.formatOf(location) == SignalReader::Format::Media) {
    mask = reader.signalAt(location, Signal::Layout::Image);
    shape = {mask.extent.height, mask.extent.width};
  } else {
    const Array array = reader.arrayAt(location);
    mask.samples =
        naming(location.text(), [&] { return complexValuesOf(array, "the mask", reader.progress); }).cwiseAbs();
    mask.extent = {mask.samples.size()};
    shape = array.shape;
  }
  Signal points{.extent = {mask.extent.height, mask.extent.width}, .samples = Vector::Ones(mask.extent.area())};
  naming(location.path.filename().string(), [&] { takeMask(points, mask, source, reader); });
  Array known = Array::ofVector("mask", points.samples.array().isFinite().cast<double>());
  known.shape = std::move(shape);
  return known;
}

// Without its axes of length 1, of which BART's arrays have many.
Signal readOriginal(const ArrayLocation& location, SignalReader& reader) {
  if (reader.formatOf(location) != SignalReader::Format::Bart) return reader.signalAt(location, Signal::Layout::Image);
  const Array array = reader.arrayAt(location);
  Indices sides = array.shape;
  std::erase(sides, 1);
  if (sides.size() > 3) throw InputError("{}: the original has more than three axes", location.text());
  sides.resize(3, 1);
  const ComplexVector values = complexValuesOf(array, "the original", reader.progress);
  return {.extent = {sides[0], sides[1], sides[2]},
          .samples = array.imaginary ? Vector(values.cwiseAbs()) : Vector(values.real())};
}

// The strongest point of a picture's k-space is its mean, which no prior can guess.
void requireCentre(const KSpace& space, const SignalSource& source, SignalReader& reader) {
  const Extent& extent = space.extent;
  const Index centre = extent.width / 2 * extent.height + extent.height / 2;
  bool isSampled = true;
  for (Index number = 0; number < space.slices; ++number) {
    const KSpace slice = space.slice(number);
    isSampled = isSampled && (slice.values.isZero(0) || !slice.byCoil().row(centre).isZero(0));
  }
  if (isSampled) return;
  if (extent.width > 1 && source.prior != "l1")
    throw InputError(
        "the centre of k-space is not sampled, so the image's mean is unknown. Only --prior l1 does "
        "without it{}",
        extent.channels > 1 ? ", or --coil-maps" : "");
  reader.notes.emplace_back("The centre of k-space is not sampled, so only the prior l1 can tell the signal's mean.");
}

std::shared_ptr<Measurement> readMeasuredKSpace(const SignalSource& source, SignalReader& reader) {
  const Array array = readComplex(source.signal, reader);
  const std::optional<Array> maps =
      source.coilMaps ? std::optional(readComplex(*source.coilMaps, reader)) : std::nullopt;
  const std::optional<Array> known =
      source.mask ? std::optional(readKSpaceMask(*source.mask, source, reader)) : std::nullopt;
  std::optional<Signal> original = source.truth ? std::optional(readOriginal(*source.truth, reader)) : std::nullopt;
  return naming(source.name(), [&] {
    KSpaceAxes axes(array, reader.formatOf(source.signal) == SignalReader::Format::Bart, maps.has_value(),
                    source.kSpaceAxes, reader.progress);
    if (known) axes.keepOnly(*known, reader.progress);
    axes.separateSlices();
    reader.notes.push_back(axes.note());
    FourierSamples::Data data{axes.space(), maps ? axes.mapsOf(*maps, reader.notes, reader.progress) : ComplexVector(),
                              source.real};
    if (!data.space.values.isZero(0)) {
      std::ranges::move(centreKSpace(data.space, data.maps, source.kSpaceShifts), std::back_inserter(reader.notes));
      const bool hasCoils = data.space.extent.channels > 1;
      // Several coils together see the mean in the neighbouring points.
      if (!maps || !hasCoils) requireCentre(data.space, source, reader);
      if (!maps && hasCoils) data.maps = estimateCoilMaps(data.space, reader.progress);
    }
    Signal form{.shape = axes.imageShape(), .sliceAxis = axes.sliceAxis()};
    if (original && data.space.slices > 1) putSlicesLast(*original, form.sliceAxis);
    return FourierSamples::of(std::move(data), std::move(form), std::move(original));
  });
}

// An experiment: the points of the source's pattern, from the k-space of a complete signal.
std::shared_ptr<Measurement> sampleKSpace(const SignalSource& source, Signal signal,
                                          const std::optional<Signal>& original, SignalReader& reader) {
  if (signal.isColour()) {
    signal.samples = signal.samples.reshaped(signal.extent.area(), 3).rowwise().mean().eval();
    signal.extent.channels = 1;
    signal.shape.clear();
    reader.notes.emplace_back("The picture was made grey, since k-space has one channel.");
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

std::shared_ptr<Measurement> readKSpace(const SignalSource& source, SignalReader& reader) {
  if (source.fourier && source.pattern) throw InputError("--fourier and --pattern exclude each other");
  if (source.fourier && (source.example || source.keep || source.noiseLevel || !source.damage.empty()))
    throw InputError("--fourier reads k-space as it was measured. For an experiment on a signal, use --pattern");
  if (source.fourier) return readMeasuredKSpace(source, reader);
  if (source.mask || !source.damage.empty())
    throw InputError("--pattern chooses the samples itself, so it takes no mask or damage");
  GivenSignal given(source, reader, true);
  return naming(source.name(), [&] { return sampleKSpace(source, std::move(given.measured), given.original, reader); });
}

void declareKSpace(Parameters& all, SignalSource& source) {
  declare(
      all, source.fourier,
      {.key = "fourier",
       .flag = "--fourier",
       .help = "SIGNAL is k-space, with zero or NaN where it was not sampled. A note says how its axes were read."});
  declare(all, source.kSpaceAxes,
          {.key = "k_axes",
           .flag = "--k-axes LETTERS",
           .help = "One for each axis, such as sckk: k for a frequency, c for the coils, s for slices, and p for the "
                   "real and imaginary parts. By default the data tells.",
           .acts = source.fourier,
           .isFor = "--fourier"});
  declare(all, source.kSpaceShifts,
          {.key = "k_shifts",
           .flag = "--k-shifts",
           .help = "Which shifts of fftshift(fft(ifftshift(x))) made k-space: before or after the transform, both, or "
                   "none. By default the data tells, and an echo off centre is moved to the middle.",
           .acts = source.fourier,
           .isFor = "--fourier"});
  declare(all, source.coilMaps,
          {.key = "coil_maps",
           .flag = "--coil-maps FILE",
           .help = "With the sides and the coils of k-space. Without them, they are estimated from its centre.",
           .acts = source.fourier,
           .isFor = "--fourier"});
  declare(all, source.real,
          {.key = "real",
           .flag = "--real",
           .help = "The signal behind k-space is real.",
           .acts = source.fourier,
           .isFor = "--fourier"});
  declare(all, source.pattern,
          {.key = "pattern",
           .flag = "--pattern",
           .help = "As an experiment, sample SIGNAL's k-space in this pattern: a share of --keep, by default 0.25, or "
                   "--lines."});
  declare(all, source.lines,
          {.key = "lines",
           .flag = "--lines N",
           .name = "the number of lines",
           .help = "Through the centre of k-space.",
           .least = 1,
           .most = 10'000,
           .acts = source.pattern == SamplingPattern::Radial,
           .isFor = "--pattern radial"});
}

}  // namespace

MeasurementKind kSpaceMeasurement() {
  return {"k-space",
          declareKSpace,
          [](const SignalSource& source) { return source.fourier || source.pattern; },
          readKSpace,
          FourierSamples::kSpectrumMember,
          FourierSamples::stored};
}

}  // namespace pdscope

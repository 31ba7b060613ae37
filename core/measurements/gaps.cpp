#include "core/measurements/gaps.h"

#include "core/arrays/time_order.h"
#include "core/base/text.h"
#include "core/measurements/damage_mosaic.h"
#include "core/measurements/picture_tiles.h"
#include "core/signals/damage.h"
#include "core/signals/holes.h"
#include "core/signals/mask.h"

namespace pdscope {
namespace {

// Empty unless a series lacks more than a few samples at an end.
std::string noteOnEnds(const Signal& signal) {
  constexpr Index kFew = 5;
  const Index length = signal.extent.height;
  Index longest = 0;
  for (Index channel = 0; channel < signal.extent.channels && signal.extent.width == 1; ++channel) {
    const auto [head, tail] = missingAtEnds(signal.samples.segment(channel * length, length));
    longest = std::max({longest, head, tail});
  }
  if (longest <= kFew) return "";
  return fmt::format(
      "A gap of {} samples lies at an end of the series. Its fill is an extrapolation, and less sure than that of "
      "a gap inside.",
      longest);
}

std::shared_ptr<Measurement> readGaps(const SignalSource& source, SignalReader& reader) {
  GivenSignal given(source, reader, true);
  return naming(source.name(), [&] {
    given.takeGaps(source, reader, true);
    if (std::string note = noteOnEnds(given.measured); !note.empty()) reader.notes.push_back(std::move(note));
    // A basis spans the whole picture, so it allows no pieces. Noise is everywhere, so it allows only tiles.
    const bool isLocal = !source.basis && !(source.prior && priorNamed(*source.prior).family == PriorFamily::Basis);
    const bool isNoisy = source.denoises || source.noiseLevel;
    if (std::shared_ptr<Measurement> mosaic =
            isLocal && !isNoisy ? mosaicOfDamage(given.measured, given.original) : nullptr) {
      reader.notes.emplace_back(
          "Only the surroundings of the damage are solved for. All other pixels stay as they are.");
      return mosaic;
    }
    if (std::shared_ptr<Measurement> tiles =
            isLocal && source.allowsTiles ? PictureTiles::of(given.measured, given.original, isNoisy) : nullptr)
      return tiles;
    auto gaps = std::make_shared<Measurement>(std::move(given.measured), std::move(given.original),
                                              source.basis.value_or(BasisKind::Dct));
    subtractLevels(*gaps, source);
    return gaps;
  });
}

std::shared_ptr<Measurement> storedGaps(const Dataset& dataset, Signal measured, std::optional<Signal> original,
                                        Progress& progress) {
  if (auto tiles = PictureTiles::stored(dataset, measured, original, progress)) return tiles;
  if (dataset.find(kMosaicMember) != nullptr) {
    if (std::shared_ptr<Measurement> mosaic = mosaicOfDamage(measured, original)) return mosaic;
    throw InputError("{}: {} is damaged", dataset.path.string(), kMosaicMember);
  }
  return std::make_shared<Measurement>(std::move(measured), std::move(original),
                                       dataset.choice<BasisKind>("sample_basis"));
}

}  // namespace

GivenSignal::GivenSignal(const SignalSource& source, SignalReader& reader, bool mayBeVolume)
    : measured(source.example ? exampleSignal(*source.example) : reader.signalAt(source.signal, source.layout)) {
  Extent& extent = measured.extent;
  constexpr Index kMostChannels = 4;
  if (mayBeVolume && !extent.isVolume && source.layout == Signal::Layout::Guess && !source.basis &&
      measured.isImage() && !measured.hasStatedChannels && extent.channels > kMostChannels) {
    extent.isVolume = true;
    reader.notes.push_back(
        fmt::format("Took the array as a volume, not as an image with {} channels (--layout).", extent.channels));
  }
  const auto layout = extent.isVolume      ? Signal::Layout::Volume
                      : measured.isImage() ? Signal::Layout::Image
                                           : Signal::Layout::Channels;
  if (source.mask) mask = reader.signalAt(*source.mask, measured.isImage() ? Signal::Layout::Image : layout);
  if (source.truth) original = reader.signalAt(*source.truth, layout);
}

void GivenSignal::takeGaps(const SignalSource& source, SignalReader& reader, bool isItsOwnOriginal) {
  if (mask) takeMask(measured, *mask, source, reader);
  if (const Indices rows = rowsInTimeOrder(measured); !rows.empty()) {
    if (original && original->extent == measured.extent) original = withRowsInOrder(std::move(*original), rows);
    measured = withRowsInOrder(std::move(measured), rows);
    measured.fileRows = rows;
    reader.notes.emplace_back(
        "The rows are out of order, so they were taken in the order of their times. The result keeps the file's "
        "order.");
  }
  if (!original && isItsOwnOriginal && (source.keep || source.noiseLevel || !source.damage.empty()) &&
      measured.samples.allFinite()) {
    original = measured;
    if (source.denoises && !source.noiseLevel)
      reader.notes.emplace_back(
          "The scores compare the result with the file, so any noise that is removed counts as an error. A clean "
          "original would give fair scores (--truth).");
    if (!source.damage.empty())
      reader.notes.emplace_back(
          "The scores compare the fill with what the file holds at the marked places. If that is really damaged, they "
          "mean nothing.");
  }
  applyDamage(measured, source.damage);
  if (source.keep) keepAtRandom(measured, *source.keep, source.seed);
  if (source.noiseLevel) addNoise(measured, *source.noiseLevel, source.seed);
}

void takeMask(Signal& signal, const Signal& mask, const SignalSource& source, SignalReader& reader) {
  const std::filesystem::path path = source.mask.value_or(ArrayLocation()).path;
  const bool isLossy = lowerCase(path.extension().string()).starts_with(".jp");
  for (const std::string& note : applyMask(signal, mask, source.maskMarksMissing, isLossy))
    reader.notes.push_back(path.filename().string() + ": " + note);
}

// A fill must not depend on the level at all. In a denoising or a deblurring, the level is subtracted only where the
// samples lie far from zero, and never under a prior that counts the entries of x which are not zero.
void subtractLevels(Measurement& measurement, const SignalSource& source) {
  const bool fills = measurement.isDirect() && measurement.knownShare() < 1;
  if (fills || !source.prior || !priorNamed(*source.prior).make(measurement.domain()).actsOnX())
    measurement.subtractLevels(fills && !source.basis);
}

MeasurementKind gapsMeasurement() { return {"gaps", nullptr, nullptr, readGaps, "sample_basis", storedGaps}; }

}  // namespace pdscope

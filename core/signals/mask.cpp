#include "core/signals/mask.h"

#include "core/base/error.h"

namespace pdscope {
namespace {

using Places = Eigen::Array<bool, Eigen::Dynamic, 1>;

Places missingInPicture(const Signal& mask, bool marksMissing, bool isLossy, std::vector<std::string>& notes) {
  const Index area = mask.extent.isVolume ? mask.extent.size() : mask.extent.area();
  const auto pixels = mask.samples.reshaped(area, mask.samples.size() / area).array();
  const Places isClear = pixels.col(0).isNaN();
  const Eigen::ArrayXd brightest = isClear.select(0, pixels.rowwise().maxCoeff());
  const Eigen::ArrayXd darkest = isClear.select(0, pixels.rowwise().minCoeff());
  const double half = mask.peak() / 2;
  if (isClear.any() && (darkest <= half).all()) {
    notes.emplace_back("The mask is a clear layer, so its strokes mark the missing pixels.");
    return !isClear;
  }
  const Places isWhite = darkest >= (isLossy ? 0.75 : 1) * darkest.maxCoeff() && darkest > half;
  if (2 * isWhite.count() > area && (brightest - darkest > half / 2).any()) {
    notes.emplace_back("The mask is drawn in colour on white, so its strokes mark the missing pixels.");
    return !isWhite;
  }
  const double white = brightest.maxCoeff();
  if (white > 0 && white <= half && !isLossy) {
    notes.push_back(fmt::format("The mask runs only up to {:g}, so all that is not zero counts as white.", white));
    return (brightest > 0) == marksMissing;
  }
  const Index grey = (brightest > 0 && brightest < white).count();
  if (grey == 0 || isLossy || 2 * grey > area) {
    if (grey > 0)
      notes.push_back(fmt::format("The mask has {} grey pixels, and those above half of white count as white.", grey));
    return (brightest > half) == marksMissing;
  }
  notes.push_back(
      fmt::format("The mask has {} grey pixels, as a soft brush leaves. They count as missing: only pure {} is known.",
                  grey, marksMissing ? "black" : "white"));
  return marksMissing ? Places(brightest > 0) : Places(brightest < white);
}

// Few known samples may be an experiment, but then they are scattered. Damage comes in strokes.
bool looksInverted(const Places& missing) {
  const Places known = !missing;
  const double share = known.cast<double>().mean();
  const auto inRuns = static_cast<double>((known.head(known.size() - 1) && known.tail(known.size() - 1)).count());
  return share < 0.15 || (share < 0.5 && inRuns > (share + 0.2) * static_cast<double>(known.count()));
}

}  // namespace

std::vector<std::string> applyMask(Signal& signal, const Signal& mask, bool marksMissing, bool isLossy) {
  const Extent& extent = signal.extent;
  const bool sameSize = mask.extent.height == extent.height && mask.extent.width == extent.width;
  if (!sameSize || (mask.extent.channels != extent.channels && mask.extent.channels != 1 && !mask.isColour()))
    throw InputError("the mask is {}, but the signal is {}", mask.description(), signal.description());
  std::vector<std::string> notes;
  Places missing;
  if (mask.medium == Signal::Medium::Picture) {
    missing = missingInPicture(mask, marksMissing, isLossy, notes);
  } else {
    const Index count = mask.extent.channels == extent.channels ? extent.size() : extent.area();
    missing =
        (mask.samples.reshaped(count, mask.samples.size() / count).array().abs() > 0).rowwise().any() == marksMissing;
  }
  if (missing.all())
    throw InputError("the mask marks every sample as missing. Where it is not zero, or is white, a sample is {}",
                     marksMissing ? "missing, with --mask-marks-missing" : "known");
  if (!missing.any()) notes.emplace_back("The mask is the same everywhere, so it marks nothing as missing.");
  if (looksInverted(missing))
    notes.push_back(
        fmt::format("Warning: the mask leaves only {:.3g}% of the samples known. If those are the damage, open it {} "
                    "--mask-marks-missing.",
                    100 * (!missing).cast<double>().mean(), marksMissing ? "without" : "with"));
  for (Index i = signal.timeChannels() * extent.area(); i < signal.samples.size(); ++i) {
    if (missing[i % missing.size()]) signal.samples[i] = kNaN;
  }
  return notes;
}

}  // namespace pdscope

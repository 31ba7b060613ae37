#include "core/signals/k_space_axes.h"

#include <fmt/ranges.h>

#include "core/base/memory.h"
#include "core/base/text.h"
#include "core/signals/complex_grid.h"

namespace pdscope {
namespace {

constexpr Index kBartCoilAxis = 3;
constexpr double kSharedPhase = 0.1;  // radians

// What the planes along one axis of k-space tell of it.
struct AxisEvidence {
  AxisEvidence(const ComplexVector& values, const Indices& sides, Index axis) {
    const Eigen::MatrixXcd planes = planesAlong(values, sides, axis);
    energies = planes.colwise().squaredNorm();
    const double most = energies.maxCoeff(&peak);
    Vector sorted = energies;
    std::nth_element(sorted.begin(), sorted.begin() + (sorted.size() - 1) / 2, sorted.end());
    contrast = most > 0 ? most / std::max(sorted[(sorted.size() - 1) / 2], 1e-4 * most) : 1;
    const Eigen::ArrayX<bool> pattern = planes.col(peak).array() != 0.0;
    for (Index i = 0; i < planes.cols(); ++i) {
      if (energies[i] == 0) continue;
      const Index changes = ((planes.col(i).array() != 0.0) != pattern).count();
      patternChange = std::max(patternChange, static_cast<double>(changes) / static_cast<double>(pattern.count()));
      if (i > 0) phaseStep = std::max(phaseStep, std::abs(std::arg(planes.col(i - 1).dot(planes.col(i)))));
    }
  }

  // A picture's energy falls steeply to both sides of the zero frequency. That of coils or slices does not.
  bool fallsFromCentre() const {
    const Index length = energies.size();
    const auto at = [&](Index offset) { return energies[(peak + offset + length) % length]; };
    return length >= 8 && contrast > 50 && std::max(at(1), at(2)) > 4 * at(length / 2) &&
           std::max(at(-1), at(-2)) > 4 * at(length / 2) && (peak == 0 || std::abs(peak - length / 2) <= length / 4);
  }
  // All coils are sampled alike, though rounded numbers have some zeros by chance.
  bool hasOnePattern() const { return patternChange < 0.1; }

  Vector energies;
  Index peak = 0;
  double contrast = 1;       ///< of the largest energy to the median
  double patternChange = 0;  ///< the most points by which a plane's sampling differs, over those sampled
  double phaseStep = 0;      ///< the most between neighbours. Each coil has a phase of its own, and slices share one.
};

Indices longAxesOf(const Indices& sides) {
  Indices axes;
  for (Index axis = 0; axis < std::ssize(sides); ++axis) {
    if (sides[axis] > 1) axes.push_back(axis);
  }
  return axes;
}

// Joins the real and the imaginary part, and leaves that axis with the length 1.
void joinPartsAlong(ComplexVector& values, Indices& sides, Index axis) {
  const Matrix parts = planesAlong(values, sides, axis).real();
  values = parts.col(0) + std::complex(0.0, 1.0) * parts.col(1);
  sides[axis] = 1;
}

// The last axis of length 2 of a real array; −1 for none.
Index likelyAxisOfParts(const Array& array) {
  const auto found = std::find(array.shape.rbegin(), array.shape.rend(), 2);
  return array.imaginary || longAxesOf(array.shape).size() < 2 ? -1 : array.shape.rend() - found - 1;
}

}  // namespace

KSpaceAxes::KSpaceAxes(const Array& array, bool isFromBart, bool hasMaps, std::string_view letters, Progress& progress)
    : shapeText_(array.shapeText()),
      isFromBart_(isFromBart),
      isGuessed_(letters.empty()),
      sides_(array.shape),
      roles_(sides_.size(), kUnused),
      values_(complexValuesOf(array, "k-space", progress)) {
  if (values_.size() < 2) throw InputError("k-space is {}, but must have one or two axes of space", shapeText_);
  requireMemory(4.0 * sizeof(std::complex<double>) * static_cast<double>(values_.size()), "this k-space");
  if (!isGuessed_) {
    takeLetters(letters);
    if (array.imaginary && roles_.find(kParts) != std::string::npos)
      throw InputError("k-space is complex already, so no axis holds its parts; take p out of --k-axes");
  } else if (const Index axis = likelyAxisOfParts(array); axis >= 0 && !isFromBart) {
    roles_[axis] = kParts;
  }
  joinParts();
  if (!isGuessed_) return;
  guessFrequencies();
  guessCoilsAndSlices(hasMaps);
}

Indices KSpaceAxes::axesOf(std::string_view roles) const {
  Indices axes;
  for (Index axis = 0; axis < std::ssize(roles_); ++axis) {
    if (roles.find(roles_[axis]) != std::string_view::npos) axes.push_back(axis);
  }
  return axes;
}

Index KSpaceAxes::lengthOf(std::string_view roles) const {
  Index length = 1;
  for (const Index axis : axesOf(roles)) length *= sides_[axis];
  return length;
}

void KSpaceAxes::takeLetters(std::string_view letters) {
  const Indices axes = longAxesOf(sides_);
  if (letters.find_first_not_of("kcsp") != std::string_view::npos ||
      (letters.size() != sides_.size() && letters.size() != axes.size()))
    throw InputError(
        "k-space is {}, so --k-axes needs {} letters: k for a frequency, c for the coils, s for slices, and p for the "
        "real and imaginary parts",
        shapeText_, axes.size());
  for (std::size_t i = 0; i < axes.size(); ++i) roles_[axes[i]] = letters[letters.size() == axes.size() ? i : axes[i]];
  const std::size_t frequencies = axesOf("k").size();
  if (frequencies < 1 || frequencies > 3 || axesOf("c").size() > 1)
    throw InputError("--k-axes needs k for one to three axes longer than 1, and c for one at most");
  if (!axesOf("p").empty() && lengthOf("p") != 2)
    throw InputError("k-space is {}, but the p of --k-axes stands for one axis of length 2", shapeText_);
  if (frequencies == 1 && lengthOf("s") > 1) throw InputError("slices need two axes of frequencies; see --k-axes");
}

void KSpaceAxes::joinParts() {
  for (const Index axis : axesOf("p")) joinPartsAlong(values_, sides_, axis);
}

void KSpaceAxes::guessFrequencies() {
  Indices axes = longAxesOf(sides_);
  if (isFromBart_ && axes[0] < kBartCoilAxis) std::erase_if(axes, [](Index axis) { return axis >= kBartCoilAxis; });
  std::vector<double> scores(sides_.size());
  std::vector<bool> falls(sides_.size());
  for (const Index axis : axes) {
    const AxisEvidence evidence(values_, sides_, axis);
    // Where the spectrum is flat, as that of a few points is, the long axes win.
    scores[axis] = std::log(evidence.contrast) + 2 * std::log(sides_[axis]) + 1e-3 * static_cast<double>(axis);
    falls[axis] = evidence.fallsFromCentre();
  }
  std::ranges::sort(axes, std::greater(), [&](Index axis) { return scores[axis]; });
  // The coils of a series: (coils, n, 1), or BART's (n, 1, 1, coils) in another format.
  const bool isSeries = !isFromBart_ && axes.size() == 2 && sides_.size() > 2 + axesOf("p").size() && !falls[axes[1]] &&
                        4 * sides_[axes[1]] <= sides_[axes[0]];
  const std::size_t count = isSeries ? 1 : axes.size() > 2 && falls[axes[2]] ? 3 : 2;
  for (const Index axis : std::span(axes).first(std::min(count, axes.size()))) roles_[axis] = kFrequency;
}

// Coils differ in their phase, or at least in the part of the object that they see best. Slices share both.
bool KSpaceAxes::looksLikeSlices(Index axis) const {
  constexpr double kLeastShiftOfCoils = 0.1;  // of the object's radius
  if (axesOf("k").size() != 2 || AxisEvidence(values_, sides_, axis).phaseStep >= kSharedPhase) return false;
  const Eigen::MatrixXcd planes = planesAlong(values_, sides_, axis);
  return std::ranges::all_of(axesOf("k"), [&](Index frequencies) {
    // The phase between neighbouring frequencies tells where the image's energy is centred.
    const Index stride = gridStrides(sides_)[frequencies] / (frequencies > axis ? sides_[axis] : 1);
    const Index pairs = planes.rows() - stride;
    const Eigen::ArrayXcd centres =
        planes.topRows(pairs).conjugate().cwiseProduct(planes.bottomRows(pairs)).colwise().sum();
    const Eigen::ArrayXd energies = planes.colwise().squaredNorm().cwiseMax(1e-300);
    const std::complex<double> common = centres.sum() / energies.sum();
    const double shift = ((centres * std::conj(common)).imag() / energies).abs().maxCoeff();
    return shift < kLeastShiftOfCoils * std::abs(common) * std::sqrt(2 * (1 - std::abs(common)));
  });
}

void KSpaceAxes::guessCoilsAndSlices(bool hasMaps) {
  Indices others = longAxesOf(sides_);
  std::erase_if(others, [this](Index axis) { return roles_[axis] != kUnused; });
  for (const Index axis : others) roles_[axis] = kSlices;
  if (isFromBart_ && std::ssize(sides_) > kBartCoilAxis) {
    if (roles_[kBartCoilAxis] == kSlices) roles_[kBartCoilAxis] = kCoils;
  } else {
    // In doubt the later axis, as in (slices, coils, y, x) and in (y, x, slices, coils).
    constexpr double kOwnPhase = 0.3;
    Index coils = -1;
    double bestStep = 0;
    for (const Index axis : others) {
      const AxisEvidence evidence(values_, sides_, axis);
      if (!evidence.hasOnePattern() || bestStep > std::max(kOwnPhase, 2 * evidence.phaseStep)) continue;
      coils = axis;
      bestStep = evidence.phaseStep;
    }
    if (coils >= 0 && (hasMaps || others.size() > 1 || !looksLikeSlices(coils))) roles_[coils] = kCoils;
  }
  if (axesOf("k").size() == 1 && lengthOf("s") > 1)
    throw InputError("k-space is {}, which would be several series. Give one at a time, or name the axes with --k-axes",
                     shapeText_);
}

// For each axis of k-space, the stride in an array of that shape, or 0 where the array lacks it.
std::optional<Indices> KSpaceAxes::stridesOf(const Indices& shape, Index spareAxis) const {
  Indices own = longAxesOf(shape);
  std::erase(own, spareAxis);
  const Indices ownStrides = gridStrides(shape);
  Indices strides(sides_.size());
  // First as NumPy and MATLAB broadcast: with the last axes, or the first, in line.
  const Index lastAxis = std::ssize(sides_) - (roles_.back() == kParts && shape.size() < sides_.size() ? 1 : 0);
  for (const Index shift : {isFromBart_ ? 0 : lastAxis - std::ssize(shape), Index{0}}) {
    const auto fits = [&](Index axis) {
      const Index to = axis + shift;
      return to >= 0 && to < std::ssize(sides_) && sides_[to] == shape[axis];
    };
    if (!std::ranges::all_of(own, fits)) continue;
    for (const Index axis : own) strides[axis + shift] = ownStrides[axis];
    return strides;
  }
  Indices open = axesOf("kz");
  for (const char* role : {"c", "s"}) std::ranges::copy(axesOf(role), std::back_inserter(open));
  for (const Index axis : own) {
    const auto match = std::ranges::find(open, shape[axis], [this](Index to) { return sides_[to]; });
    if (match == open.end()) return std::nullopt;
    strides[*match] = ownStrides[axis];
    open.erase(match);
  }
  return strides;
}

void KSpaceAxes::keepOnly(const Array& known, Progress& progress) {
  const std::optional<Indices> strides = stridesOf(known.shape, -1);
  if (!strides) throw InputError("the mask is {}, but k-space is {}", known.shapeText(), shapeText_);
  values_.array() *= gathered(complexValuesOf(known, "the mask", progress), sides_, *strides).array();
}

void KSpaceAxes::separateSlices() {
  const Indices axes = axesOf("k");
  if (axes.size() < 3) return;
  Index chosen = -1;
  Index centre = 0;
  double fullest = 0;
  for (const Index axis : axes) {
    const AxisEvidence evidence(values_, sides_, axis);
    const Indices filled = supportOf(evidence.energies);
    const double share = static_cast<double>(filled.size()) / static_cast<double>(sides_[axis]);
    // A short echo leaves one end empty.
    if (share <= 0.5 || share < fullest || evidence.patternChange > 0.01 ||
        filled.back() - filled[0] >= std::ssize(filled))
      continue;
    chosen = axis;
    fullest = share;
    centre = evidence.peak == 0 && evidence.fallsFromCentre() ? 0 : sides_[axis] / 2;
  }
  if (chosen < 0)
    throw InputError(
        "k-space is {}, with three axes of frequencies, of which one must be fully sampled. If one holds coils or "
        "slices, say so with --k-axes",
        shapeText_);
  const Index length = sides_[chosen];
  const Index stride = gridStrides(sides_)[chosen];
  const Fft fft(Fft::Of::Complex, length);
  ComplexVector spectrum(length);
  ComplexVector line(length);
  for (Index number = 0; number < values_.size() / length; ++number) {
    const Index first = number / stride * stride * length + number % stride;
    for (Index i = 0; i < length; ++i) spectrum[i] = values_[first + (i + centre) % length * stride];
    fft.backward(spectrum, line);
    for (Index i = 0; i < length; ++i) values_[first + (i + centre) % length * stride] = line[i] / std::sqrt(length);
  }
  roles_[chosen] = kDepth;
}

KSpace KSpaceAxes::arranged(const ComplexVector& values) const {
  const Indices all = gridStrides(sides_);
  Indices sides;
  Indices strides;
  for (const char* role : {"k", "sz", "c"}) {
    for (const Index axis : axesOf(role)) {
      sides.push_back(sides_[axis]);
      strides.push_back(all[axis]);
    }
  }
  return {{sides[0], lengthOf("k") / sides[0], lengthOf("c")}, gathered(values, sides, strides), lengthOf("sz")};
}

ComplexVector KSpaceAxes::mapsOf(const Array& maps, std::vector<std::string>& notes, Progress& progress) const {
  constexpr Index kMostSets = 4;
  ComplexVector values = complexValuesOf(maps, "the array of coil maps", progress);
  Indices shape = maps.shape;
  const auto fitting = [&](Index spareAxis) -> std::optional<Indices> {
    std::optional<Indices> strides = stridesOf(shape, spareAxis);
    for (const Index axis : axesOf("kzc")) {
      if (strides && (*strides)[axis] == 0) strides.reset();
    }
    return strides;
  };
  std::optional<Indices> strides = fitting(-1);
  if (const Index axis = likelyAxisOfParts(maps); !strides && axis >= 0 && maps.storedAs != "complex64") {
    joinPartsAlong(values, shape, axis);
    strides = fitting(-1);
  }
  for (Index axis = std::ssize(shape) - 1; !strides && axis >= 0; --axis) {
    if (shape[axis] > 1 && shape[axis] <= kMostSets) strides = fitting(axis);
    if (strides) notes.push_back(fmt::format("The coil maps come in {} sets, and the first was taken.", shape[axis]));
  }
  if (!strides)
    throw InputError("the coil maps are {}, but k-space is {}, with {}", maps.shapeText(), shapeText_,
                     counted(lengthOf("c"), "coil"));
  return arranged(gathered(values, sides_, *strides)).values;
}

Indices KSpaceAxes::imageShape() const {
  Indices shape;
  for (Index axis = 0; axis < std::ssize(sides_); ++axis) {
    const bool isKept = roles_[axis] != kCoils && sides_[axis] > 1;
    if (isKept || isFromBart_) shape.push_back(isKept ? sides_[axis] : 1);
  }
  while (std::ssize(shape) > kBartCoilAxis && shape.back() == 1) shape.pop_back();
  const Indices slices = axesOf("sz");
  const auto placeOf = [this](Index axis) { return std::count(roles_.begin(), roles_.begin() + axis, kFrequency); };
  // Axes of slices that lie apart become one.
  return slices.empty() || placeOf(slices[0]) == placeOf(slices.back()) ? shape : Indices();
}

Index KSpaceAxes::sliceAxis() const {
  const Indices slices = axesOf("sz");
  return slices.empty() ? 2 : std::count(roles_.begin(), roles_.begin() + slices.back(), kFrequency);
}

std::string KSpaceAxes::note() const {
  std::vector<std::string> parts;
  std::string letters;
  for (Index axis = 0; axis < std::ssize(sides_); ++axis) {
    const char role = roles_[axis];
    if (role == kUnused) continue;
    letters += role == kDepth ? kFrequency : role;
    parts.push_back(role == kParts    ? "2 parts (real and imaginary)"
                    : role == kCoils  ? counted(sides_[axis], "coil")
                    : role == kSlices ? counted(sides_[axis], "slice")
                                      : fmt::format("{} frequencies", sides_[axis]));
    if (role == kDepth) parts.back() += " (fully sampled, and transformed into slices)";
  }
  std::string text = fmt::format("Read the axes of k-space as {} (--k-axes {}).", fmt::join(parts, " × "), letters);
  const Indices coils = axesOf("c");
  if (isGuessed_ && !isFromBart_ && coils.size() == 1 && axesOf("k").size() > 1 && lengthOf("sz") == 1 &&
      AxisEvidence(values_, sides_, coils[0]).phaseStep < kSharedPhase) {
    std::ranges::replace(letters, kCoils, kSlices);
    text += fmt::format(" These coils share one phase, as slices do. If they are slices, give --k-axes {}.", letters);
  }
  return text;
}

}  // namespace pdscope

#include "core/signals/k_space_centre.h"

#include <numbers>

namespace pdscope {
namespace {

// One for each axis: down, and across.
using Place = std::array<Index, 2>;
using Switches = std::array<bool, 2>;

Index wrapped(Index place, Index length) { return (place % length + length) % length; }
// The shorter way round, with its sign.
Index offsetBetween(Index from, Index to, Index length) { return wrapped(to - from + length / 2, length) - length / 2; }

// The energy at each point of k-space, over all coils and slices.
class EnergyMap {
 public:
  explicit EnergyMap(const KSpace& space)
      : sides_{space.extent.height, space.extent.width},
        energy_(space.values.reshaped(space.extent.area(), space.values.size() / space.extent.area())
                    .rowwise()
                    .squaredNorm()
                    .reshaped(sides_[0], sides_[1])),
        typical_(typicalSize(energy_.reshaped(), 0)) {
    energy_.maxCoeff(peak_.data(), &peak_[1]);
  }

  // As in a picture. A few bright points have a flat spectrum, and a spike of interference has weak neighbours.
  bool fallsFromPeak() const { return sides_[1] > 1 && typicalSize(around(peak_, 2), 0) > 10 * typical_; }

  // The middle or the first place of each axis, whichever is nearer to the zero frequency.
  Place nominalCentre() const {
    const Place middle{sides_[0] / 2, sides_[1] / 2};
    Place nearest = middle;
    for (int axis = 0; axis < 2; ++axis) {
      if (8 * std::abs(offsetBetween(0, peak_[axis], sides_[axis])) < sides_[axis]) nearest[axis] = 0;
    }
    const bool standsOut = peak_ == nearest && at(peak_) > 900 * typical_ && at(peak_) > 100 * at(middle);
    return fallsFromPeak() || standsOut ? nearest : middle;
  }

  // The peak, where it is clearly the echo. Coils move it by a point or two, and a real wave has a peak to each side.
  Place echoNear(const Place& nominal) const {
    constexpr double kClear = 4;
    Place mirror{};
    Index distance = 0;
    for (int axis = 0; axis < 2; ++axis) {
      mirror[axis] = 2 * nominal[axis] - peak_[axis];
      distance = std::max(distance, std::abs(offsetBetween(nominal[axis], peak_[axis], sides_[axis])));
    }
    const bool isFar = distance > 2 || (at(nominal) > 0 && at(mirror) > 0);
    const double rival = std::max(at(nominal), around(mirror, distance > 2 ? 1 : 0).maxCoeff());
    return fallsFromPeak() && isFar && at(peak_) > kClear * rival ? peak_ : nominal;
  }

 private:
  double at(const Place& place) const { return energy_(wrapped(place[0], sides_[0]), wrapped(place[1], sides_[1])); }
  Vector around(const Place& place, Index reach) const {
    const Index side = 2 * reach + 1;
    return Vector::NullaryExpr(side * side, [&](Index i) {
      return at({place[0] + i % side - reach, place[1] + i / side - reach});
    });
  }

  Place sides_;
  Matrix energy_;
  double typical_;
  Place peak_{};
};

// The result has at (i, j) what `plane` has `by` further on.
template <class Plane>
Eigen::MatrixXcd rolledPlane(const Plane& plane, const Place& by) {
  return Eigen::MatrixXcd::NullaryExpr(plane.rows(), plane.cols(), [&](Index i, Index j) {
    return plane(wrapped(i + by[0], plane.rows()), wrapped(j + by[1], plane.cols()));
  });
}

Index planeCount(const KSpace& space) { return space.slices * space.extent.channels; }

Eigen::Map<const Eigen::MatrixXcd> planeOf(const ComplexVector& values, const Extent& extent, Index plane) {
  return {&values[plane * extent.area()], extent.height, extent.width};
}

// Of one coil and slice, with zeros for the missing points. The blurred one has little aliasing.
Eigen::MatrixXcd imageOfPlane(const KSpace& space, const Fft& fft, Index plane, bool isBlurred) {
  constexpr double kWindowWidth = 8;  // in frequencies; about the centre that scans sample fully
  const Extent& extent = space.extent;
  const auto window = [&](Index length) {
    const Index middle = length / 2;
    const Eigen::ArrayXd frequencies = Eigen::ArrayXd::LinSpaced(length, 0, static_cast<double>(length - 1)) - middle;
    return Vector((-(frequencies / kWindowWidth).square() / 2).max(-200).exp());
  };
  Eigen::MatrixXcd centred = planeOf(space.values, extent, plane);
  if (isBlurred) centred = window(extent.height).asDiagonal() * centred * window(extent.width).asDiagonal();
  ComplexVector spectrum = rolledPlane(centred, {extent.height / 2, extent.width / 2}).reshaped();
  ComplexVector image(extent.area());
  fft.backward(spectrum, image);
  return rolledPlane(planeOf(image, extent, 0), {-(extent.height / 2), -(extent.width / 2)});
}

// Positive where the image, whose lines are the rows here, has its edges in its middle; negative where it clearly has
// not; otherwise 0.
int evidenceOfWrap(const Matrix& sharp, const Matrix& blurred) {
  const Index length = sharp.rows();
  const Index middle = length / 2;
  if (length < 16) return 0;
  const Vector jumps = Vector::NullaryExpr(
      length, [&](Index i) { return (sharp.row(i) - sharp.row(wrapped(i - 1, length))).squaredNorm(); });
  const auto largestJump = [&](Index line, Index reach) {
    double largest = 0;
    for (Index step = 2; step <= reach; ++step)
      largest = std::max({largest, jumps[wrapped(line + step, length)], jumps[wrapped(line - step, length)]});
    return largest;
  };
  const Vector details = (blurred.colwise() - blurred.rowwise().mean()).rowwise().squaredNorm();
  const auto [leastAtEdge, mostAtEdge] = std::minmax({details[0], details[length - 1]});
  const auto [leastInMiddle, mostInMiddle] = std::minmax({details[middle - 1], details[middle]});
  // An object lies within an empty margin.
  if (leastInMiddle > 10 * mostAtEdge && leastInMiddle > 0.3 * details.mean()) return -1;
  if (leastAtEdge > 10 * mostInMiddle && leastAtEdge > 0.3 * details.mean())
    return jumps[0] > 4 * largestJump(0, 3) ? 0 : 1;
  // A picture that fills its frame has its largest jump where opposite edges meet.
  if (jumps[0] > 2 * largestJump(0, middle)) return -1;
  const Index seam = length - middle == middle ? middle : jumps[middle] > jumps[middle + 1] ? middle : middle + 1;
  return jumps[seam] > 2 * largestJump(seam, middle) && leastAtEdge > 0.1 * details.mean() ? 1 : 0;
}

// An axis without evidence follows the other, since both were nearly always shifted alike.
Switches wrapsOfImage(const KSpace& space, const Switches& expected) {
  const Fft fft(Fft::Of::Complex, space.extent.height, space.extent.width);
  const auto modulus = [&](bool isBlurred) {
    Matrix squares = Matrix::Zero(space.extent.height, space.extent.width);
    for (Index plane = 0; plane < planeCount(space); ++plane)
      squares += imageOfPlane(space, fft, plane, isBlurred).cwiseAbs2();
    return Matrix(squares.cwiseSqrt());
  };
  const Matrix sharp = modulus(false);
  const Matrix blurred = modulus(true);
  const int down = evidenceOfWrap(sharp, blurred);
  const int across = evidenceOfWrap(sharp.transpose(), blurred.transpose());
  if (down == 0 && across == 0) return expected;
  return {(down != 0 ? down : across) > 0, (across != 0 ? across : down) > 0};
}

// The choice with which the maps explain most of the coils' images.
Switches wrapsByMaps(const KSpace& space, const ComplexVector& maps, const Switches& expected) {
  const Extent& extent = space.extent;
  const Fft fft(Fft::Of::Complex, extent.height, extent.width);
  const auto [down, across] = expected;
  const std::array<Switches, 4> choices{{expected, {!down, !across}, {!down, across}, {down, !across}}};
  std::array<double, 4> explained{};
  for (Index slice = 0; slice < space.slices; ++slice) {
    std::array<Eigen::ArrayXXcd, 4> sums;
    sums.fill(Eigen::ArrayXXcd::Zero(extent.height, extent.width));
    Eigen::ArrayXXd sensitivity = Eigen::ArrayXXd::Constant(extent.height, extent.width, 1e-300);
    for (Index plane = slice; plane < planeCount(space); plane += space.slices) {
      const Eigen::MatrixXcd image = imageOfPlane(space, fft, plane, true);
      const auto map = planeOf(maps, extent, plane);
      sensitivity += map.array().abs2();
      for (std::size_t k = 0; k < choices.size(); ++k)
        sums[k] +=
            map.array().conjugate() *
            rolledPlane(image, {choices[k][0] ? extent.height / 2 : 0, choices[k][1] ? extent.width / 2 : 0}).array();
    }
    for (std::size_t k = 0; k < choices.size(); ++k) explained[k] += (sums[k].abs2() / sensitivity).sum();
  }
  std::size_t best = 0;
  for (std::size_t k = 1; k < choices.size(); ++k) best = explained[k] > 1.05 * explained[best] ? k : best;
  return choices[best];
}

void moveToMiddle(KSpace& space, const Place& zeroFrequency) {
  const Extent& extent = space.extent;
  const Place by{zeroFrequency[0] - extent.height / 2, zeroFrequency[1] - extent.width / 2};
  for (Index plane = 0; by != Place{} && plane < planeCount(space); ++plane)
    space.values.segment(plane * extent.area(), extent.area()) =
        rolledPlane(planeOf(space.values, extent, plane), by).reshaped();
}

// Applies ifftshift to the image, which multiplies k-space by a wave.
void unwrapImage(KSpace& space, const Switches& wraps) {
  const Extent& extent = space.extent;
  const auto wave = [](Index length, bool isWrapped) {
    return ComplexVector(ComplexVector::NullaryExpr(length, [=](Index i) {
      const Index turns = isWrapped ? wrapped((i - length / 2) * (length / 2), length) : 0;
      return std::polar(1.0, 2 * std::numbers::pi * static_cast<double>(turns) / static_cast<double>(length));
    }));
  };
  const ComplexVector factors = (wave(extent.height, wraps[0]) * wave(extent.width, wraps[1]).transpose()).reshaped();
  for (Index plane = 0; plane < planeCount(space); ++plane)
    space.values.segment(plane * extent.area(), extent.area()).array() *= factors.array();
}

const char* alongAxes(const Switches& axes, bool isImage) {
  return !isImage || axes[0] == axes[1] ? "" : axes[0] ? " along the first axis" : " along the second axis";
}

}  // namespace

std::vector<std::string> centreKSpace(KSpace& space, const ComplexVector& maps, std::optional<KSpaceShifts> shifts) {
  const Extent extent = space.extent;
  if (shifts) {
    if (shifts == KSpaceShifts::Before || shifts == KSpaceShifts::None) moveToMiddle(space, {0, 0});
    if (shifts == KSpaceShifts::After || shifts == KSpaceShifts::None) unwrapImage(space, {true, true});
    return {};
  }
  std::vector<std::string> notes;
  const bool isImage = extent.width > 1;
  const EnergyMap energy(space);
  const Place nominal = energy.nominalCentre();
  const Place echo = energy.echoNear(nominal);
  moveToMiddle(space, echo);
  const Switches startsAtZero{nominal[0] == 0, isImage && nominal[1] == 0};
  if (startsAtZero != Switches{})
    notes.push_back(fmt::format("The zero frequency comes first{}, so it was moved to the middle (--k-shifts).",
                                alongAxes(startsAtZero, isImage)));
  if (echo != nominal)
    notes.push_back(fmt::format(
        "The echo lies {} and {} points off the centre of k-space, and was moved there. That takes a linear phase off "
        "the image, and leaves its modulus (--k-shifts).",
        offsetBetween(nominal[0], echo[0], extent.height), offsetBetween(nominal[1], echo[1], extent.width)));

  // A transform that was not shifted afterwards was seldom shifted before.
  const Switches wraps = maps.size() > 0 && extent.channels > 1 ? wrapsByMaps(space, maps, startsAtZero)
                         : energy.fallsFromPeak()               ? wrapsOfImage(space, startsAtZero)
                                                                : startsAtZero;
  if (wraps == Switches{}) return notes;
  unwrapImage(space, wraps);
  notes.push_back(fmt::format("The {}'s origin was taken as its first sample{}, not its middle (--k-shifts).",
                              isImage ? "image" : "signal", alongAxes(wraps, isImage)));
  return notes;
}

}  // namespace pdscope

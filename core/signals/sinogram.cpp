#include "core/signals/sinogram.h"

#include <Eigen/Cholesky>

#include <numeric>

#include "core/linalg/basis.h"
#include "core/operators/projector.h"

namespace pdscope {
namespace {

double medianOfValues(Vector values) {
  std::nth_element(values.begin(), values.begin() + values.size() / 2, values.end());
  return values[values.size() / 2];
}

// A view from the opposite side is its mirror image about the axis. That holds even where the object leaves the field.
std::optional<double> axisFromOpposites(const Matrix& views, const Vector& degrees) {
  constexpr Index kMostPairs = 24;
  const Index side = views.rows();
  const double step = (degrees.maxCoeff() - degrees.minCoeff()) / static_cast<double>(degrees.size() - 1);
  // The misfit of each place of the axis, in half columns. A quarter of the detector must overlap.
  Vector misfits = Vector::Zero(3 * side / 2);
  Index pairs = 0;
  for (Index k = 0; k < degrees.size(); k += 1 + degrees.size() / (2 * kMostPairs)) {
    Index opposite = 0;
    if ((degrees.array() - degrees[k] - 180).abs().minCoeff(&opposite) > std::min(step / 2, 0.5)) continue;
    ++pairs;
    for (Index place = 0; place < misfits.size(); ++place) {
      const Index twice = place + side / 4;
      const Index first = std::max<Index>(twice - side + 1, 0);
      const Index count = std::min(twice + 1, side) - first;
      const auto own = views.col(k).segment(first, count).array();
      const auto mirrored = views.col(opposite).segment(first, count).reverse().array();
      // Relative to the variation there, or an overlap of empty space would win.
      misfits[place] += (own - mirrored).square().sum() /
                        ((own - own.mean()).square().sum() + (mirrored - mirrored.mean()).square().sum() + 1e-300);
    }
  }
  Index best = 0;
  misfits.minCoeff(&best);
  if (pairs < 3 || best == 0 || best + 1 == misfits.size()) return std::nullopt;
  const double curvature = misfits[best - 1] - 2 * misfits[best] + misfits[best + 1];
  const double offset = curvature > 0 ? (misfits[best - 1] - misfits[best + 1]) / (2 * curvature) : 0;
  const Index twice = best + side / 4;
  return (static_cast<double>(twice) + offset) / 2;
}

// The centre of mass of an object that stays in view moves as c + a·cos θ + b·sin θ, where c is the axis.
std::optional<double> axisFromCentroids(const Matrix& views, const Vector& degrees) {
  const Index side = views.rows();
  const Index edge = std::max<Index>(side / 50, 1);
  const Vector places = Vector::LinSpaced(side, 0, static_cast<double>(side - 1));
  Matrix normal = Matrix::Zero(3, 3);
  Vector sums = Vector::Zero(3);
  for (Index k = 0; k < degrees.size(); ++k) {
    const double background =
        std::min(medianOfValues(views.col(k).head(edge)), medianOfValues(views.col(k).tail(edge)));
    const Vector masses = views.col(k).array() - background;
    const double angle = degrees[k] * std::numbers::pi / 180;
    const Vector terms{{1, std::cos(angle), std::sin(angle)}};
    normal += terms * terms.transpose();
    sums += terms * (masses.dot(places) / masses.sum());
  }
  const double axis = Vector(normal.ldlt().solve(sums))[0];
  return axis >= 0 && axis <= places.tail(1)[0] ? std::optional(axis) : std::nullopt;
}

}  // namespace

Sinogram Sinogram::withViews(const Indices& views) const {
  Sinogram some{scan, Matrix(scan.side, std::ssize(views) * scan.slices)};
  some.scan.degrees = scan.degrees(views);
  for (Index k = 0; const Index view : views)
    some.values.middleCols(k++ * scan.slices, scan.slices) = values.middleCols(view * scan.slices, scan.slices);
  return some;
}

Sinogram Sinogram::withSlice(Index place) const {
  Sinogram one{scan, slice(place)};
  one.scan.slices = 1;
  return one;
}

Indices Sinogram::viewsByAngle() const {
  Indices views(viewCount());
  std::iota(views.begin(), views.end(), 0);
  std::ranges::stable_sort(views, {}, [this](Index view) { return scan.degrees[view]; });
  return views;
}

Sinogram Sinogram::interleaved() const {
  // Steps of the golden ratio keep filling the widest gap.
  const Indices byAngle = viewsByAngle();
  Indices turns(byAngle.size());
  std::iota(turns.begin(), turns.end(), 0);
  std::ranges::sort(turns, {},
                    [](Index turn) { return std::fmod(static_cast<double>(turn) * std::numbers::phi, 1.0); });
  Indices views(byAngle.size());
  for (std::size_t rank = 0; rank < turns.size(); ++rank) views[turns[rank]] = byAngle[rank];
  return withViews(views);
}

double Sinogram::noise() const {
  constexpr double kMedianOfSecondDifference = 0.6745 * 2.4495;  // for normal noise of deviation 1
  const Matrix middle = slice(scan.slices / 2);
  const Index inner = scan.side - 2;
  const Matrix bends = middle.topRows(inner) - 2 * middle.middleRows(1, inner) + middle.bottomRows(inner);
  return medianOfValues(bends.cwiseAbs().reshaped()) / kMedianOfSecondDifference;
}

std::optional<double> Sinogram::findAxis() const {
  constexpr double kShortestArc = 100;
  Matrix views = Matrix::Zero(scan.side, viewCount());
  for (Index place = 0; place < scan.slices; ++place) views += slice(place);
  if (scan.degrees.maxCoeff() - scan.degrees.minCoeff() < kShortestArc) return std::nullopt;
  const std::optional<double> mirror = scan.isFan() ? std::nullopt : axisFromOpposites(views, scan.degrees);
  return mirror ? mirror : axisFromCentroids(views, scan.degrees);
}

// The views are padded to twice their length, so that the ramp does not wrap around. A fan is taken as nearly parallel.
Vector Sinogram::filteredBackProjection() const {
  const Index length = 2 * scan.side;
  Matrix padded = Matrix::Zero(length, values.cols());
  padded.middleRows(scan.side / 2, scan.side) = values;
  const Basis cosines(BasisKind::Dct, {length, 1, values.cols()});
  auto all = Vector::Map(padded.data(), padded.size());
  cosines.analyze(all);
  padded.array().colwise() *=
      Eigen::ArrayXd::LinSpaced(length, 0, static_cast<double>(length - 1)).max(0.3) / static_cast<double>(2 * length);
  cosines.synthesize(all);

  const auto count = static_cast<double>(viewCount());
  const double pixel = scan.isFan() ? scan.sourceToAxis / scan.sourceToDetector : 1;
  const Matrix ramped = padded.middleRows(scan.side / 2, scan.side) * (std::numbers::pi / count / (pixel * pixel));
  return Projector(scan).adjointProduct(ramped.reshaped());
}

}  // namespace pdscope

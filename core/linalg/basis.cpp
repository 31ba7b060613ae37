#include "core/linalg/basis.h"

#include <numbers>

#include "core/base/parallel.h"
#include "core/linalg/products.h"
#include "core/linalg/wavelet.h"

namespace pdscope {
namespace {

using LineTransform = std::function<void(View)>;

void onColumns(MatrixView plane, const LineTransform& transform) {
  if (plane.rows() < 2) return;
  parallelFor(plane.cols(), columnsPerTask(8 * plane.rows()), [&](Index first, Index count) {
    for (Index j = first; j < first + count; ++j) transform(plane.col(j));
  });
}

// Rows are copied out in strips, so that each cache line is fetched once.
void onRows(MatrixView plane, const LineTransform& transform) {
  if (plane.cols() < 2) return;
  parallelFor(plane.rows(), 16, [&](Index first, Index count) {
    Matrix strip(plane.cols() + 8, count);  // padded, or a width of 512 would put a whole row in one cache set
    for (Index j = 0; j < plane.cols(); ++j) strip.row(j) = plane.col(j).segment(first, count);
    for (Index i = 0; i < count; ++i) transform(strip.col(i).head(plane.cols()));
    for (Index j = 0; j < plane.cols(); ++j) plane.col(j).segment(first, count) = strip.row(j);
  });
}

void orthonormalDct(const Dct& dct, View line, bool forward) {
  if (forward) dct.apply(line);
  line *= 1 / std::sqrt(2.0 * line.size());
  line[0] /= std::numbers::sqrt2;
  if (!forward) dct.applyTranspose(line);
}

void mixColours(Eigen::Map<Matrix> pixels, bool forward) {
  const Eigen::Matrix3d mixing = colourMixing();
  const Eigen::Matrix3d onTheRight = forward ? Eigen::Matrix3d(mixing.transpose()) : mixing;
  for (Index i = 0; i < pixels.rows(); ++i) {
    const Eigen::RowVector3d mixed = Eigen::RowVector3d(pixels.row(i)) * onTheRight;
    pixels.row(i) = mixed;
  }
}

}  // namespace

Basis::Basis(BasisKind kind, Extent extent, bool colour)
    : kind_(kind), extent_(extent), colour_(colour && extent.channels == 3) {
  if (kind != BasisKind::Dct) return;
  down_ = std::make_unique<Dct>(extent.height);
  across_ = std::make_unique<Dct>(extent.width);
  if (extent.isVolume) through_ = std::make_unique<Dct>(extent.channels);
}

double Basis::cost() const {
  return static_cast<double>(size()) * (kind_ == BasisKind::Dct ? 1.5 * std::log2(extent_.area() + 1) : 20);
}

void Basis::transform(View values, bool forward) const {
  // Mixing across channels and transforming within them commute, so one order serves both ways.
  if (colour_) mixColours({values.data(), extent_.area(), extent_.channels}, forward);
  if (through_)
    onRows(Eigen::Map<Matrix>(values.data(), extent_.area(), extent_.channels),
           [&](View line) { orthonormalDct(*through_, line, forward); });
  for (Index channel = 0; channel < extent_.channels; ++channel) {
    const Eigen::Map<Matrix> plane(&values[channel * extent_.area()], extent_.height, extent_.width);
    kind_ == BasisKind::Dct ? cosines(plane, forward) : wavelets(plane, forward);
  }
}

void Basis::cosines(Eigen::Map<Matrix> plane, bool forward) const {
  onColumns(plane, [&](View line) { orthonormalDct(*down_, line, forward); });
  onRows(plane, [&](View line) { orthonormalDct(*across_, line, forward); });
}

// Mallat's scheme: each level splits the smooth corner that the one before has left, down to a single number.
void Basis::wavelets(Eigen::Map<Matrix> plane, bool forward) const {
  const Wavelet& wavelet = kind_ == BasisKind::Haar ? Wavelet::haar() : Wavelet::daubechies4();
  std::vector<std::pair<Index, Index>> corners;
  for (Index rows = plane.rows(), cols = plane.cols(); rows * cols > 1; rows = (rows + 1) / 2, cols = (cols + 1) / 2) {
    corners.emplace_back(rows, cols);
  }
  if (!forward) std::ranges::reverse(corners);
  const LineTransform level = [&](View line) { forward ? wavelet.split(line) : wavelet.merge(line); };
  for (const auto& [rows, cols] : corners) {
    onColumns(plane.topLeftCorner(rows, cols), level);
    onRows(plane.topLeftCorner(rows, cols), level);
  }
}

}  // namespace pdscope

#include "core/signals/coil_maps.h"

#include <Eigen/Eigenvalues>

#include <numbers>

#include "core/base/parallel.h"

namespace pdscope {
namespace {

using ComplexMatrix = Eigen::MatrixXcd;

struct EspiritConstants {
  /// Of the centre that is used. More lowers the maps' noise, and costs time.
  Index calibrationSide = 24;
  Index leastCalibrationSide = 8;
  Index kernelSide = 6;
  /// Squared singular values under this share of the largest are noise.
  double threshold = 1e-3;
  /// A pixel whose largest eigenvalue is under this has no signal. Lower it if the maps cut into the object.
  double crop = 0.8;
};
constexpr EspiritConstants kEspirit;

// The largest box about the centre in which every point is sampled.
Extent sampledCentre(const KSpace& space) {
  const Extent& extent = space.extent;
  const Matrix energy = space.byCoil().cwiseAbs2().rowwise().sum().reshaped(extent.height, extent.width);
  const auto isFull = [&](Index rows, Index cols) {
    return rows <= std::min(extent.height, kEspirit.calibrationSide) &&
           cols <= std::min(extent.width, kEspirit.calibrationSide) &&
           (energy.block(extent.height / 2 - rows / 2, extent.width / 2 - cols / 2, rows, cols).array() > 0).all();
  };
  Extent box{0, 0, extent.channels};
  for (bool grew = true; grew;) {
    const Extent before = box;
    if (isFull(box.height + 1, std::max<Index>(box.width, 1))) ++box.height;
    if (isFull(std::max<Index>(box.height, 1), box.width + 1)) ++box.width;
    grew = box != before;
  }
  if (box.height < std::min(kEspirit.leastCalibrationSide, extent.height) ||
      box.width < std::min(kEspirit.leastCalibrationSide, extent.width))
    throw InputError(
        "the coil maps need a fully sampled centre of k-space, of {0}×{0} points at least, and this has {1}×{2}. Give "
        "--coil-maps; or --k-axes, if these are slices and not coils",
        kEspirit.leastCalibrationSide, box.height, box.width);
  return box;
}

// The projector onto the span of the centre's patches. An entry of a patch counts the coil fastest, then down, then
// across.
ComplexMatrix signalSubspace(const KSpace& space, Extent centre, Extent kernel) {
  const Extent& extent = space.extent;
  const Index down = centre.height - kernel.height + 1;
  const Index corner = (extent.width / 2 - centre.width / 2) * extent.height + extent.height / 2 - centre.height / 2;
  const ComplexMatrix patches = ComplexMatrix::NullaryExpr(
      kernel.size(), down * (centre.width - kernel.width + 1), [&](Index entry, Index patch) {
        const Index tap = entry / extent.channels;
        return space.values[entry % extent.channels * extent.area() + corner +
                            (patch / down + tap / kernel.height) * extent.height + patch % down + tap % kernel.height];
      });
  // Of the two Gram matrices, the smaller.
  const bool isTall = patches.rows() > patches.cols();
  const ComplexMatrix wide = isTall ? ComplexMatrix(patches.adjoint()) : patches;
  const Eigen::SelfAdjointEigenSolver<ComplexMatrix> solver(wide * wide.adjoint());
  const Index rank = (solver.eigenvalues().array() > kEspirit.threshold * solver.eigenvalues().maxCoeff()).count();
  ComplexMatrix basis = solver.eigenvectors().rightCols(rank);
  if (isTall) basis = ComplexMatrix(patches * basis).colwise().normalized();
  return basis * basis.adjoint();
}

// exp(2πi·k·r/n), for the k of a centred range and the r of a centred axis.
ComplexMatrix wavesOver(Index frequencies, Index length) {
  return ComplexMatrix::NullaryExpr(frequencies, length, [&](Index k, Index r) {
    const Index turns = (k - frequencies / 2) * (r - length / 2);
    return std::polar(1.0, 2 * std::numbers::pi * static_cast<double>(turns) / static_cast<double>(length));
  });
}

// A blurred image of each coil, from the centre under a Hann window.
ComplexMatrix blurredImages(const KSpace& space, Extent centre) {
  const Extent& extent = space.extent;
  const auto tapered = [](Index count, Index length) {
    ComplexMatrix waves = wavesOver(count, length);
    for (Index k = 0; k < count; ++k) {
      const Index frequency = k - count / 2;
      waves.row(k) *=
          std::pow(std::cos(std::numbers::pi * static_cast<double>(frequency) / static_cast<double>(count)), 2);
    }
    return waves;
  };
  const ComplexMatrix down = tapered(centre.height, extent.height).transpose();
  const ComplexMatrix across = tapered(centre.width, extent.width);
  ComplexMatrix images(extent.channels, extent.area());
  for (Index coil = 0; coil < extent.channels; ++coil) {
    const ComplexMatrix block = ComplexMatrix::Map(&space.values[coil * extent.area()], extent.height, extent.width)
                                    .block(extent.height / 2 - centre.height / 2, extent.width / 2 - centre.width / 2,
                                           centre.height, centre.width);
    images.row(coil) = ComplexMatrix(ComplexMatrix(down * block) * across).reshaped();
  }
  return images;
}

ComplexVector mapsOfSlice(const KSpace& space, Progress& progress) {
  constexpr int kPowerSteps = 4;
  progress.report("Estimating the coil maps", 0);
  const Extent& extent = space.extent;
  const Index coils = extent.channels;
  const Extent centre = sampledCentre(space);
  const auto kernelSide = [](Index side) { return std::clamp<Index>(side / 3, 1, kEspirit.kernelSide); };
  const Extent kernel{kernelSide(centre.height), kernelSide(centre.width), coils};
  const ComplexMatrix projector = signalSubspace(space, centre, kernel);

  // The mean of the projector over all patches is a convolution, and so a small matrix at each pixel.
  const Extent lags{2 * kernel.height - 1, 2 * kernel.width - 1};
  ComplexMatrix taps = ComplexMatrix::Zero(coils * coils * lags.height, lags.width);
  for (Index to = 0; to < kernel.area(); ++to) {
    for (Index from = 0; from < kernel.area(); ++from) {
      const Index down = to % kernel.height - from % kernel.height + kernel.height - 1;
      const Index across = to / kernel.height - from / kernel.height + kernel.width - 1;
      taps.col(across).segment(down * coils * coils, coils * coils) +=
          projector.block(to * coils, from * coils, coils, coils).reshaped() / static_cast<double>(kernel.area());
    }
  }
  const ComplexMatrix byColumn = taps * wavesOver(lags.width, extent.width);
  const ComplexMatrix wavesDown = wavesOver(lags.height, extent.height);
  const ComplexMatrix blurred = blurredImages(space, centre);
  ComplexMatrix maps(extent.area(), coils);
  parallelFor(extent.width, 1, [&](Index column, Index) {
    progress.checkpoint();
    const ComplexMatrix operators =
        ComplexMatrix(byColumn.col(column).reshaped(coils * coils, lags.height)) * wavesDown;
    ComplexVector map = ComplexVector::Zero(coils);
    ComplexVector image(coils);
    for (Index row = 0, pixel = column * extent.height; row < extent.height; ++row, ++pixel) {
      // The power method, from the neighbour's map and the blurred images, which also set the phase.
      map += 0.1 * blurred.col(pixel).normalized();
      double eigenvalue = 0;
      for (int step = 0; step < kPowerSteps; ++step) {
        image.noalias() = ComplexMatrix::Map(&operators(0, row), coils, coils).lazyProduct(map);
        eigenvalue = image.norm() / map.norm();
        map = image.normalized();
      }
      map *= std::polar(1.0, std::arg(map.dot(blurred.col(pixel))));
      maps.row(pixel) = (eigenvalue > kEspirit.crop ? 1.0 : 0.0) * map;
    }
  });
  return maps.reshaped();
}

}  // namespace

ComplexVector estimateCoilMaps(const KSpace& space, Progress& progress) {
  const Extent& extent = space.extent;
  ComplexMatrix maps = ComplexMatrix::Zero(space.pointCount(), extent.channels);
  for (Index number = 0; number < space.slices; ++number) {
    if (const KSpace slice = space.slice(number); !slice.values.isZero(0))
      maps.middleRows(number * extent.area(), extent.area()) =
          mapsOfSlice(slice, progress).reshaped(extent.area(), extent.channels);
  }
  if (maps.isZero(0)) throw InputError("the centre of k-space tells nothing of the coils; give --coil-maps");
  return maps.reshaped();
}

}  // namespace pdscope

#include "core/operators/fourier_operator.h"

#include "core/base/parallel.h"

namespace pdscope {

FourierOperator::FourierOperator(Extent extent, const Indices& sampled, ComplexVector maps, Index unit, Index slices)
    : extent_(extent),
      unit_(unit),
      coils_(std::move(maps)),
      fft_(Fft::Of::Complex, extent.height, extent.width),
      slices_(slices),
      sensitivities_(coils_.sensitivities(pixels())) {
  for (const Index point : sampled) slices_[point / extent.area()].add(point % extent.area(), extent);
  for (const PointPicking& slice : slices_) starts_.push_back(starts_.back() + slice.count());
}

void FourierOperator::addProduct(Columns block, const ConstView& t, View out) const {
  const Index area = extent_.area();
  ComplexVector x = ComplexVector::Zero(pixels());
  Vector::Map(reinterpret_cast<double*>(x.data()),
              2 * pixels())(Eigen::seqN(block.first * 2 / unit_, block.count, 2 / unit_)) = t;
  parallelFor(extent_.channels * std::ssize(slices_), 2, [&](Index first, Index planes) {
    ComplexVector seen(area);
    ComplexVector spectrum(area);
    for (Index plane = first; plane < first + planes; ++plane) {
      const Index number = plane % std::ssize(slices_);
      coils_.apply(plane, x.segment(number * area, area), seen);
      fft_.forward(seen, spectrum);
      const ComplexVector samples = slices_[number].apply(spectrum);
      out.segment(rowOf(plane), samples.size()) += samples.real();
      out.segment(rows() / 2 + rowOf(plane), samples.size()) += samples.imag();
    }
  });
}

void FourierOperator::adjoint(Columns block, const ConstView& y, View out) const {
  const Index area = extent_.area();
  // Two halves with a sum each, whatever the number of threads.
  const Index half = (extent_.channels + 1) / 2;
  std::array<ComplexVector, 2> sums;
  parallelFor(extent_.channels, half, [&](Index first, Index coils) {
    ComplexVector& sum = sums[first / half].setZero(pixels());
    ComplexVector spectrum(area);
    ComplexVector seen(area);
    for (Index plane = first * std::ssize(slices_); plane < (first + coils) * std::ssize(slices_); ++plane) {
      const Index number = plane % std::ssize(slices_);
      ComplexVector samples(slices_[number].count());
      samples.real() = y.segment(rowOf(plane), samples.size());
      samples.imag() = y.segment(rows() / 2 + rowOf(plane), samples.size());
      slices_[number].adjoint(samples, spectrum);
      fft_.backward(spectrum, seen);
      coils_.addAdjoint(plane, seen, sum.segment(number * area, area));
    }
  });
  if (sums[1].size() > 0) sums[0] += sums[1];
  out = Vector::Map(reinterpret_cast<double*>(sums[0].data()),
                    2 * pixels())(Eigen::seqN(block.first * 2 / unit_, block.count, 2 / unit_));
}

OperatorStatistics FourierOperator::statistics(const Vector& b, Progress& /*progress*/) const {
  Vector squares = sensitivities_;
  for (Index number = 0; const PointPicking& slice : slices_)
    squares.segment(number++ * extent_.area(), extent_.area()) *= shareOf(slice);
  return {squares.cwiseSqrt().transpose().replicate(unit_, 1).reshaped(), adjointProduct(b), nullptr};
}

std::optional<double> FourierOperator::knownSquaredNorm(Columns block, Progress& /*progress*/) const {
  const double share = shareOf(std::ranges::max(slices_, {}, &PointPicking::count));
  return sensitivities_.maxCoeff() * std::min(static_cast<double>(block.count) * share, 1.0);
}

}  // namespace pdscope

#include "core/operators/fourier_operator.h"

#include <numbers>

#include "core/base/parallel.h"

namespace pdscope {

FourierOperator::FourierOperator(Extent extent, const Indices& sampled, ComplexVector maps, Index unit, Index slices)
    : extent_(extent),
      slices_(slices),
      factors_(std::ssize(sampled)),
      maps_(std::move(maps)),
      sensitivities_(Vector::Ones(pixels())),
      unit_(unit),
      fft_(Fft::Of::Complex, extent.height, extent.width) {
  if (maps_.size() > 0) sensitivities_ = maps_.reshaped(pixels(), extent.channels).rowwise().squaredNorm();
  for (const Index point : sampled) {
    if (Columns& slice = slices_[point / extent.area()]; slice.count++ == 0) slice.first = std::ssize(places_);
    double turns = 0;
    const auto frequencyOf = [&turns](Index centred, Index length) {
      const Index frequency = (centred + length - length / 2) % length;
      turns += static_cast<double>(frequency * (length / 2) % length) / static_cast<double>(length);
      return frequency;
    };
    const Index down = frequencyOf(point % extent.height, extent.height);
    const Index across = frequencyOf(point / extent.height % extent.width, extent.width);
    factors_[std::ssize(places_)] = std::polar(1 / std::sqrt(extent.area()), 2 * std::numbers::pi * turns);
    places_.push_back(across * extent.height + down);
  }
}

void FourierOperator::addProduct(Columns block, const ConstView& t, View out) const {
  const Index area = extent_.area();
  const Index count = factors_.size();
  ComplexVector x = ComplexVector::Zero(pixels());
  Vector::Map(reinterpret_cast<double*>(x.data()),
              2 * pixels())(Eigen::seqN(block.first * 2 / unit_, block.count, 2 / unit_)) = t;
  parallelFor(extent_.channels * std::ssize(slices_), 2, [&](Index first, Index planes) {
    ComplexVector seen(area);
    ComplexVector spectrum(area);
    for (Index plane = first; plane < first + planes; ++plane) {
      const Index number = plane % std::ssize(slices_);
      const Columns& slice = slices_[number];
      if (maps_.size() > 0) {
        seen = x.segment(number * area, area).cwiseProduct(maps_.segment(plane * area, area));
      } else {
        seen = x.segment(number * area, area);
      }
      fft_.forward(seen, spectrum);
      const ComplexVector samples = factors_.segment(slice.first, slice.count).cwiseProduct(spectrum(placesOf(slice)));
      const Index row = plane / std::ssize(slices_) * count + slice.first;
      out.segment(row, slice.count) += samples.real();
      out.segment(rows() / 2 + row, slice.count) += samples.imag();
    }
  });
}

void FourierOperator::adjoint(Columns block, const ConstView& y, View out) const {
  const Index area = extent_.area();
  const Index count = factors_.size();
  // Two halves with a sum each, whatever the number of threads.
  const Index half = (extent_.channels + 1) / 2;
  std::array<ComplexVector, 2> sums;
  parallelFor(extent_.channels, half, [&](Index first, Index coils) {
    ComplexVector& sum = sums[first / half].setZero(pixels());
    ComplexVector spectrum(area);
    ComplexVector seen(area);
    for (Index plane = first * std::ssize(slices_); plane < (first + coils) * std::ssize(slices_); ++plane) {
      const Index number = plane % std::ssize(slices_);
      const Columns& slice = slices_[number];
      const Index row = plane / std::ssize(slices_) * count + slice.first;
      ComplexVector samples(slice.count);
      samples.real() = y.segment(row, slice.count);
      samples.imag() = y.segment(rows() / 2 + row, slice.count);
      spectrum.setZero()(placesOf(slice)) =
          factors_.segment(slice.first, slice.count).conjugate().cwiseProduct(samples);
      fft_.backward(spectrum, seen);
      if (maps_.size() > 0) {
        sum.segment(number * area, area) += maps_.segment(plane * area, area).conjugate().cwiseProduct(seen);
      } else {
        sum.segment(number * area, area) = seen;
      }
    }
  });
  if (sums[1].size() > 0) sums[0] += sums[1];
  out = Vector::Map(reinterpret_cast<double*>(sums[0].data()),
                    2 * pixels())(Eigen::seqN(block.first * 2 / unit_, block.count, 2 / unit_));
}

OperatorStatistics FourierOperator::statistics(const Vector& b, Progress& /*progress*/) const {
  Vector squares = sensitivities_;
  for (Index number = 0; const Columns& slice : slices_)
    squares.segment(number++ * extent_.area(), extent_.area()) *= shareOf(slice);
  return {squares.cwiseSqrt().transpose().replicate(unit_, 1).reshaped(), adjointProduct(b), nullptr};
}

std::optional<double> FourierOperator::knownSquaredNorm(Columns block, Progress& /*progress*/) const {
  const double share = shareOf(std::ranges::max(slices_, {}, &Columns::count));
  return sensitivities_.maxCoeff() * std::min(static_cast<double>(block.count) * share, 1.0);
}

}  // namespace pdscope

#include "core/operators/fourier_operator.h"

#include <numbers>

#include "core/base/parallel.h"

namespace pdscope {

FourierOperator::FourierOperator(Extent extent, const Indices& sampled, ComplexVector maps, Index unit)
    : extent_(extent),
      factors_(std::ssize(sampled)),
      maps_(std::move(maps)),
      sensitivities_(Vector::Ones(extent.area())),
      unit_(unit),
      fft_(Fft::Of::Complex, extent.height, extent.width) {
  if (maps_.size() > 0) sensitivities_ = maps_.reshaped(extent.area(), extent.channels).rowwise().squaredNorm();
  for (const Index point : sampled) {
    double turns = 0;
    const auto frequencyOf = [&turns](Index centred, Index length) {
      const Index frequency = (centred + length - length / 2) % length;
      turns += static_cast<double>(frequency * (length / 2) % length) / static_cast<double>(length);
      return frequency;
    };
    const Index down = frequencyOf(point % extent.height, extent.height);
    const Index across = frequencyOf(point / extent.height, extent.width);
    factors_[std::ssize(places_)] = std::polar(1 / std::sqrt(extent.area()), 2 * std::numbers::pi * turns);
    places_.push_back(across * extent.height + down);
  }
}

void FourierOperator::addProduct(Columns block, const ConstView& t, View out) const {
  const Index area = extent_.area();
  const Index count = factors_.size();
  ComplexVector x = ComplexVector::Zero(area);
  Vector::Map(reinterpret_cast<double*>(x.data()),
              2 * area)(Eigen::seqN(block.first * 2 / unit_, block.count, 2 / unit_)) = t;
  parallelFor(extent_.channels, 2, [&](Index first, Index coils) {
    ComplexVector seen(area);
    ComplexVector spectrum(area);
    for (Index coil = first; coil < first + coils; ++coil) {
      if (maps_.size() > 0) {
        seen = x.cwiseProduct(maps_.segment(coil * area, area));
      } else {
        seen = x;
      }
      fft_.forward(seen, spectrum);
      const ComplexVector samples = factors_.cwiseProduct(spectrum(IndexSpan(places_)));
      out.segment(coil * count, count) += samples.real();
      out.segment(rows() / 2 + coil * count, count) += samples.imag();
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
    ComplexVector& sum = sums[first / half].setZero(area);
    ComplexVector samples(count);
    ComplexVector spectrum(area);
    ComplexVector seen(area);
    for (Index coil = first; coil < first + coils; ++coil) {
      samples.real() = y.segment(coil * count, count);
      samples.imag() = y.segment(rows() / 2 + coil * count, count);
      spectrum.setZero()(IndexSpan(places_)) = factors_.conjugate().cwiseProduct(samples);
      fft_.backward(spectrum, maps_.size() > 0 ? seen : sum);
      if (maps_.size() > 0) sum += maps_.segment(coil * area, area).conjugate().cwiseProduct(seen);
    }
  });
  if (sums[1].size() > 0) sums[0] += sums[1];
  out = Vector::Map(reinterpret_cast<double*>(sums[0].data()),
                    2 * area)(Eigen::seqN(block.first * 2 / unit_, block.count, 2 / unit_));
}

OperatorStatistics FourierOperator::statistics(const Vector& b, Progress& /*progress*/) const {
  return {(share() * sensitivities_).cwiseSqrt().transpose().replicate(unit_, 1).reshaped(), adjointProduct(b),
          nullptr};
}

std::optional<double> FourierOperator::knownSquaredNorm(Columns block, Progress& /*progress*/) const {
  return sensitivities_.maxCoeff() * std::min(static_cast<double>(block.count) * share(), 1.0);
}

}  // namespace pdscope

#include "core/signals/k_space.h"

#include <numbers>

#include "core/base/random.h"

namespace pdscope {

KSpace KSpace::of(const Array& array, bool hasBartAxes, std::string_view role, Progress& progress) {
  const Array::Dense real = array.dense(progress);
  Indices sides = array.shape;
  Index coils = 1;
  if (hasBartAxes) {
    sides.resize(std::max<std::size_t>(sides.size(), 4), 1);
    if (std::any_of(sides.begin() + 4, sides.end(), [](Index side) { return side > 1; }))
      throw InputError("{} is {}, but only BART's first four axes can be used: space and the coils", role,
                       array.shapeText());
    coils = sides[3];
    sides.resize(3);
  } else if (sides.size() == 3) {
    coils = sides[0];
    sides.erase(sides.begin());
  }
  std::erase(sides, 1);
  if (sides.size() > 2 || sides.empty() || real->size() == 0)
    throw InputError("{} is {}, but must have one or two axes of space, beside the coils", role, array.shapeText());

  KSpace space{{sides[0], sides.size() > 1 ? sides[1] : 1, coils}, real->reshaped().cast<std::complex<double>>()};
  if (array.imaginary) space.values.imag() = array.imaginary->reshaped();
  if (!hasBartAxes) space.values = space.values.reshaped(coils, space.extent.area()).transpose().reshaped().eval();
  for (std::complex<double>& value : space.values) {
    if (std::isnan(value.real()) || std::isnan(value.imag())) value = 0;
    if (std::isinf(value.real()) || std::isinf(value.imag())) throw InputError("{} has an infinite entry", role);
  }
  return space;
}

Array KSpace::toArray(std::string name) const {
  Array array = Array::ofMatrix(std::move(name), byCoil().transpose().real());
  array.imaginary = std::make_shared<const Matrix>(byCoil().transpose().imag());
  array.shape = {extent.channels, extent.height, extent.width};
  return array;
}

Indices KSpace::sampled() const { return supportOf(byCoil().cwiseAbs2().rowwise().sum()); }

KSpace KSpace::only(const Indices& points) const {
  KSpace part{extent, ComplexVector::Zero(values.size())};
  for (Index first = 0; first < values.size(); first += extent.area()) {
    for (const Index point : points) part.values[first + point] = values[first + point];
  }
  return part;
}

Vector KSpace::rowsAt(const Indices& points) const {
  Vector rows(2 * extent.channels * std::ssize(points));
  for (Index first = 0, row = 0; first < values.size(); first += extent.area()) {
    for (const Index point : points) {
      rows[rows.size() / 2 + row] = values[first + point].imag();
      rows[row++] = values[first + point].real();
    }
  }
  return rows;
}

Indices pointsOfPattern(SamplingPattern pattern, Extent extent, double share, Index lines, std::uint64_t seed) {
  if (!(share > 0 && share <= 1))
    throw InputError("the fraction to keep must be over 0 and at most 1, not {:g}", share);
  if (pattern == SamplingPattern::Radial && (extent.width == 1 || lines < 1 || lines > 10'000))
    throw InputError("radial lines are for an image, which takes from 1 to 10,000 of them");
  const Eigen::ArrayXd angles = Eigen::ArrayXd::LinSpaced(lines, 0, static_cast<double>(lines - 1)) * std::numbers::pi /
                                static_cast<double>(lines);
  const Eigen::ArrayXd sines = angles.sin();
  const Eigen::ArrayXd cosines = angles.cos();
  Random random(seed);
  Vector ranks(extent.area());  // the lowest are taken
  for (Index point = 0; point < ranks.size(); ++point) {
    const Index row = point % extent.height - extent.height / 2;
    const Index column = point / extent.height - extent.width / 2;
    const auto down = static_cast<double>(row);
    const auto across = static_cast<double>(column);
    const double radius =
        std::hypot(down / static_cast<double>(extent.height), across / static_cast<double>(extent.width));
    ranks[point] = pattern == SamplingPattern::Radial ? (across * sines - down * cosines).abs().minCoeff()
                   : radius == 0                      ? -1
                                                      : random.uniform() * (pattern == SamplingPattern::Random
                                                                                ? 1
                                                                                : std::pow(radius + 0.01, extent.width > 1 ? 2 : 1));
  }
  if (pattern == SamplingPattern::Radial) return supportOf((ranks.array() < 0.5).cast<double>());
  Vector sorted = ranks;
  const Index last = std::max<Index>(std::llround(share * static_cast<double>(ranks.size())), 1) - 1;
  std::nth_element(sorted.begin(), sorted.begin() + last, sorted.end());
  return supportOf((ranks.array() <= sorted[last]).cast<double>());
}

}  // namespace pdscope

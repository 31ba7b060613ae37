#include "core/signals/k_space.h"

#include <numbers>

#include "core/base/random.h"

namespace pdscope {

ComplexVector complexValuesOf(const Array& array, std::string_view role, Progress& progress) {
  ComplexVector values = array.dense(progress)->reshaped().cast<std::complex<double>>();
  if (values.size() == 0) throw InputError("{} is empty", role);
  if (array.imaginary) values.imag() = array.imaginary->reshaped();
  for (std::complex<double>& value : values) {
    if (std::isnan(value.real()) || std::isnan(value.imag())) value = 0;
    if (std::isinf(value.real()) || std::isinf(value.imag())) throw InputError("{} has an infinite entry", role);
  }
  return values;
}

KSpace KSpace::stored(const Array& array, std::string_view role, Progress& progress) {
  const ComplexVector values = complexValuesOf(array, role, progress);
  Indices sides = array.shape;
  if (sides.size() < 2 || sides.size() > 4)
    throw InputError("{} is {}, but needs an axis for the coils and up to three more", role, array.shapeText());
  sides.resize(4, 1);
  return {{sides[1], sides[2], sides[0]},
          values.reshaped(sides[0], values.size() / sides[0]).transpose().reshaped(),
          sides[3]};
}

Array KSpace::toArray(std::string name) const {
  Array array = Array::ofMatrix(std::move(name), byCoil().transpose().real());
  array.imaginary = std::make_shared<const Matrix>(byCoil().transpose().imag());
  array.shape = {extent.channels, extent.height, extent.width};
  if (slices > 1) array.shape.push_back(slices);
  return array;
}

Indices KSpace::sampled() const { return supportOf(byCoil().cwiseAbs2().rowwise().sum()); }

KSpace KSpace::only(const Indices& points) const {
  KSpace part{extent, ComplexVector::Zero(values.size()), slices};
  for (Index first = 0; first < values.size(); first += pointCount()) {
    for (const Index point : points) part.values[first + point] = values[first + point];
  }
  return part;
}

KSpace KSpace::slice(Index number) const {
  return {extent, byCoil().middleRows(number * extent.area(), extent.area()).reshaped()};
}

Vector KSpace::rowsAt(const Indices& points) const {
  Vector rows(2 * extent.channels * std::ssize(points));
  for (Index first = 0, row = 0; first < values.size(); first += pointCount()) {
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

#include "core/arrays/array_checks.h"

#include "core/base/error.h"

namespace pdscope {

void requireNumbers(const Array& array, std::string_view role) {
  if (const auto* fault = std::get_if<Unreadable>(&array.content)) throw InputError("{} {}", role, fault->reason);
  if (!array.holdsNumbers()) throw InputError("{} holds text, not numbers", role);
  if (array.shape.size() > 2) throw InputError("{} is {}, but may have two axes at most", role, array.shapeText());
  if (array.rows() == 0 || array.cols() == 0) throw InputError("{} is empty ({})", role, array.shapeText());
}

void requireRealNumbers(const Array& array, std::string_view role) {
  if (array.imaginary) throw InputError("{} is complex, but must be real", role);
  requireNumbers(array, role);
}

void requireOrdinaryScale(double size, std::string_view role) {
  constexpr double kLargestScale = 1e60;
  if (size > kLargestScale || (size > 0 && size < 1 / kLargestScale)) {
    throw InputError("{} is of size {:.0e}; rescale it to between {:.0e} and {:.0e}", role, size, 1 / kLargestScale,
                     kLargestScale);
  }
}

void requireFinite(const Eigen::Ref<const Matrix>& values, std::string_view role, Index firstColumn) {
  for (Index j = 0; j < values.cols(); ++j) {
    for (Index i = 0; i < values.rows(); ++i) {
      if (std::isfinite(values(i, j))) continue;
      throw InputError("{} is {} at row {}, column {} (counted from 1)", role,
                       std::isnan(values(i, j)) ? "NaN" : "infinite", i + 1, firstColumn + j + 1);
    }
  }
  requireOrdinaryScale(values.cwiseAbs().maxCoeff(), role);
}

Array::Dense finiteMatrix(const Array& array, std::string_view role, Progress& progress) {
  requireRealNumbers(array, role);
  Array::Dense values = array.dense(progress);
  if (Index row = 0, column = 0; array.places && !values->array().isFinite().minCoeff(&row, &column))
    throw InputError("{} {} at {}", role, std::isnan((*values)(row, column)) ? "has no number" : "is infinite",
                     array.placeText(row, column));
  requireFinite(*values, role);
  return values;
}

Vector finiteVector(const Array& array, std::string_view role, Progress& progress) {
  requireRealNumbers(array, role);
  if (array.rows() > 1 && array.cols() > 1) throw InputError("{} is {}, but must be a vector", role, array.shapeText());
  return finiteMatrix(array, role, progress)->reshaped();
}

Vector finiteVector(const Array& array, std::string_view role, Index size, const Array& owner, Progress& progress) {
  Vector values = finiteVector(array, role, progress);
  if (values.size() != size) {
    throw InputError("{} is {}×{}, so {} needs {} entries, but has {}", owner.name, owner.rows(), owner.cols(), role,
                     size, values.size());
  }
  return values;
}

Array withoutInfinities(const Array& array, std::string_view role, Progress& progress) {
  requireRealNumbers(array, role);
  const Array::Dense values = array.dense(progress);
  Array finite = array;
  finite.content = std::make_shared<const Matrix>(values->array().isInf().select(0, *values));
  return finite;
}

Vector extendedVector(const Array& array, std::string_view role, Index size, const Array& owner, Progress& progress) {
  finiteVector(withoutInfinities(array, role, progress), role, size, owner, progress);
  return array.dense(progress)->reshaped();
}

Vector checkedWeights(const Array& weights, const Array& a, Progress& progress) {
  Vector values = extendedVector(weights, "weights", a.cols(), a.renamed("A"), progress);
  if (Index j = 0; values.minCoeff(&j) < 0)
    throw InputError("weight {} (counted from 1) is {:g}, but weights must not be negative", j + 1, values[j]);
  return values;
}

void requireOrder(const Bounds& bounds, const char* noun, const Array* names) {
  for (Index i = 0; i < bounds.lower.size(); ++i) {
    if (bounds.lower[i] <= bounds.upper[i] && bounds.lower[i] < kInfinity && bounds.upper[i] > -kInfinity) continue;
    const std::vector<std::string> all = names != nullptr ? names->lines() : std::vector<std::string>();
    throw InputError("{} {} must be at least {:g} and at most {:g}, which nothing is", noun,
                     i < std::ssize(all) ? all[i] : fmt::format("{} (counted from 1)", i + 1), bounds.lower[i],
                     bounds.upper[i]);
  }
}

Array flattened(Array array) {
  array.shape = {array.rows() * array.cols()};
  for (Array::Dense* part : {std::get_if<Array::Dense>(&array.content), &array.imaginary}) {
    if (part != nullptr && *part) *part = std::make_shared<const Matrix>((*part)->reshaped());
  }
  return array;
}

}  // namespace pdscope

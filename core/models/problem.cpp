#include "core/models/problem.h"

#include "core/base/error.h"
#include "core/linear/dense_operator.h"

namespace pdscope {
namespace {

// Beyond this, squares and their products would leave the range of a double.
constexpr double kLargestScale = 1e60;

std::string_view nameOfNonFinite(double value) { return std::isnan(value) ? "NaN" : "infinite"; }

Vector vectorOf(const Array& array, std::string_view role, Progress& progress) {
  requireRealNumbers(array, role);
  if (array.rows() > 1 && array.cols() > 1) throw InputError("{} is {}, but must be a vector", role, array.shapeText());
  Vector values = array.dense(progress)->reshaped();
  for (Index i = 0; i < values.size(); ++i) {
    if (std::isfinite(values[i])) continue;
    throw InputError("{} is {} at row {}, column {} (counted from 1)", role, nameOfNonFinite(values[i]),
                     array.cols() == 1 ? i + 1 : 1, array.cols() == 1 ? 1 : i + 1);
  }
  requireOrdinaryScale(maxAbs(values), role);
  return values;
}

std::shared_ptr<const Vector> onePerColumn(const std::optional<Array>& array, std::string_view role, const Array& a,
                                           Progress& progress) {
  if (!array) return nullptr;
  auto values = std::make_shared<const Vector>(vectorOf(*array, role, progress));
  if (values->size() != a.cols()) {
    throw InputError("A is {}×{}, so {} needs {} entries, but has {}", a.rows(), a.cols(), role, a.cols(),
                     values->size());
  }
  return values;
}

std::shared_ptr<const Operator> operatorOf(const Array& a) {
  if (const auto* sparse = std::get_if<Array::Sparse>(&a.content)) return std::make_shared<SparseOperator>(*sparse);
  if (const auto* rows = std::get_if<DctRows>(&a.content)) return std::make_shared<PartialDct>(*rows);
  return std::make_shared<DenseOperator>(std::get<Array::Dense>(a.content));
}

// The column norms point to a bad entry, so that sound data needs no pass of its own.
void requireFinite(const LinearSystem& system) {
  const Vector& norms = system.columnNorms();
  for (Index j = 0; j < norms.size(); ++j) {
    if (std::isfinite(norms[j])) continue;
    const Vector column = system.a().column(j);
    for (Index i = 0; i < column.size(); ++i) {
      if (std::isfinite(column[i])) continue;
      throw InputError("A is {} at row {}, column {} (counted from 1)", nameOfNonFinite(column[i]), i + 1, j + 1);
    }
    requireOrdinaryScale(maxAbs(column), "A");
  }
  const double largest = norms.maxCoeff();
  requireOrdinaryScale(largest > 0 ? largest : maxAbs(system.a().product(Vector::Ones(norms.size()))), "A");
}

Problem checked(const ProblemArrays& arrays, Progress& progress) {
  if (arrays.formulation) {
    const Model model = arrays.formulation->model({});
    return {arrays, model.system, model.truth, nullptr};
  }
  if (const auto& sampling = arrays.sampling) {
    requireOrdinaryScale(maxAbs(sampling->b()), "the signal");
    return {arrays, std::make_shared<LinearSystem>(sampling->a(), sampling->b(), progress), sampling->truth(), nullptr};
  }
  const Array& a = arrays.a;
  requireRealNumbers(a, "A");
  Vector b = vectorOf(arrays.b, "b", progress);
  if (b.size() != a.rows()) {
    throw InputError("A is {}×{}, so b needs {} entries, but has {}{}", a.rows(), a.cols(), a.rows(), b.size(),
                     b.size() == a.cols() ? "; the transpose of A would fit (--transpose)" : "");
  }
  Problem problem{arrays, nullptr, onePerColumn(arrays.truth, "x_true", a, progress),
                  onePerColumn(arrays.weights, "weights", a, progress)};
  if (Index j = 0; problem.weights && problem.weights->minCoeff(&j) < 0) {
    throw InputError("weight {} (counted from 1) is {:g}, but weights must not be negative", j + 1,
                     (*problem.weights)[j]);
  }
  problem.system = std::make_shared<LinearSystem>(operatorOf(a), std::move(b), progress);
  requireFinite(*problem.system);
  return problem;
}

}  // namespace

void requireRealNumbers(const Array& array, std::string_view role) {
  if (const auto* fault = std::get_if<Unreadable>(&array.content)) throw InputError("{} {}", role, fault->reason);
  if (!array.holdsNumbers()) throw InputError("{} holds text, not numbers", role);
  if (array.imaginary) throw InputError("{} is complex, and only real data can be solved", role);
  if (array.shape.size() > 2) throw InputError("{} is {}, but may have two axes at most", role, array.shapeText());
  if (array.rows() == 0 || array.cols() == 0) throw InputError("{} is empty ({})", role, array.shapeText());
}

void requireOrdinaryScale(double size, std::string_view role) {
  if (size > kLargestScale || (size > 0 && size < 1 / kLargestScale)) {
    throw InputError("{} is of size {:.0e}; rescale it to between {:.0e} and {:.0e}", role, size, 1 / kLargestScale,
                     kLargestScale);
  }
}

Problem Problem::of(ProblemArrays arrays, Progress& progress) {
  const Stopwatch clock;
  try {
    Problem problem = checked(arrays, progress);
    problem.setupSeconds = clock.seconds();
    return problem;
  } catch (const InputError& error) {
    throw InputError("{}: {}", std::move(arrays.name), error.what());
  }
}

double Problem::usualTolerance() const {
  if (arrays.formulation) return arrays.formulation->usualTolerance();
  return arrays.sampling ? kSignalTolerance : SolverOptions().tolerance;
}

Vector Problem::signalOf(Vector x) const {
  if (arrays.sampling) return arrays.sampling->samplesOf(std::move(x));
  if (arrays.smoothSignal) Dct(x.size()).apply(x);
  return x;
}

}  // namespace pdscope

#include "core/problem/problem.h"

#include "core/base/error.h"
#include "core/base/memory.h"
#include "core/base/stopwatch.h"
#include "core/io/precision.h"
#include "core/operators/complex_operator.h"
#include "core/operators/dense_operator.h"
#include "core/operators/partial_dct.h"
#include "core/operators/sparse_operator.h"
#include "core/problem/array_checks.h"

namespace pdscope {
namespace {

std::shared_ptr<const Operator> realPartOf(const Array& a) {
  if (const auto* sparse = std::get_if<Array::Sparse>(&a.content)) return std::make_shared<SparseOperator>(*sparse);
  if (const auto* rows = std::get_if<DctRows>(&a.content)) return std::make_shared<PartialDct>(*rows);
  return std::make_shared<DenseOperator>(std::get<Array::Dense>(a.content));
}

// The column norms point to a bad entry, so that sound data needs no pass of its own.
void requireFiniteColumns(const LinearSystem& system, const Array& a) {
  const Vector& norms = system.columnNorms();
  const Index unit = norms.size() / a.cols();
  for (Index j = 0; j < a.cols(); ++j) {
    if (std::isfinite(norms[unit * j])) continue;
    requireFinite(realPartOf(a)->column(j), "A", j);
    if (a.imaginary) requireFinite(a.imaginary->col(j), "A", j);
  }
  const double largest = norms.maxCoeff();
  requireOrdinaryScale(largest > 0 ? largest : maxAbs(system.a().product(Vector::Ones(norms.size()))), "A");
}

struct Parts {
  Matrix real;
  Matrix imaginary;
};

// With a column for each side. A row counts as a column, unless one row is just what `height` calls for.
Parts byRhs(const Array& array, std::string_view role, Index height, Progress& progress) {
  requireNumbers(array, role);
  Parts parts{*array.dense(progress), array.imaginary ? *array.imaginary : Matrix::Zero(array.rows(), array.cols())};
  for (Matrix* part : {&parts.real, &parts.imaginary}) {
    requireFinite(*part, role);
    if (part->rows() == 1 && height != 1) part->transposeInPlace();
  }
  return parts;
}

Vector rightHandSides(const Parts& b, Index unit) {
  Matrix stacked(unit * b.real.rows(), b.real.cols());
  stacked.topRows(b.real.rows()) = b.real;
  if (unit == 2) stacked.bottomRows(b.real.rows()) = b.imaginary;
  return stacked.reshaped();
}

std::shared_ptr<const Vector> truthFor(const Problem& problem, const Array& truth, Progress& progress) {
  const Array& a = problem.arrays.a;
  const Parts parts = byRhs(truth, "x_true", a.cols(), progress);
  if (truth.imaginary && !problem.isComplex()) throw InputError("x_true is complex, but A and b are real");
  if (parts.real.rows() != a.cols() || parts.real.cols() != problem.rhsCount) {
    throw InputError("A is {}×{}, so x_true needs {} entries{}, but {} {}", a.rows(), a.cols(), a.cols(),
                     problem.rhsCount > 1 ? fmt::format(" for each of {} right-hand sides", problem.rhsCount) : "",
                     truth.shape.size() == 1 ? "has" : "is", truth.shapeText());
  }
  Matrix entries(problem.unit * a.cols(), problem.rhsCount);
  entries(Eigen::seqN(0, a.cols(), problem.unit), Eigen::all) = parts.real;
  if (problem.isComplex()) entries(Eigen::seqN(1, a.cols(), 2), Eigen::all) = parts.imaginary;
  return std::make_shared<const Vector>(interleaved(entries, problem.unit));
}

// An infinite weight excludes its column, and a column of zeros is one that no algorithm uses.
Array withoutColumns(Array a, const Eigen::Array<bool, Eigen::Dynamic, 1>& excluded, Progress& progress) {
  const Vector kept = (!excluded).cast<double>();
  if (const auto* sparse = std::get_if<Array::Sparse>(&a.content)) {
    a.content = std::make_shared<const SparseMatrix>(**sparse * kept.asDiagonal());
  } else {
    requireMemory(sizeof(double) * static_cast<double>(a.rows()) * static_cast<double>(a.cols()), "excluding columns");
    a.content = std::make_shared<const Matrix>(*a.dense(progress) * kept.asDiagonal());
  }
  if (a.imaginary) a.imaginary = std::make_shared<const Matrix>(*a.imaginary * kept.asDiagonal());
  return a;
}

Problem inverseProblem(const ProblemArrays& arrays, Progress& progress) {
  const Array& a = arrays.a;
  requireNumbers(a, "A");
  const Parts b = byRhs(arrays.b, "b", a.rows(), progress);
  if (b.real.rows() != a.rows()) {
    const char* hint = b.real.rows() == a.cols()                        ? "; the transpose of A would fit (--transpose)"
                       : b.real.cols() == a.rows() && b.real.cols() > 1 ? "; the transpose of b would fit"
                                                                        : "";
    if (b.real.cols() > 1)
      throw InputError("A is {}×{}, so b needs {} rows, but is {}{}", a.rows(), a.cols(), a.rows(),
                       arrays.b.shapeText(), hint);
    throw InputError("A is {}×{}, so b needs {} entries, but has {}{}", a.rows(), a.cols(), a.rows(), b.real.rows(),
                     hint);
  }
  Problem problem{arrays, nullptr, nullptr, nullptr};
  problem.rhsCount = b.real.cols();
  problem.unit = a.imaginary || arrays.b.imaginary ? 2 : 1;
  if (arrays.truth) problem.truth = truthFor(problem, *arrays.truth, progress);
  Array used = a;
  if (arrays.weights) {
    Vector weights = checkedWeights(*arrays.weights, a, progress);
    if (!weights.allFinite()) used = withoutColumns(a, weights.array().isInf(), progress);
    problem.weights = std::make_shared<const Vector>(weights.array().isInf().select(typicalSize(weights, 1), weights));
  }

  std::shared_ptr<const Operator> map = realPartOf(used);
  if (a.imaginary) {
    map = std::make_shared<ComplexOperator>(map, std::make_shared<DenseOperator>(used.imaginary));
  } else if (problem.isComplex()) {
    map = std::make_shared<RepeatedOperator>(map, 2);
  }
  const Precision precision = precisionOf(arrays);
  const Vector all = rightHandSides(b, problem.unit);
  problem.system = problem.single = std::make_shared<LinearSystem>(map, all.head(map->rows()), progress, precision);
  requireFiniteColumns(*problem.single, a);
  if (problem.rhsCount > 1) {
    requireMemory(16.0 * sizeof(double) * static_cast<double>(problem.rhsCount) * static_cast<double>(map->cols()),
                  fmt::format("solving for {} right-hand sides", problem.rhsCount));
    problem.system = std::make_shared<LinearSystem>(
        std::make_shared<RepeatedOperator>(map, problem.rhsCount, problem.unit), all, progress, precision);
  }
  return problem;
}

Problem checkedProblem(const ProblemArrays& arrays, Progress& progress) {
  if (arrays.formulation) {
    const Model model = arrays.formulation->model({});
    return {.arrays = arrays,
            .system = model.system,
            .truth = model.truth,
            .weights = nullptr,
            .slack = model.blocks.slack};
  }
  if (const auto& sampling = arrays.sampling) {
    requireOrdinaryScale(maxAbs(sampling->b()), "the signal");
    const auto system = std::make_shared<LinearSystem>(sampling->a(), sampling->b(), progress);
    return {.arrays = arrays, .system = system, .truth = sampling->truth(), .weights = nullptr, .single = system};
  }
  return inverseProblem(arrays, progress);
}

Array arrayOfParts(std::string name, const Matrix& real, const Matrix& imaginary) {
  Array array = Array::ofMatrix(std::move(name), real);
  if (real.cols() == 1) array.shape.pop_back();
  if (imaginary.size() > 0) array.imaginary = std::make_shared<const Matrix>(imaginary);
  return array;
}

}  // namespace

std::shared_ptr<const LinearSystem> systemOf(const Array& a, Vector b, Progress& progress) {
  requireRealNumbers(a, "A");
  auto system = std::make_shared<LinearSystem>(realPartOf(a), std::move(b), progress);
  requireFiniteColumns(*system, a);
  return system;
}

Precision precisionOf(const ProblemArrays& arrays) {
  return arrays.precision ? *arrays.precision : Precision{roundingOf(arrays.a).error, roundingOf(arrays.b).error};
}

Problem Problem::of(ProblemArrays arrays, Progress& progress) {
  const Stopwatch clock;
  try {
    Problem problem = checkedProblem(arrays, progress);
    problem.setupSeconds = clock.seconds();
    return problem;
  } catch (const InputError& error) {
    throw InputError("{}: {}", std::move(arrays.name), error.what());
  }
}

Array Problem::unknownsAsArray(std::string name, const ConstView& x) const {
  const Matrix entries = separated(x, rhsCount, unit);
  const Index count = entries.rows() / unit;
  return arrayOfParts(std::move(name), entries(Eigen::seqN(0, count, unit), Eigen::all),
                      isComplex() ? Matrix(entries(Eigen::seqN(1, count, 2), Eigen::all)) : Matrix());
}

Array Problem::multipliersAsArray(std::string name, const ConstView& y) const {
  const Matrix entries = y.reshaped(y.size() / rhsCount, rhsCount);
  const Index count = entries.rows() / unit;
  return arrayOfParts(std::move(name), entries.topRows(count), entries.bottomRows(entries.rows() - count));
}

Vector Problem::signalOf(Vector x) const {
  if (arrays.sampling) return arrays.sampling->samplesOf(std::move(x));
  if (arrays.smoothSignal && rhsCount * unit == 1) Dct(x.size()).apply(x);
  return x;
}

}  // namespace pdscope

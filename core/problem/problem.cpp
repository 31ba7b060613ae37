#include "core/problem/problem.h"

#include "core/arrays/array_checks.h"
#include "core/arrays/precision.h"
#include "core/base/error.h"
#include "core/base/memory.h"
#include "core/base/stopwatch.h"
#include "core/measurements/measurement_kind.h"
#include "core/operators/complex_operator.h"
#include "core/operators/dense_operator.h"
#include "core/operators/partial_dct.h"
#include "core/operators/repeated_operator.h"
#include "core/operators/sparse_operator.h"

namespace pdscope {
namespace {

std::shared_ptr<const Operator> realPartOf(const Array& a) {
  if (const auto* sparse = std::get_if<Array::Sparse>(&a.content)) return std::make_shared<SparseOperator>(*sparse);
  if (const auto* lent = std::get_if<Array::Lent>(&a.content)) return *lent;
  if (const auto* rows = std::get_if<DctRows>(&a.content)) return std::make_shared<PartialDct>(*rows);
  return std::make_shared<DenseOperator>(std::get<Array::Dense>(a.content));
}

// The column norms point to a bad entry, so that sound data needs no pass of its own.
void requireFiniteColumns(const LinearSystem& system, const Array& a, std::string_view role = "A") {
  const Vector& norms = system.columnNorms();
  const Index unit = norms.size() / a.cols();
  for (Index j = 0; j < a.cols(); ++j) {
    if (std::isfinite(norms[unit * j])) continue;
    requireFinite(realPartOf(a)->column(j), role, j);
    if (a.imaginary) requireFinite(a.imaginary->col(j), role, j);
  }
  const double largest = norms.maxCoeff();
  requireOrdinaryScale(largest > 0 ? largest : maxAbs(system.a().product(Vector::Ones(norms.size()))), role);
}

struct Parts {
  Matrix real;
  Matrix imaginary;
};

// With a column for each right-hand side. A row counts as a column, unless one row is just what `height` calls for.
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

Array asColumnIfImage(const Array& array, const Domain& domain) {
  const bool isImage =
      domain.extent.size() > domain.extent.height && array.rows() * array.cols() == domain.extent.size();
  return isImage && std::holds_alternative<Array::Dense>(array.content) ? flattened(array) : array;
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

Extent extentOfX(const Dataset& extras, Index size, Progress& progress) {
  const Array* frame = extras.find("frame_size");
  if (frame == nullptr) return {size, 1, 1};
  const Vector sides = finiteVector(*frame, "frame_size", progress);
  const double height = sides[0];
  const double width = static_cast<double>(size) / height;
  if (sides.size() != 2 || !(height >= 1) || height != std::floor(height) || width != std::floor(width) ||
      (sides[1] != 0 && sides[1] != width))
    throw InputError("A has {} columns, so x cannot be an image of {:g}×{:g}", size, height, sides.tail(1)[0]);
  return {static_cast<Index>(height), static_cast<Index>(width), 1};
}

// One number for all entries of x, or one for each.
Vector forEachEntry(const Problem& problem, const char* name, double otherwise, Progress& progress) {
  const Index size = problem.domain.extent.size();
  const Array* given = problem.arrays.extras.find(name);
  if (given == nullptr) return Vector::Constant(size, otherwise);
  const Index count = given->rows() * given->cols();
  if (count != 1 && count != size) throw InputError("x has {} entries, but {} is {}", size, name, given->shapeText());
  return extendedVector(asColumnIfImage(*given, problem.domain), name, count, *given, progress)
      .replicate(size / count, 1);
}

void takeBoundsAndGroups(Problem& problem, Progress& progress) {
  const Dataset& extras = problem.arrays.extras;
  if (extras.find("lower") != nullptr || extras.find("upper") != nullptr) {
    if (problem.isComplex()) throw InputError("lower and upper have no meaning for a complex x");
    Bounds bounds{forEachEntry(problem, "lower", -kInfinity, progress),
                  forEachEntry(problem, "upper", kInfinity, progress)};
    requireOrder(bounds, "entry", nullptr);
    problem.bounds = std::make_shared<const Bounds>(std::move(bounds));
  }
  // Another variable may well be called groups, so it is a fault only if the prior needs it.
  const Array* labels = extras.find("groups");
  if (labels == nullptr || labels->rows() * labels->cols() != problem.domain.extent.size()) return;
  std::map<double, Index> numbers;
  for (const double label : forEachEntry(problem, "groups", 0, progress))
    problem.domain.groups.push_back(numbers.emplace(label, numbers.size()).first->second);
}

void takeSmoothTerm(Problem& problem, Progress& progress) {
  const Array* matrix = problem.arrays.extras.find(kSmoothMatrixMember);
  const Array* target = problem.arrays.extras.find(kSmoothTargetMember);
  if (matrix == nullptr && target == nullptr) return;
  if (matrix == nullptr) throw InputError("there is a smooth_b, but no smooth_A");
  if (problem.domain.copies() > 1 || problem.arrays.measurement)
    throw InputError("smooth_A is for a real A with one right-hand side");
  requireRealNumbers(*matrix, "smooth_A");
  if (matrix->cols() != problem.cols())
    throw InputError("x has {} entries, so smooth_A needs as many columns, but it is {}×{}", problem.cols(),
                     matrix->rows(), matrix->cols());
  Vector values = target != nullptr ? finiteVector(*target, "smooth_b", matrix->rows(), *matrix, progress)
                                    : Vector::Zero(matrix->rows());
  if (const auto& weights = problem.arrays.weights; weights && !weights->dense(progress)->allFinite())
    throw InputError("an infinite weight cannot exclude a column of smooth_A; give it the bounds 0 and 0");
  problem.h = std::make_shared<LeastSquaresTerm>(systemOf(*matrix, std::move(values), progress, "smooth_A"));
}

// An operator that the extras state, with b as a series or an image.
Problem measuredProblem(const ProblemArrays& arrays, const OperatorMember& kind, Progress& progress) {
  std::vector<std::string> notes;
  const Signal b = Signal::of(arrays.b, Signal::Layout::Image, notes, progress);
  requireFinite(b.samples.reshaped(b.extent.height, b.extent.size() / b.extent.height), "b");
  const StatedOperator stated = kind.make(arrays.extras.pick(kind.member), b.extent, progress);
  Problem problem{arrays, std::make_shared<LinearSystem>(stated.a, b.samples, progress), nullptr, nullptr};
  problem.arrays.a.shape = {stated.a->rows(), stated.a->cols()};
  problem.single = problem.system;
  problem.domain = {.extent = stated.extent, .isColour = b.isColour()};
  if (arrays.truth)
    problem.truth = std::make_shared<const Vector>(problem.unknownsIn(*arrays.truth, "x_true", progress));
  if (arrays.weights) throw InputError("weights need a matrix A, not {}", kind.member);
  return problem;
}

Problem sampledProblem(const ProblemArrays& arrays, Progress& progress) {
  const Measurement& measurement = *arrays.measurement;
  const std::shared_ptr<const LinearSystem> system = measurement.system(progress);
  requireOrdinaryScale(maxAbs(system->b()), "the signal");
  Domain domain = measurement.domain();
  if (arrays.tuning) domain.estimate = measurement.estimate(*system, progress);
  const Vector truth = measurement.original() ? measurement.unknownsOf(*measurement.original()) : Vector();
  Problem problem{.arrays = arrays,
                  .system = system,
                  .truth = truth.size() > 0 ? std::make_shared<const Vector>(truth) : nullptr,
                  .weights = nullptr,
                  .single = system,
                  .domain = std::move(domain)};
  problem.bounds = measurement.bounds();
  return problem;
}

Problem matrixProblem(const ProblemArrays& arrays, Progress& progress) {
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
  problem.domain.extent = extentOfX(arrays.extras, a.cols(), progress);
  problem.domain.rhsCount = b.real.cols();
  problem.domain.unit = a.imaginary || arrays.b.imaginary ? 2 : 1;
  if (arrays.truth)
    problem.truth = std::make_shared<const Vector>(problem.unknownsIn(*arrays.truth, "x_true", progress));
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
  const Precision precision = precisionOf(arrays, progress);
  const Vector all = rightHandSides(b, problem.domain.unit);
  problem.system = problem.single = std::make_shared<LinearSystem>(map, all.head(map->rows()), progress, precision);
  requireFiniteColumns(*problem.single, a);
  if (problem.domain.rhsCount > 1) {
    requireMemory(
        16.0 * sizeof(double) * static_cast<double>(problem.domain.rhsCount) * static_cast<double>(map->cols()),
        fmt::format("solving for {} right-hand sides", problem.domain.rhsCount));
    problem.system = std::make_shared<LinearSystem>(
        std::make_shared<RepeatedOperator>(map, problem.domain.rhsCount, problem.domain.unit), all, progress,
        precision);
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
  const OperatorMember* kind = operatorMemberIn(arrays.extras);
  Problem problem = arrays.measurement ? sampledProblem(arrays, progress)
                    : kind != nullptr  ? measuredProblem(arrays, *kind, progress)
                                       : matrixProblem(arrays, progress);
  takeBoundsAndGroups(problem, progress);
  takeSmoothTerm(problem, progress);
  if (arrays.prior) priorNamed(*arrays.prior).make(problem.domain);  // throws if it does not suit x
  return problem;
}

Array arrayOfParts(std::string name, const Matrix& real, const Matrix& imaginary) {
  Array array = Array::ofMatrix(std::move(name), real);
  if (real.cols() == 1) array.shape.pop_back();
  if (imaginary.size() > 0) array.imaginary = std::make_shared<const Matrix>(imaginary);
  return array;
}

}  // namespace

std::shared_ptr<const LinearSystem> systemOf(const Array& a, Vector b, Progress& progress, std::string_view role) {
  requireRealNumbers(a, role);
  auto system = std::make_shared<LinearSystem>(realPartOf(a), std::move(b), progress);
  requireFiniteColumns(*system, a, role);
  return system;
}

Precision precisionOf(const ProblemArrays& arrays, Progress& progress) {
  const Array* stated = arrays.extras.find(kPrecisionMember);
  if (stated == nullptr || stated->rows() * stated->cols() != 2)
    return {roundingOf(arrays.a).error, roundingOf(arrays.b).error};
  const Vector errors = finiteVector(*stated, kPrecisionMember, progress).cwiseMax(0).cwiseMin(1e-3);
  return {errors[0], errors[1]};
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

Vector Problem::unknownsIn(const Array& given, std::string_view role, Progress& progress) const {
  const Array& a = arrays.a;
  const Array array = asColumnIfImage(given, domain);
  const Parts parts = byRhs(array, role, a.cols(), progress);
  if (array.imaginary && !isComplex()) throw InputError("{} is complex, but A and b are real", role);
  if (parts.real.rows() != a.cols() || parts.real.cols() != domain.rhsCount) {
    throw InputError("A is {}×{}, so {} needs {} entries{}, but {} {}", a.rows(), a.cols(), role, a.cols(),
                     domain.rhsCount > 1 ? fmt::format(" for each of {} right-hand sides", domain.rhsCount) : "",
                     array.shape.size() == 1 ? "has" : "is", array.shapeText());
  }
  Matrix entries(domain.unit * a.cols(), domain.rhsCount);
  entries(Eigen::seqN(0, a.cols(), domain.unit), Eigen::indexing::all) = parts.real;
  if (isComplex()) entries(Eigen::seqN(1, a.cols(), 2), Eigen::indexing::all) = parts.imaginary;
  return interleaved(entries, domain.unit);
}

Array Problem::unknownsAsArray(std::string name, const ConstView& x) const {
  const Matrix entries = separated(x, domain.rhsCount, domain.unit);
  const Index count = entries.rows() / domain.unit;
  return arrayOfParts(std::move(name), entries(Eigen::seqN(0, count, domain.unit), Eigen::indexing::all),
                      isComplex() ? Matrix(entries(Eigen::seqN(1, count, 2), Eigen::indexing::all)) : Matrix());
}

Array Problem::multipliersAsArray(std::string name, const ConstView& y) const {
  const Matrix entries = y.head(rows()).reshaped(rows() / domain.rhsCount, domain.rhsCount);
  const Index count = entries.rows() / domain.unit;
  return arrayOfParts(std::move(name), entries.topRows(count), entries.bottomRows(entries.rows() - count));
}

std::optional<Array> Problem::interceptOf(const ConstView& x) const {
  const Array* ofA = arrays.extras.find(kColumnMeansMember);
  const Array* ofB = arrays.extras.find(kMeansOfBMember);
  if (ofA == nullptr || ofB == nullptr || isComplex() || ofA->rows() * ofA->cols() != arrays.a.cols() ||
      ofB->rows() * ofB->cols() != domain.rhsCount)
    return std::nullopt;
  Progress uninterrupted;
  const Vector intercepts = ofB->dense(uninterrupted)->reshaped() - separated(x, domain.rhsCount, 1).transpose() *
                                                                        Vector(ofA->dense(uninterrupted)->reshaped());
  return domain.rhsCount == 1 ? Array::ofScalar("intercept", intercepts[0]) : Array::ofVector("intercept", intercepts);
}

Vector Problem::signalOf(Vector x) const {
  if (arrays.smoothSignal && domain.copies() == 1) Dct(x.size()).apply(x);
  return x;
}

}  // namespace pdscope

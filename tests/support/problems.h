#pragma once

#include <QTest>

#include "core/base/error.h"
#include "core/base/random.h"
#include "core/generate/generator.h"
#include "core/loading/problem_file.h"
#include "core/models/models.h"
#include "core/solver/solver.h"
#include "tests/support/refusals.h"

/// Fails with both numbers, which QVERIFY would not show.
#define VERIFY_AT_MOST(value, limit)                                                                          \
  do {                                                                                                        \
    const double actual = (value);                                                                            \
    QVERIFY2(actual <= (limit), fmt::format("{} is {:g}, over {:g}", #value, actual, 1.0 * (limit)).c_str()); \
  } while (false)

#define VERIFY_STATUS(result, expected) \
  QCOMPARE(QByteArray(nameOf((result).report.status).data()), QByteArray(nameOf(expected).data()))

namespace pdscope::testing {

inline Matrix normalMatrix(Index rows, Index cols, Random& random) {
  return Matrix::NullaryExpr(rows, cols, [&] { return random.normal(); });
}

inline Vector normalVector(Index size, Random& random) { return normalMatrix(size, 1, random); }

inline Vector sparseVector(Index size, Index nonzeros, Random& random) {
  Vector x = Vector::Zero(size);
  for (const Index j : random.choose(nonzeros, size)) x[j] = std::copysign(random.uniform(1, 3), random.normal());
  return x;
}

inline double relativeError(const Matrix& got, const Matrix& wanted) { return (got - wanted).norm() / wanted.norm(); }

inline Array sparseArray(const Matrix& a) {
  return {"A", {a.rows(), a.cols()}, std::make_shared<const SparseMatrix>(a.sparseView())};
}

inline Problem problemOf(const Array& a, const Vector& b, const Vector& weights = {}) {
  ProblemArrays arrays{"test", a, Array::ofVector("b", b)};
  if (weights.size() > 0) arrays.weights = Array::ofVector("weights", weights);
  Progress progress;
  return Problem::of(arrays, progress);
}

inline Problem problemOf(const Matrix& a, const Vector& b, const Vector& weights = {}) {
  return problemOf(Array::ofMatrix("A", a), b, weights);
}

/// As from a file that holds these arrays.
inline Problem problemIn(std::vector<Array> arrays, ProblemSource source = {}) {
  Progress progress;
  source.file = "test.npz";
  return Problem::of(readProblem(source, progress, {{source.file, {}, {}, std::move(arrays)}}), progress);
}

/// One of the arrays that a result file would hold.
inline Matrix answerOf(const Problem& problem, const Result& result, std::string_view name) {
  Progress progress;
  return *Dataset{{}, {}, {}, problem.arrays.formulation->answer(result, {})}.pick(name).dense(progress);
}

inline constexpr std::array kMethods{Method::Auto, Method::Pda, Method::Block, Method::Coordinate};

inline Problem generated(const GeneratorSpec& spec) {
  Progress progress;
  return Problem::of(generate(spec, progress), progress);
}

inline Matrix denseOf(const Problem& problem) {
  Progress progress;
  return *problem.arrays.a.dense(progress);
}

inline Result solved(const Problem& problem, const SolverOptions& options = {}, const ModelOptions& model = {}) {
  Progress progress;
  return solve(modelOf(problem, {model, options}), options, progress);
}

}  // namespace pdscope::testing

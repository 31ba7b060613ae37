#include "core/problem/preparation.h"

#include "core/base/memory.h"

namespace pdscope {
namespace {

bool isMatrixOfNumbers(const Array& array) {
  return array.holdsNumbers() && array.shape.size() <= 2 && array.rows() * array.cols() > 0;
}

Array::Dense centred(const Matrix& values, bool asOneVector) {
  Matrix copy = allocateMatrix(values.rows(), values.cols());
  copy = values;
  const auto subtractMean = [](auto&& column) {
    if (!column.allFinite()) return;
    // A constant column must become exactly zero, or its rounding would pass for data.
    column.array() -= column.minCoeff() == column.maxCoeff() ? column.maxCoeff() : column.mean();
  };
  if (asOneVector) subtractMean(copy);
  for (Index j = 0; j < copy.cols() && !asOneVector; ++j) subtractMean(copy.col(j));
  return std::make_shared<const Matrix>(std::move(copy));
}

void centre(Array& array, bool asOneVector, Progress& progress) {
  array.content = centred(*array.dense(progress), asOneVector);
  if (array.imaginary) array.imaginary = centred(*array.imaginary, asOneVector);
}

Array::Dense transposed(const Matrix& values) {
  Matrix copy = allocateMatrix(values.cols(), values.rows());
  copy = values.transpose();
  return std::make_shared<const Matrix>(std::move(copy));
}

}  // namespace

void transposeMatrix(ProblemArrays& problem, Progress& progress) {
  Array& a = problem.a;
  if (!isMatrixOfNumbers(a)) return;
  if (const auto* sparse = std::get_if<Array::Sparse>(&a.content)) {
    a.content = std::make_shared<const SparseMatrix>((*sparse)->transpose());
  } else {
    a.content = transposed(*a.dense(progress));
  }
  if (a.imaginary) a.imaginary = transposed(*a.imaginary);
  a.shape = {a.cols(), a.rows()};
  a.columnNames.clear();
  problem.notes.push_back("A was transposed, to " + a.shapeText() + (a.imaginary ? ", and not conjugated." : "."));
}

void centreColumns(ProblemArrays& problem, Progress& progress) {
  if (!isMatrixOfNumbers(problem.a) || !isMatrixOfNumbers(problem.b)) return;
  centre(problem.a, false, progress);
  centre(problem.b, problem.b.rows() == 1 && problem.a.rows() > 1, progress);
  problem.notes.emplace_back("b and the columns of A were centred; the intercept is mean(b) − mean(A)·x.");
}

void scaleColumns(ProblemArrays& problem, Progress& progress) {
  const Problem checked = Problem::of(problem, progress);
  Vector weights =
      checked.single->columnNorms()(Eigen::seqN(0, problem.a.cols(), checked.unit)) / std::sqrt(problem.a.rows());
  if (checked.weights) weights.array() *= checked.weights->array();
  problem.weights = Array::ofVector("weights", weights);
  problem.notes.emplace_back("Each entry of x is weighted by the root mean square of its column.");
}

}  // namespace pdscope

#include "core/models/preparation.h"

#include "core/base/memory.h"

namespace pdscope {
namespace {

bool isRealMatrix(const Array& array) {
  return array.holdsNumbers() && !array.imaginary && array.shape.size() <= 2 && array.rows() * array.cols() > 0;
}

void centre(Array& array, bool asOneVector, Progress& progress) {
  const Array::Dense values = array.dense(progress);
  Matrix centred = allocateMatrix(values->rows(), values->cols());
  centred = *values;
  const auto subtractMean = [](auto&& column) {
    if (!column.allFinite()) return;
    // A constant column must become exactly zero, or its rounding would pass for data.
    column.array() -= column.minCoeff() == column.maxCoeff() ? column.maxCoeff() : column.mean();
  };
  if (asOneVector) subtractMean(centred);
  for (Index j = 0; j < centred.cols() && !asOneVector; ++j) subtractMean(centred.col(j));
  array.content = std::make_shared<const Matrix>(std::move(centred));
}

}  // namespace

void transposeMatrix(ProblemArrays& problem, Progress& progress) {
  Array& a = problem.a;
  if (!isRealMatrix(a)) return;
  const Indices shape{a.cols(), a.rows()};
  if (const auto* sparse = std::get_if<Array::Sparse>(&a.content)) {
    a.content = std::make_shared<const SparseMatrix>((*sparse)->transpose());
  } else {
    Matrix transposed = allocateMatrix(shape[0], shape[1]);
    transposed = a.dense(progress)->transpose();
    a.content = std::make_shared<const Matrix>(std::move(transposed));
  }
  a.shape = shape;
  a.columnNames.clear();
  problem.notes.push_back("A was transposed, to " + a.shapeText() + ".");
}

void centreColumns(ProblemArrays& problem, Progress& progress) {
  if (!isRealMatrix(problem.a) || !isRealMatrix(problem.b)) return;
  centre(problem.a, false, progress);
  centre(problem.b, true, progress);
  problem.notes.emplace_back("b and the columns of A were centred; the intercept is mean(b) − mean(A)·x.");
}

void scaleColumns(ProblemArrays& problem, Progress& progress) {
  const Problem checked = Problem::of(problem, progress);
  Vector weights = checked.system->columnNorms() / std::sqrt(checked.rows());
  if (checked.weights) weights.array() *= checked.weights->array();
  problem.weights = Array::ofVector("weights", weights);
  problem.notes.emplace_back("Each entry of x is weighted by the root mean square of its column.");
}

}  // namespace pdscope

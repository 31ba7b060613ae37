#include "core/problem/preparation.h"

#include "core/arrays/precision.h"
#include "core/base/error.h"
#include "core/base/memory.h"

namespace pdscope {
namespace {

bool isMatrixOfNumbers(const Array& array) {
  return array.holdsNumbers() && array.shape.size() <= 2 && array.rows() * array.cols() > 0;
}

// Replaces `values`. Returns by what factor that has shortened a typical column, and so magnified its rounding.
double subtractMeans(Array::Dense& values, bool asOneVector, double roundoff) {
  Matrix copy = allocateMatrix(values->rows(), values->cols());
  copy = *values;
  Eigen::Map<Matrix> columns(copy.data(), asOneVector ? copy.size() : copy.rows(), asOneVector ? 1 : copy.cols());
  Vector shortening = Vector::Zero(columns.cols());
  for (Index j = 0; j < columns.cols(); ++j) {
    auto column = columns.col(j);
    if (!column.allFinite()) continue;
    const double length = column.norm();
    // A column that is constant but for rounding must become exactly zero, or the rounding would pass for data.
    if (column.maxCoeff() - column.minCoeff() <= roundoff * maxAbs(column) || isConstantButForRounding(column))
      column.setZero();
    // The second pass takes away what the first one's round-off has left of a large mean.
    for (int pass = 0; pass < 2; ++pass) column.array() -= column.mean();
    shortening[j] = length / column.norm();
  }
  values = std::make_shared<const Matrix>(std::move(copy));
  return typicalSize(shortening, 1);
}

// Returns the precision of the centred numbers.
double centre(Array& array, bool asOneVector, double precision, Progress& progress) {
  const double roundoff = precision > 0 && precision < 1e-6 ? precision : 8 * kEpsilon;
  Array::Dense real = array.dense(progress);
  const double shortening = subtractMeans(real, asOneVector, roundoff);
  array.content = real;
  if (array.imaginary) subtractMeans(array.imaginary, asOneVector, roundoff);
  const double magnified = std::max(precision, kEpsilon) * shortening;
  return magnified > 1e-13 ? std::min(magnified, 1e-3) : 0;
}

Array::Dense transposed(const Matrix& values) {
  Matrix copy = allocateMatrix(values.cols(), values.rows());
  copy = values.transpose();
  return std::make_shared<const Matrix>(std::move(copy));
}

void refuseSmoothTerm(const ProblemArrays& problem, std::string_view flag) {
  if (problem.extras.find(kSmoothMatrixMember) != nullptr)
    throw InputError("{} acts on A, which beside smooth_A is a side condition; prepare smooth_A and smooth_b yourself",
                     flag);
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
  a.columnNames.assign(a.rowNames.begin() + (a.rowNames.empty() ? 0 : 1), a.rowNames.end());
  a.rowNames.clear();
  a.textColumns.clear();
  a.places = nullptr;
  problem.notes.push_back("A was transposed, to " + a.shapeText() + (a.imaginary ? ", and not conjugated." : "."));
}

void centreColumns(ProblemArrays& problem, Progress& progress) {
  refuseSmoothTerm(problem, "--centre");
  if (!isMatrixOfNumbers(problem.a) || !isMatrixOfNumbers(problem.b)) return;
  const Precision before = precisionOf(problem, progress);
  const bool isRow = problem.b.rows() == 1 && problem.a.rows() > 1;
  const Array::Dense b = problem.b.dense(progress);
  std::vector<Array> taken{
      Array::ofVector(kColumnMeansMember, problem.a.dense(progress)->colwise().mean()),
      isRow ? Array::ofScalar(kMeansOfBMember, b->mean()) : Array::ofVector(kMeansOfBMember, b->colwise().mean())};
  taken.push_back(Array::ofVector(kPrecisionMember, Vector{{centre(problem.a, false, before.a, progress),
                                                            centre(problem.b, isRow, before.b, progress)}}));
  // Data that was centred before keeps its first means.
  for (Array& array : taken) {
    if (problem.extras.find(array.name) == nullptr) problem.extras.arrays.push_back(std::move(array));
  }
  problem.notes.emplace_back("b and the columns of A were centred; the intercept is mean(b) − mean(A)·x.");
}

void scaleColumns(ProblemArrays& problem, Progress& progress) {
  refuseSmoothTerm(problem, "--scale");
  const Problem checked = Problem::of(problem, progress);
  Vector weights = checked.single->columnNorms()(Eigen::seqN(0, problem.a.cols(), checked.domain.unit)) /
                   std::sqrt(problem.a.rows());
  if (problem.weights) {
    const Vector given = problem.weights->dense(progress)->reshaped();
    weights = given.array().isInf().select(given, given.cwiseProduct(weights));
  }
  problem.weights = Array::ofVector("weights", weights);
  problem.notes.emplace_back("Each entry of x is weighted by the root mean square of its column.");
}

}  // namespace pdscope

#include "core/operators/quantized_matrix.h"

#include "core/base/memory.h"
#include "core/base/parallel.h"
#include "core/linalg/kernels.h"
#include "core/linalg/products.h"

namespace pdscope {

namespace {

// Half a unit from rounding the entry, and the worst that a sum in single precision on four lanes can add.
constexpr double kErrorPerEntry = 0.5 + 0x1p15 * 0x1p-24 * (kernels::kLongestSingleSum / 4.0 + 8);

}  // namespace

bool QuantizedMatrix::pays(Index rows, Index cols) {
  const double bytes = 2.0 * static_cast<double>(rows) * static_cast<double>(cols);
  return rows >= 64 && bytes >= 1e6 && (bytes < 64e6 || 2 * bytes < availableBytes());
}

QuantizedMatrix::QuantizedMatrix(Index rows, Index cols)
    : entries_(rows, cols), units_(Vector::Zero(cols)), errorInUnits_(kErrorPerEntry * std::sqrt(rows)) {
  preferHugePages(entries_.data(), entries_.size() * sizeof(std::int16_t));
}

void QuantizedMatrix::setColumn(Index j, const double* column, double largestMagnitude) {
  units_[j] = std::max(largestMagnitude, 1e-290) / std::numeric_limits<std::int16_t>::max();
  kernels::quantize(column, 1 / units_[j], &entries_(0, j), entries_.rows());
}

double QuantizedMatrix::adjointOfPair(Index j, const DualPair& y) const {
  return units_[j] * kernels::dotWithSum(&entries_(0, j), y.v.data(), y.k, y.u.data(), entries_.rows());
}

Matrix QuantizedMatrix::adjointOfMany(Columns block, const Eigen::Ref<const Matrix>& ys) const {
  Matrix out = Matrix::Zero(block.count, ys.cols());
  Vector scales(ys.cols());
  Eigen::MatrixXf singles(ys.rows(), ys.cols());
  std::vector<const float*> right(ys.cols());
  for (Index i = 0; i < ys.cols(); ++i) {
    scales[i] = std::max(ys.col(i).norm(), 1e-150);
    singles.col(i) = (ys.col(i) * (1 / scales[i])).cast<float>();
    right[i] = &singles(0, i);
  }
  parallelFor(block.count, 2 * columnsPerTask(entries_.rows()), [&](Index first, Index count) {
    std::vector<const std::int16_t*> left(count);
    for (Index j = 0; j < count; ++j) left[j] = &entries_(0, block.first + first + j);
    kernels::addDots(left, right, entries_.rows(), &out(first, 0), out.rows());
  });
  out = units_.segment(block.first, block.count).asDiagonal() * out * scales.asDiagonal();
  return out;
}

Vector QuantizedMatrix::adjointAt(IndexSpan columns, const Vector& y) const {
  const double scale = std::max(y.norm(), 1e-150);
  const Eigen::VectorXf singles = (y * (1 / scale)).cast<float>();
  const float* right = singles.data();
  Vector out = Vector::Zero(std::ssize(columns));
  parallelFor(out.size(), columnsPerTask(entries_.rows()), [&](Index first, Index count) {
    std::vector<const std::int16_t*> left(count);
    for (Index j = 0; j < count; ++j) left[j] = &entries_(0, columns[first + j]);
    kernels::addDots(left, {&right, 1}, entries_.rows(), &out[first], 0);
  });
  return scale * out.cwiseProduct(units_(columns));
}

}  // namespace pdscope

#include "core/linear/sketch.h"

#include "core/base/memory.h"
#include "core/base/parallel.h"
#include "core/linear/kernels.h"
#include "core/linear/products.h"

namespace pdscope {

bool Sketch::pays(Index rows, Index cols) {
  const double bytes = 2.0 * static_cast<double>(rows) * static_cast<double>(cols);
  return rows >= 64 && bytes >= 1e6 && (bytes < 64e6 || 2 * bytes < availableBytes());
}

Sketch::Sketch(Index rows, Index cols)
    : entries_(rows, cols), units_(Vector::Zero(cols)), halfRootRows_(0.501 * std::sqrt(rows)) {
  preferHugePages(entries_.data(), entries_.size() * sizeof(std::int16_t));
}

void Sketch::setColumn(Index j, const double* column, double largestMagnitude) {
  units_[j] = std::max(largestMagnitude, 1e-290) / std::numeric_limits<std::int16_t>::max();
  kernels::quantize(column, 1 / units_[j], &entries_(0, j), entries_.rows());
}

double Sketch::adjointOfPair(Index j, const DualPair& y) const {
  return units_[j] * kernels::dotWithSum(&entries_(0, j), y.v.data(), y.k, y.u.data(), entries_.rows());
}

Matrix Sketch::adjointOfMany(Columns block, const Eigen::Ref<const Matrix>& ys) const {
  Matrix out = Matrix::Zero(block.count, ys.cols());
  const ColumnPointers right = columnPointers(ys);
  parallelFor(block.count, 2 * columnsPerTask(entries_.rows()), [&](Index first, Index count) {
    std::vector<const std::int16_t*> left(count);
    for (Index j = 0; j < count; ++j) left[j] = &entries_(0, block.first + first + j);
    kernels::addDots(left, right, entries_.rows(), &out(first, 0), out.rows());
  });
  out.array().colwise() *= units_.segment(block.first, block.count).array();
  return out;
}

}  // namespace pdscope

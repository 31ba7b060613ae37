#include "core/linalg/cholesky.h"

#include "core/base/memory.h"
#include "core/linalg/kernels.h"

namespace pdscope {
namespace {

// Row counts are rounded up to this, into spare rows, which keeps the kernels off their slow remainder loops.
constexpr Index kPanel = 32;
// Of a column's squared length, the least that must lie outside the span of the others.
constexpr double kIndependent = 1e-10;

Index roundedUp(Index count) { return (count + kPanel - 1) / kPanel * kPanel; }

}  // namespace

void Cholesky::reserve(Index size) {
  if (size <= lower_.cols()) return;
  const Index capacity = roundedUp(std::max(size + size / 2, 2 * kPanel));
  // The odd 8 keeps columns from sharing cache sets.
  Matrix larger = allocateMatrix(capacity + kPanel + 8, capacity);
  for (Index j = 0; j < size_; ++j) larger.col(j).segment(j, size_ - j) = lower_.col(j).segment(j, size_ - j);
  lower_.swap(larger);
}

// On `rows` rows from `row`, takes from column j what the columns from `first` up to it explain.
void Cholesky::subtractEarlier(Index j, Index first, Index row, Index rows) {
  std::array<const double*, kPanel> columns{};
  std::array<double, kPanel> weights{};
  for (Index i = first; i < j; ++i) {
    columns[i - first] = &lower_(row, i);
    weights[i - first] = -lower_(j, i);
  }
  kernels::addCombination(std::span(columns).first(j - first), weights.data(), &lower_(row, j), rows);
}

Indices Cholesky::appendSingly(const Matrix& withOld, const Matrix& withNew) {
  Indices taken;
  for (Index j = 0; j < withNew.cols(); ++j) {
    Vector products(size_);
    products << withOld.row(j).transpose(), withNew.col(j)(taken);
    const Vector row = solveLower(std::move(products));
    const double left = withNew(j, j) - row.squaredNorm();
    if (!(left > kIndependent * withNew(j, j))) continue;
    appendRow(row, std::sqrt(left));
    taken.push_back(j);
  }
  return taken;
}

Indices Cholesky::append(const Matrix& withOld, const Matrix& withNew) {
  const Index old = size_;
  const Index count = withNew.rows();
  const Index total = old + count;
  // Panels pay once the factor would otherwise be read from memory several times.
  if (count <= 3 || (total <= 256 && count < kPanel)) return appendSingly(withOld, withNew);
  reserve(total);
  lower_.block(old, 0, count, old) = withOld;
  lower_.block(old, old, count, count) = withNew;
  lower_.block(total, 0, kPanel, total).setZero();

  Indices taken;
  for (Index first = 0, width = 0; first < total; first += width) {
    width = std::min(kPanel, (first < old ? old : total) - first);
    const Index top = std::max(first, old);
    const Index rows = roundedUp(total - top);
    addMatrixProduct(lower_.block(top, 0, rows, first), -lower_.block(first, 0, width, first).transpose(),
                     lower_.block(top, first, rows, width));
    for (Index j = first; j < first + width; ++j) {
      subtractEarlier(j, first, top, rows);
      double scale = 0;
      if (j < old) {
        scale = 1 / lower_(j, j);
      } else if (lower_(j, j) > kIndependent * withNew(j - old, j - old)) {
        scale = 1 / std::sqrt(lower_(j, j));
        taken.push_back(j - old);
      }
      lower_.col(j).segment(top, rows) *= scale;
    }
  }
  size_ = old + std::ssize(taken);
  if (size_ < total) {
    lower_.block(old, 0, size_ - old, total) = lower_.block(old, 0, count, total)(taken, Eigen::indexing::all).eval();
    lower_.block(old, old, size_ - old, size_ - old) =
        lower_.block(old, old, size_ - old, count)(Eigen::indexing::all, taken).eval();
  }
  return taken;
}

void Cholesky::appendRow(const Vector& row, double distance) {
  reserve(size_ + 1);
  lower_.row(size_).head(size_) = row;
  lower_(size_, size_) = distance;
  ++size_;
}

void Cholesky::remove(Index position) {
  // Without the row, each later column has one entry above the diagonal, which a rotation takes away.
  for (Index j = 0; j < size_; ++j) {
    double* column = &lower_(0, j);
    const Index from = std::max(position + 1, j);
    std::copy(column + from, column + size_, column + from - 1);
  }
  --size_;
  for (Index j = position; j < size_; ++j) {
    const double length = std::hypot(lower_(j, j), lower_(j, j + 1));
    kernels::rotate(&lower_(j, j), &lower_(j, j + 1), lower_(j, j) / length, lower_(j, j + 1) / length, size_ - j);
  }
}

Vector Cholesky::solveLower(Vector v) const {
  constexpr Index kGroup = 4;
  std::array<const double*, kGroup> columns{};
  std::array<double, kGroup> weights{};
  for (Index first = 0; first < size_; first += kGroup) {
    const Index end = std::min(first + kGroup, size_);
    for (Index j = first; j < end; ++j) {
      v[j] /= lower_(j, j);
      for (Index i = j + 1; i < end; ++i) v[i] -= lower_(i, j) * v[j];
      columns[j - first] = &lower_(end, j);
      weights[j - first] = -v[j];
    }
    if (end < size_) kernels::addCombination(columns, weights.data(), &v[end], size_ - end);
  }
  return v;
}

Vector Cholesky::solveUpper(Vector v) const {
  for (Index j = size_ - 1; j >= 0; --j) {
    v[j] = (v[j] - kernels::dot(&lower_(j + 1, j), v.data() + j + 1, size_ - j - 1)) / lower_(j, j);
  }
  return v;
}

Matrix Cholesky::solveRows(Matrix rows) const {
  const auto finish = [&](Index j, Index first, Index count, const Vector& weights) {
    kernels::addCombination(columnPointers(rows.middleCols(first, count)), weights.data(), &rows(0, j), rows.rows());
    rows.col(j) /= lower_(j, j);
  };
  for (Index first = 0; first < size_; first += kPanel) {
    const Index width = std::min(kPanel, size_ - first);
    addMatrixProduct(rows.leftCols(first), -lower_.block(first, 0, width, first).transpose(),
                     rows.middleCols(first, width));
    for (Index j = first; j < first + width; ++j) finish(j, first, j - first, -lower_.row(j).segment(first, j - first));
  }
  for (Index end = size_; end > 0; end -= kPanel) {
    const Index first = std::max<Index>(end - kPanel, 0);
    addMatrixProduct(rows.middleCols(end, size_ - end), -lower_.block(end, first, size_ - end, end - first),
                     rows.middleCols(first, end - first));
    for (Index j = end - 1; j >= first; --j) finish(j, j + 1, end - j - 1, -lower_.col(j).segment(j + 1, end - j - 1));
  }
  return rows;
}

bool isPositiveDefinite(Matrix symmetric) {
  const Vector diagonal = symmetric.diagonal();
  for (Index first = 0; first < diagonal.size(); first += kPanel) {
    const Index rows = diagonal.size() - first;
    auto panel = symmetric.block(first, first, rows, std::min(kPanel, rows));
    addMatrixProduct(symmetric.block(first, 0, rows, first),
                     -symmetric.block(first, 0, panel.cols(), first).transpose(), panel);
    for (Index j = 0; j < panel.cols(); ++j) {
      const Vector weights = -panel.row(j).head(j);
      kernels::addCombination(columnPointers(panel.leftCols(j)), weights.data(), &panel(0, j), rows);
      if (!(panel(j, j) > kIndependent * std::abs(diagonal[first + j]))) return false;
      panel.col(j) *= 1 / std::sqrt(panel(j, j));
    }
  }
  return true;
}

}  // namespace pdscope

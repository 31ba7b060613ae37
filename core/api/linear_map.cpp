#include "core/api/internals.h"
#include "core/arrays/array_checks.h"
#include "core/base/random.h"
#include "core/operators/row_major_operator.h"
#include "core/problem/problem.h"

namespace pdscope {
namespace {

class ProductOperator final : public Operator {
 public:
  ProductOperator(Index rows, Index cols, LinearMap::Product forward, LinearMap::Product adjoint)
      : rows_(rows), cols_(cols), forward_(std::move(forward)), adjoint_(std::move(adjoint)) {}

  Index rows() const override { return rows_; }
  Index cols() const override { return cols_; }
  void adjoint(Columns block, const ConstView& y, View out) const override {
    out = call(adjoint_, y, cols_).segment(block.first, block.count);
  }
  void addProduct(Columns block, const ConstView& t, View out) const override {
    Vector x = Vector::Zero(cols_);
    x.segment(block.first, block.count) = t;
    out += call(forward_, x, rows_);
  }
  bool isTransform() const override { return true; }
  double passCost() const override { return 20 * static_cast<double>(rows_ + cols_); }

  // For a normal z, the mean square of an entry of Aᵀz is that column's squared length.
  OperatorStatistics statistics(const Vector& b, Progress& progress) const override {
    constexpr Index kProbes = 32;
    if (cols_ <= 4 * kProbes) return Operator::statistics(b, progress);
    Random random(0);
    Vector squares = Vector::Zero(cols_);
    Vector z(rows_);
    for (Index probe = 0; probe < kProbes; ++probe) {
      random.fillNormal(z);
      squares += adjointProduct(z).cwiseAbs2();
    }
    return {(squares / kProbes).cwiseSqrt(), adjointProduct(b), nullptr, false};
  }

 private:
  Vector call(const LinearMap::Product& product, const ConstView& in, Index size) const {
    Vector out = Vector::Zero(size);
    const std::scoped_lock lock(mutex_);
    product(std::span(in.data(), in.size()), std::span(out.data(), out.size()));
    return out;
  }

  Index rows_;
  Index cols_;
  LinearMap::Product forward_;
  LinearMap::Product adjoint_;
  mutable std::mutex mutex_;
};

// With a wrong adjoint, the check of an optimum would be wrong too.
void requireAdjoint(const Operator& a) {
  Random random(1);
  Vector x(a.cols());
  Vector y(a.rows());
  random.fillNormal(x);
  random.fillNormal(y);
  const Vector image = a.product(x);
  const Vector back = a.adjointProduct(y);
  requireFinite(image, "A·x");
  requireFinite(back, "Aᵀ·y");
  if (std::abs(image.dot(y) - x.dot(back)) > 1e-5 * (image.norm() + back.norm()))
    throw InputError("the adjoint does not match the product: ⟨Ax, y⟩ = {:g}, but ⟨x, Aᵀy⟩ = {:g}", image.dot(y),
                     x.dot(back));
}

Indices checkedShape(std::size_t rows, std::size_t cols) {
  constexpr std::size_t kMost = std::numeric_limits<int>::max();
  if (rows == 0 || cols == 0 || rows > kMost || cols > kMost)
    throw InputError("A is {}×{}, but each side must be from 1 to {}", rows, cols, kMost);
  return {static_cast<Index>(rows), static_cast<Index>(cols)};
}

void requireCount(std::size_t rows, std::size_t cols, std::span<const double> values) {
  if (values.size() != rows * cols) throw InputError("A is {}×{}, but there are {} values", rows, cols, values.size());
}

std::shared_ptr<const LinearMap::Internals> internalsOf(const Array& a) {
  Progress progress;
  return std::make_shared<LinearMap::Internals>(LinearMap::Internals{systemOf(a, Vector::Zero(a.rows()), progress), a});
}

}  // namespace

LinearMap LinearMap::dense(std::size_t rows, std::size_t cols, std::span<const double> values) {
  return LinearMap(withStandardErrors([&] {
    const Indices shape = checkedShape(rows, cols);
    requireCount(rows, cols, values);
    return internalsOf(Array::ofMatrix("A", Eigen::Map<const Matrix>(values.data(), shape[0], shape[1])));
  }));
}

Array lentMatrix(std::size_t rows, std::size_t cols, const double* values, MemoryOrder order) {
  const Indices shape = checkedShape(rows, cols);
  if (order == MemoryOrder::RowMajor)
    return {"A", shape, Array::Lent(std::make_shared<RowMajorOperator>(values, shape[0], shape[1]))};
  return {"A", shape, Array::Lent(std::make_shared<DenseOperator>(values, shape[0], shape[1]))};
}

LinearMap LinearMap::borrowed(std::size_t rows, std::size_t cols, std::span<const double> values, MemoryOrder order) {
  return LinearMap(withStandardErrors([&] {
    requireCount(rows, cols, values);
    return internalsOf(lentMatrix(rows, cols, values.data(), order));
  }));
}

LinearMap LinearMap::sparse(std::size_t rows, std::size_t cols, std::span<const Entry> entries) {
  return LinearMap(withStandardErrors([&] {
    const Indices shape = checkedShape(rows, cols);
    std::vector<Eigen::Triplet<double>> triplets;
    triplets.reserve(entries.size());
    for (const auto& [row, col, value] : entries) {
      if (row >= rows || col >= cols) throw InputError("A is {}×{}, so it has no entry ({}, {})", rows, cols, row, col);
      triplets.emplace_back(row, col, value);
    }
    const auto matrix = std::make_shared<SparseMatrix>(shape[0], shape[1]);
    matrix->setFromTriplets(triplets.begin(), triplets.end());
    return internalsOf({"A", shape, Array::Sparse(matrix)});
  }));
}

LinearMap LinearMap::ofProducts(std::size_t rows, std::size_t cols, Product forward, Product adjoint) {
  return LinearMap(withStandardErrors([&] {
    const Indices shape = checkedShape(rows, cols);
    if (!forward || !adjoint) throw InputError("A needs both its product and its adjoint");
    const auto a = std::make_shared<ProductOperator>(shape[0], shape[1], std::move(forward), std::move(adjoint));
    requireAdjoint(*a);
    Progress progress;
    return std::make_shared<const Internals>(
        Internals{std::make_shared<LinearSystem>(a, Vector::Zero(a->rows()), progress), {"A", shape, Array::Lent(a)}});
  }));
}

std::size_t LinearMap::rows() const { return internals_->system->rows(); }

std::size_t LinearMap::cols() const { return internals_->system->cols(); }

std::shared_ptr<const LinearSystem> LinearMap::Internals::systemOf(const LinearMap& map, std::span<const double> b) {
  if (b.size() != map.rows())
    throw InputError("A is {0}×{1}, so b needs {0} entries, but has {2}", map.rows(), map.cols(), b.size());
  const Eigen::Map<const Vector> values(b.data(), std::ssize(b));
  requireFinite(values, "b");
  return map.internals_->system->withOtherB(values);
}

}  // namespace pdscope

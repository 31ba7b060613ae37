#include "core/operators/partial_dct.h"

#include "core/base/error.h"
#include "core/base/memory.h"
#include "core/linalg/kernels.h"

namespace pdscope {
namespace {

DctRows validated(DctRows selection) {
  if (selection.size < 1 || selection.size > PartialDct::kMaxSize) {
    throw InputError("a DCT has between 1 and {} columns, not {}", PartialDct::kMaxSize, selection.size);
  }
  for (const Index row : selection.rows) {
    if (row < 0 || row >= selection.size) throw InputError("a DCT of size {} has no row {}", selection.size, row);
  }
  requireMemory(200.0 * static_cast<double>(selection.size), fmt::format("a DCT of size {}", selection.size));
  return selection;
}

}  // namespace

PartialDct::PartialDct(DctRows selection)
    : selection_(validated(std::move(selection))), frequencies_(std::ssize(selection_.rows)), dct_(selection_.size) {
  std::ranges::copy(selection_.rows, frequencies_.begin());
}

double PartialDct::passCost() const { return 1.5 * static_cast<double>(cols()) * std::log2(cols() + 1); }

// The rows of Φ are orthogonal, of squared length 2n, or 4n for the first. A row that is chosen twice counts twice.
std::optional<double> PartialDct::knownSquaredNorm(Columns block, Progress& /*progress*/) const {
  if (block.count < cols()) return std::nullopt;
  Eigen::VectorXi shares = Eigen::VectorXi::Zero(cols());
  for (const Index k : selection_.rows) shares[k] += k == 0 ? 4 : 2;
  return static_cast<double>(shares.maxCoeff() * cols());
}

bool PartialDct::transformIsCheaper(Index columns) const {
  return 3.0 * static_cast<double>(columns * rows()) > passCost();
}

void PartialDct::readColumn(Index j, Vector& out) const {
  const double n = static_cast<double>(cols());
  std::call_once(cosinesMade_, [&] {
    const auto quarter = dct_.cosines().head(cols());
    const auto backward = dct_.cosines().tail(cols()).reverse();
    cosines_.resize(4 * cols());
    cosines_ << 2 * quarter, -2 * backward, -2 * quarter, 2 * backward;
  });
  out.resize(rows());
  kernels::gatherPeriodic(cosines_.data(), 4 * n, frequencies_.data(), 2.0 * j + 1, out.data(), rows());
}

void PartialDct::adjoint(Columns block, const ConstView& y, View out) const {
  Vector work;
  if (transformIsCheaper(block.count)) {
    work.setZero(cols());
    for (Index i = 0; i < rows(); ++i) work[selection_.rows[i]] += y[i];
    dct_.applyTranspose(work);
    out = work.segment(block.first, block.count);
    return;
  }
  for (Index j = 0; j < block.count; ++j) {
    readColumn(block.first + j, work);
    out[j] = kernels::dot(work.data(), y.data(), rows());
  }
}

void PartialDct::addProduct(Columns block, const ConstView& t, View out) const {
  Vector work;
  if (transformIsCheaper(countNonzeros(t))) {
    work.setZero(cols());
    work.segment(block.first, block.count) = t;
    dct_.apply(work);
    for (Index i = 0; i < rows(); ++i) out[i] += work[selection_.rows[i]];
    return;
  }
  for (Index j = 0; j < block.count; ++j) {
    if (t[j] == 0) continue;
    readColumn(block.first + j, work);
    out += t[j] * work;
  }
}

// h(d) = Σₖ 2 cos(πkd/n) over the chosen rows k, for d = 0 … n. Each angle is one of Φ's less half a step, and
// cos(a − b) = cos a cos b + sin a sin b; the sines are Φ's own row n − k with alternating signs.
void PartialDct::makeCosineSums() const {
  std::call_once(sumsMade_, [this] {
    const Index n = cols();
    Vector even = Vector::Zero(n);
    Vector odd = Vector::Zero(n);
    double last = 0;
    for (const Index k : selection_.rows) {
      even[k] += dct_.cosines()[k];
      if (k > 0) odd[n - k] += dct_.cosines()[n - k];
      last += k % 2 == 0 ? 2 : -2;
    }
    dct_.applyTranspose(even);
    dct_.applyTranspose(odd);
    sums_.resize(n + 1);
    for (Index d = 0; d < n; ++d) sums_[d] = even[d] + (d % 2 == 0 ? odd[d] : -odd[d]);
    sums_[n] = last;
  });
}

// A product of two cosines is a sum of two, so AᵢᵀAⱼ = h(i − j) + h(i + j + 1).
double PartialDct::columnProduct(Index i, Index j) const {
  return sums_[std::abs(i - j)] + sums_[std::min(i + j + 1, 2 * cols() - i - j - 1)];
}

Matrix PartialDct::gram(IndexSpan left, IndexSpan right) const {
  makeCosineSums();
  return Matrix::NullaryExpr(std::ssize(left), std::ssize(right),
                             [&](Index i, Index j) { return columnProduct(left[i], right[j]); });
}

OperatorStatistics PartialDct::statistics(const Vector& b, Progress& progress) const {
  progress.report("Measuring A", 0);
  makeCosineSums();
  const auto norm = [this](Index j) { return std::sqrt(std::max(columnProduct(j, j), 0.0)); };
  return {Vector::NullaryExpr(cols(), norm), adjointProduct(b), nullptr};
}

}  // namespace pdscope

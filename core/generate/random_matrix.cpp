#include "core/generate/random_matrix.h"

#include "core/base/memory.h"
#include "core/base/parallel.h"
#include "core/base/random.h"
#include "core/linalg/products.h"

namespace pdscope {
namespace {

constexpr const char* kDrawingStage = "Generating A";

struct Nonzero {
  Index row;
  double value;
};

// The gaps between the non-zeros of a column are geometric, so it costs only those.
std::vector<Nonzero> independentColumn(const MatrixTraits& traits, Index rows, Random& random) {
  const double density = traits.entries == MatrixEntries::Binary && traits.density == 1 ? 0.5 : traits.density;
  std::vector<Nonzero> column;
  for (Index row = 0;; ++row) {
    if (density < 1) row += static_cast<Index>(std::min(std::log1p(-random.uniform()) / std::log1p(-density), 1e18));
    if (row >= rows) return column;
    column.push_back({row, traits.entries == MatrixEntries::Normal ? random.normal()
                           : traits.entries == MatrixEntries::Sign ? static_cast<double>(2 * random.below(2) - 1)
                                                                   : 1});
  }
}

// Each entry is that of the column before with the probability R. That correlates columns j and k by R^|j − k|, and
// keeps the values and the density as they are.
std::vector<Nonzero> blendOfColumns(const std::vector<Nonzero>& before, const std::vector<Nonzero>& fresh,
                                    double correlation, Random& random) {
  constexpr Index kPastEnd = std::numeric_limits<Index>::max();
  std::vector<Nonzero> column;
  for (std::size_t i = 0, k = 0; i < before.size() || k < fresh.size();) {
    const Index oldRow = i < before.size() ? before[i].row : kPastEnd;
    const Index newRow = k < fresh.size() ? fresh[k].row : kPastEnd;
    const bool keeps = random.uniform() < correlation;
    if (keeps ? oldRow <= newRow : newRow <= oldRow) column.push_back(keeps ? before[i] : fresh[k]);
    if (oldRow <= newRow) ++i;
    if (newRow <= oldRow) ++k;
  }
  return column;
}

// Evenly spaced on a logarithmic scale, with the geometric mean 1.
Vector rowFactors(const GeneratorSpec& spec) {
  if (spec.rows == 1) return Vector::Ones(1);
  return (std::log(spec.matrix.rowSpread) * Vector::LinSpaced(spec.rows, -0.5, 0.5)).array().exp();
}

template <class Take>
void drawColumns(const GeneratorSpec& spec, std::uint64_t stream, Progress& progress, Take take) {
  const Vector factors = rowFactors(spec);
  std::vector<Nonzero> column;
  for (Index j = 0; j < spec.cols; ++j) {
    progress.report(kDrawingStage, static_cast<double>(j) / spec.cols);
    Random random(spec.seed, stream + j);
    std::vector<Nonzero> fresh = independentColumn(spec.matrix, spec.rows, random);
    column = j > 0 && spec.matrix.correlation > 0 ? blendOfColumns(column, fresh, spec.matrix.correlation, random)
                                                  : std::move(fresh);
    for (const auto& [row, value] : column) take(row, j, factors[row] * value);
  }
}

}  // namespace

Matrix normalMatrix(Index rows, Index cols, std::uint64_t seed, std::uint64_t stream, Progress& progress) {
  Matrix matrix = allocateMatrix(rows, cols);
  parallelFor(cols, columnsPerTask(rows), [&](Index first, Index count) {
    progress.report(kDrawingStage, static_cast<double>(first) / cols);
    for (Index j = first; j < first + count; ++j) Random(seed, stream + j).fillNormal(matrix.col(j));
  });
  return matrix;
}

Array randomMatrix(const GeneratorSpec& spec, std::uint64_t stream, Progress& progress) {
  const MatrixTraits& traits = spec.matrix;
  if (traits.density < 1) {
    std::vector<Eigen::Triplet<double>> entries;
    drawColumns(spec, stream, progress, [&](Index i, Index j, double value) { entries.emplace_back(i, j, value); });
    const auto matrix = std::make_shared<SparseMatrix>(spec.rows, spec.cols);
    matrix->setFromTriplets(entries.begin(), entries.end());
    return {"A", {spec.rows, spec.cols}, Array::Sparse(matrix)};
  }
  if (traits.entries != MatrixEntries::Normal) {
    Matrix matrix = allocateMatrix(spec.rows, spec.cols);
    matrix.setZero();
    drawColumns(spec, stream, progress, [&](Index i, Index j, double value) { matrix(i, j) = value; });
    return Array::ofMatrix("A", std::move(matrix));
  }
  // Normal columns stay jointly normal, as an autoregression.
  Matrix matrix = normalMatrix(spec.rows, spec.cols, spec.seed, stream, progress);
  const double fresh = std::sqrt(1 - traits.correlation * traits.correlation);
  for (Index j = 1; j < spec.cols && traits.correlation > 0; ++j)
    matrix.col(j) = traits.correlation * matrix.col(j - 1) + fresh * matrix.col(j);
  if (traits.rowSpread > 1) matrix.array().colwise() *= rowFactors(spec).array();
  return Array::ofMatrix("A", std::move(matrix));
}

std::string descriptionOf(const MatrixTraits& traits) {
  std::string text;
  if (traits.entries != MatrixEntries::Normal) text += fmt::format(", entries {}", labelOf(traits.entries));
  if (traits.density < 1) text += fmt::format(", density {:g}", traits.density);
  if (traits.correlation > 0) text += fmt::format(", correlation {:g}", traits.correlation);
  if (traits.rowSpread > 1) text += fmt::format(", row spread {:g}", traits.rowSpread);
  return text.empty() ? text : text.substr(2);
}

}  // namespace pdscope

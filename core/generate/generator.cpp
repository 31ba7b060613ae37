#include "core/generate/generator.h"

#include <numbers>
#include <numeric>

#include "core/base/error.h"
#include "core/base/memory.h"
#include "core/base/parallel.h"
#include "core/base/random.h"
#include "core/generate/applications.h"
#include "core/generate/random_matrix.h"
#include "core/linalg/products.h"
#include "core/models/catalog.h"
#include "core/models/rpca/robust_pca.h"

namespace pdscope {
namespace {

constexpr const char* kGeneratingStage = "Generating A";

// Each column of a random matrix has a stream of its own, counted up from one of these.
enum Stream : std::uint64_t { kSignal = 0, kNoise = 1, kRows = 2, kMatrix = 1ULL << 32, kFactor = 2ULL << 32 };

Matrix lowRankMatrix(const GeneratorSpec& spec, Progress& progress) {
  const Matrix left = normalMatrix(spec.rows, *spec.rank, spec.seed, kMatrix, progress);
  const Matrix right = normalMatrix(*spec.rank, spec.cols, spec.seed, kFactor, progress);
  Matrix matrix = allocateMatrix(spec.rows, spec.cols);
  parallelFor(spec.cols, 16, [&](Index first, Index count) {
    progress.report(kGeneratingStage, static_cast<double>(first) / spec.cols);
    matrix.middleCols(first, count).setZero();
    addMatrixProduct(left, right.middleCols(first, count), matrix.middleCols(first, count));
  });
  return matrix;
}

// A = MΦ for a Gaussian M: each row is Φᵀ of a Gaussian vector.
Matrix measuredTransform(const GeneratorSpec& spec, Progress& progress) {
  Matrix matrix = allocateMatrix(spec.rows, spec.cols);
  const Dct dct(spec.cols);
  parallelFor(spec.rows, 8, [&](Index first, Index count) {
    progress.report(kGeneratingStage, static_cast<double>(first) / spec.rows);
    Matrix rows(spec.cols, count);
    Vector row(spec.cols);
    for (Index i = 0; i < count; ++i) {
      Random(spec.seed, kMatrix + first + i).fillNormal(row);
      dct.applyTranspose(row);
      rows.col(i) = row;
    }
    matrix.middleRows(first, count) = rows.transpose();
  });
  return matrix;
}

Array matrixOf(const GeneratorSpec& spec, Progress& progress) {
  if (spec.kind == ProblemKind::Dct) {
    return {"A", {spec.rows, spec.cols}, DctRows{Random(spec.seed, kRows).choose(spec.rows, spec.cols), spec.cols}};
  }
  if (spec.kind == ProblemKind::LowRank) return Array::ofMatrix("A", lowRankMatrix(spec, progress));
  if (spec.kind == ProblemKind::SmoothSignal) return Array::ofMatrix("A", measuredTransform(spec, progress));
  return randomMatrix(spec, kMatrix, progress);
}

Vector compressibleTruth(const GeneratorSpec& spec) {
  Random random(spec.seed, kSignal);
  Indices places(spec.cols);
  std::iota(places.begin(), places.end(), 0);
  random.shuffle(places);
  Vector x(spec.cols);
  for (double rank = 1; const Index j : places) x[j] = (random.below(2) == 0 ? 1 : -1) * std::pow(rank++, -spec.decay);
  return spec.nonnegative ? x.cwiseAbs() : x;
}

Vector truthOf(const GeneratorSpec& spec) {
  if (spec.decay > 0) return compressibleTruth(spec);
  Random random(spec.seed, kSignal);
  const bool lowFrequencies =
      (spec.kind == ProblemKind::Dct && !spec.scattered) || spec.kind == ProblemKind::SmoothSignal;
  const Index places = lowFrequencies ? std::min(spec.cols, std::max<Index>(100, 2 * *spec.nonzeros)) : spec.cols;
  Vector x = Vector::Zero(spec.cols);
  for (const Index j : random.choose(*spec.nonzeros, places)) {
    x[j] = lowFrequencies ? random.normal() : random.uniform(-10, 10);
  }
  return spec.nonnegative ? x.cwiseAbs() : x;
}

std::shared_ptr<const Formulation> corruptedLowRank(const GeneratorSpec& spec, Progress& progress) {
  Matrix lowRank = lowRankMatrix(spec, progress);
  Matrix sparse = Matrix::Zero(spec.rows, spec.cols);
  Random random(spec.seed, kSignal);
  for (const Index entry : random.choose(*spec.nonzeros, sparse.size())) sparse(entry) = random.uniform(-500, 500);
  Matrix m = lowRank + sparse;
  addNoiseOf(spec, Eigen::Map<Vector>(m.data(), m.size()));
  return std::make_shared<RobustPca>(RobustPca::Data{Array::ofMatrix("M", std::move(m)),
                                                     {},
                                                     Array::ofMatrix("L_true", std::move(lowRank)),
                                                     Array::ofMatrix("S_true", std::move(sparse))},
                                     progress);
}

ProblemArrays complexFourier(std::string name, const GeneratorSpec& spec, Progress& progress) {
  const Indices rows = Random(spec.seed, kRows).choose(spec.rows, spec.cols);
  Matrix real = allocateMatrix(spec.rows, spec.cols);
  Matrix imaginary = allocateMatrix(spec.rows, spec.cols);
  for (Index j = 0; j < spec.cols; ++j) {
    progress.report(kGeneratingStage, static_cast<double>(j) / spec.cols);
    for (Index i = 0; i < spec.rows; ++i) {
      const double angle =
          -2 * std::numbers::pi * static_cast<double>(rows[i] * j % spec.cols) / static_cast<double>(spec.cols);
      real(i, j) = std::cos(angle);
      imaginary(i, j) = std::sin(angle);
    }
  }
  Random random(spec.seed, kSignal);
  Matrix x = Matrix::Zero(spec.cols, 2);
  for (const Index j : random.choose(*spec.nonzeros, spec.cols)) x.row(j) << random.normal(), random.normal();
  Vector b(2 * spec.rows);
  b << real * x.col(0) - imaginary * x.col(1), real * x.col(1) + imaginary * x.col(0);
  addNoiseOf(spec, b);
  const auto complex = [](Array array, Matrix other) {
    array.imaginary = std::make_shared<const Matrix>(std::move(other));
    return array;
  };
  return {std::move(name), complex(Array::ofMatrix("A", std::move(real)), std::move(imaginary)),
          complex(Array::ofVector("b", b.head(spec.rows)), b.tail(spec.rows)),
          complex(Array::ofVector("x_true", x.col(0)), x.col(1))};
}

ProblemArrays sharedSupport(std::string name, const GeneratorSpec& spec, Progress& progress) {
  Matrix a = normalMatrix(spec.rows, spec.cols, spec.seed, kMatrix, progress);
  Random random(spec.seed, kSignal);
  Matrix x = Matrix::Zero(spec.cols, *spec.rank);
  for (const Index j : random.choose(*spec.nonzeros, spec.cols)) {
    for (double& entry : x.row(j)) entry = random.uniform(-10, 10);
  }
  Matrix b = matrixProduct(a, x);
  addNoiseOf(spec, Eigen::Map<Vector>(b.data(), b.size()));
  return {std::move(name), Array::ofMatrix("A", std::move(a)), Array::ofMatrix("b", std::move(b)),
          Array::ofMatrix("x_true", std::move(x))};
}

Vector measurementsOf(const GeneratorSpec& spec, const Array& a, const Vector& x) {
  Vector b = Vector::Zero(spec.rows);
  if (const auto* rows = std::get_if<DctRows>(&a.content)) {
    Vector all = x;
    Dct(spec.cols).apply(all);
    b = all(rows->rows);
  } else if (const auto* sparse = std::get_if<Array::Sparse>(&a.content)) {
    b = **sparse * x;
  } else {
    for (const Index j : supportOf(x)) b += x[j] * std::get<Array::Dense>(a.content)->col(j);
  }
  addNoiseOf(spec, b);
  return b;
}

// The logarithms of shares that sum to 1 are known only up to a constant in each row, which coefficients that sum to
// zero do not feel. The lasso's fit is h, its λ is in the weights, and Ax = b is the sum.
ProblemArrays zeroSumLasso(std::string name, const GeneratorSpec& spec, Progress& progress) {
  Vector truth = truthOf(spec);
  const Indices support = supportOf(truth);
  if (!support.empty()) truth(support).array() -= truth(support).mean();
  const Array logarithms =
      Array::ofMatrix(kSmoothMatrixMember, normalMatrix(spec.rows, spec.cols, spec.seed, kMatrix, progress).colwise() +
                                               0.3 * normalMatrix(spec.rows, 1, spec.seed, kFactor, progress).col(0));
  const double noise = spec.noise == Noise::None ? 0.01 : std::max(*spec.noiseLevel, 0.01);
  const double lambda = noise * std::sqrt(static_cast<double>(spec.rows) * std::log(spec.cols + 1));
  ProblemArrays problem{std::move(name), Array::ofMatrix("A", Matrix::Ones(1, spec.cols)),
                        Array::ofVector("b", Vector::Zero(1)), Array::ofVector("x_true", truth),
                        Array::ofVector("weights", Vector::Constant(spec.cols, lambda))};
  problem.extras.arrays = {logarithms, Array::ofVector(kSmoothTargetMember, measurementsOf(spec, logarithms, truth))};
  return problem;
}

}  // namespace

KindTraits traitsOf(ProblemKind kind) {
  switch (kind) {
    case ProblemKind::Gaussian:
    case ProblemKind::Dct:
      break;
    case ProblemKind::LowRank:
      return {.rankLabel = "Rank", .noise = Noise::Gaussian};
    case ProblemKind::SmoothSignal:
      return {.noise = Noise::Gaussian};
    case ProblemKind::RobustPca:
      return {.cols = 500, .rankLabel = "Rank", .model = ModelKind::RobustPca};
    case ProblemKind::Lasso:
      return {.noise = Noise::Gaussian, .model = ModelKind::Lasso};
    case ProblemKind::Bpdn:
      return {.noise = Noise::Gaussian, .model = ModelKind::Bpdn};
    case ProblemKind::Complex:
      return {.rows = 256, .cols = 1024, .nonzeros = 40};
    case ProblemKind::SharedSupport:
      return {.rows = 200, .cols = 800, .rankLabel = "Signals", .nonzeros = 70};
    case ProblemKind::TotalVariation:
      return {1, 1000, "Height", "Width", nullptr, "Pieces", 12, Noise::Gaussian, ModelKind::TotalVariation};
    case ProblemKind::LinearProgram:
      return {60, 180, "Rows", "Columns", nullptr, nullptr, 0, {}, ModelKind::LinearProgram};
    case ProblemKind::Transport:
      return {200, 200, "Sources", "Targets", nullptr, nullptr, 0, {}, ModelKind::Transport};
    case ProblemKind::ZeroSum:
      return {.rows = 150, .cols = 400, .nonzeros = 12, .noise = Noise::Gaussian};
    case ProblemKind::Consensus:
      return {61, 2, "Nodes", "Axes", nullptr, nullptr, 0, {}, ModelKind::Consensus};
  }
  return {};
}

GeneratorSpec GeneratorSpec::resolved() const {
  GeneratorSpec spec = *this;
  if (!hasFreeMatrix()) {
    spec.matrix = {};
    spec.decay = 0;
  }
  const KindTraits traits = traitsOf(kind);
  spec.noise = traits.noise ? noise.value_or(*traits.noise) : Noise::None;
  spec.noiseLevel = noiseLevel.value_or(kind == ProblemKind::SmoothSignal ? 10 : 1);
  if (kind == ProblemKind::RobustPca) {
    spec.rank = rank.value_or(std::clamp<Index>(std::min(rows, cols) / 25, 1, 20));
    spec.nonzeros = nonzeros.value_or(
        static_cast<Index>(std::min(static_cast<double>(rows) * static_cast<double>(cols) / 20, 1e18)));
    return spec;
  }
  spec.rank = rank.value_or(kind == ProblemKind::SharedSupport ? 8 : std::max<Index>(1, std::min(rows / 2, cols)));
  const bool proportional = kind == ProblemKind::Gaussian && spec.noise == Noise::None;
  spec.nonzeros = nonzeros.value_or(proportional ? std::max<Index>(1, cols / 20) : std::min(traits.nonzeros, cols));
  if (spec.decay > 0) spec.nonzeros = cols;
  return spec;
}

void GeneratorSpec::validate() const {
  if (rows < 1 || cols < 1) throw InputError("A needs at least one row and one column, not {}×{}", rows, cols);
  const GeneratorSpec spec = resolved();
  GeneratorSpec declared = spec;
  for (const Parameter& parameter : parametersOf(declared)) parameter.validate();
  const double m = static_cast<double>(rows);
  const double n = static_cast<double>(cols);
  const bool splits = kind == ProblemKind::RobustPca;
  if (const double entries = splits ? m * n : n; *spec.nonzeros < 0 || static_cast<double>(*spec.nonzeros) > entries) {
    throw InputError("{} has {:.0f} entries, so it cannot have {} non-zeros", splits ? 'S' : 'x', entries,
                     *spec.nonzeros);
  }
  if (!(*spec.noiseLevel >= 0 && *spec.noiseLevel <= 1e50)) {
    throw InputError("the noise level must be between 0 and 1e50, not {:g}", *spec.noiseLevel);
  }
  const bool gridded = traitsOf(kind).model >= ModelKind::TotalVariation;
  if (kind == ProblemKind::Complex && rows > cols)
    throw InputError("a Fourier transform of size {0} has no more than {0} rows, not {1}", cols, rows);
  double numbers = gridded ? 24 * m * n : 16 * (m + n);  // the vectors of a run
  if (kind == ProblemKind::Dct) {
    if (rows > cols) throw InputError("a DCT of size {} has no more than {} rows, not {}", cols, cols, rows);
    if (cols > PartialDct::kMaxSize)
      throw InputError("a DCT has at most {} columns, not {}", PartialDct::kMaxSize, cols);
  } else {
    if (spec.matrix.density < 1 && spec.matrix.density * m * n + m + n > 2e9)
      throw InputError("a sparse A holds at most two billion non-zeros");
    numbers += (spec.matrix.density < 1 ? 6 * spec.matrix.density : kind == ProblemKind::Complex ? 2 : 1) * m * n;
  }
  if (hasRank()) {
    if (kind == ProblemKind::SharedSupport) {
      if (*spec.rank < 1) throw InputError("there must be at least one right-hand side");
    } else if (*spec.rank < 1 || *spec.rank > std::min(rows, cols)) {
      throw InputError("a {}×{} matrix has a rank from 1 to {}, not {}", rows, cols, std::min(rows, cols), *spec.rank);
    }
    numbers += (m + n) * static_cast<double>(*spec.rank);
  }
  requireMemory(sizeof(double) * numbers, fmt::format("a {}×{} problem", rows, cols));
}

ProblemArrays generate(const GeneratorSpec& spec, Progress& progress) {
  spec.validate();
  const GeneratorSpec full = spec.resolved();
  std::string name = fmt::format("{} {}×{}", labelOf(full.kind), full.rows, full.cols);
  if (full.matrix != MatrixTraits()) {
    name = fmt::format("{} {}×{}, {}", full.kind == ProblemKind::Gaussian ? "Random" : labelOf(full.kind), full.rows,
                       full.cols, descriptionOf(full.matrix));
  }
  if (full.kind == ProblemKind::RobustPca)
    return {.name = std::move(name), .a = {}, .b = {}, .formulation = corruptedLowRank(full, progress)};
  if (const CatalogEntry* entry = catalogEntry(traitsOf(full.kind).model)) {
    ProblemArrays problem{.name = std::move(name), .a = {}, .b = {}};
    entry->make({{}, {}, {}, applicationArrays(full, progress)}, problem, progress);
    return problem;
  }
  if (full.kind == ProblemKind::ZeroSum) return zeroSumLasso(std::move(name), full, progress);
  if (full.kind == ProblemKind::Complex) return complexFourier(std::move(name), full, progress);
  if (full.kind == ProblemKind::SharedSupport) return sharedSupport(std::move(name), full, progress);
  const Vector truth = truthOf(full);
  Array a = matrixOf(full, progress);
  const Vector b = measurementsOf(full, a, truth);
  return {.name = std::move(name),
          .a = std::move(a),
          .b = Array::ofVector("b", b),
          .truth = Array::ofVector("x_true", truth),
          .smoothSignal = full.kind == ProblemKind::SmoothSignal,
          .kind = traitsOf(full.kind).model};
}

void addNoiseOf(const GeneratorSpec& spec, View values) {
  const double level = *spec.noiseLevel;
  Random random(spec.seed, kNoise);
  for (double& value : values) {
    if (spec.noise == Noise::Gaussian) value += level * random.normal();
    if (spec.noise == Noise::Round && level > 0) value = level * std::round(value / level);
  }
}

}  // namespace pdscope

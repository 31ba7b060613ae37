#include "core/models/rpca/robust_pca.h"

#include "core/algorithms/rpca/rpca_algorithms.h"
#include "core/algorithms/rpca/rpca_criterion.h"
#include "core/algorithms/structures.h"
#include "core/arrays/array_checks.h"
#include "core/base/error.h"
#include "core/base/memory.h"
#include "core/operators/summed_parts.h"

namespace pdscope {
namespace {

// For Auto, and for the paper's methods.
constexpr double kCopiesOfM = 9;
constexpr double kCopiesForThePaper = 22;
// With it the suggested σ is the paper's best on the paper's problems.
constexpr double kCorrelationPerMeanSize = 2.5;

constexpr double kMostSpread = 100;

// The median distance from the median, in a sample.
double typicalDeviation(const Vector& m, const std::vector<std::uint8_t>& observed) {
  std::vector<double> sample;
  for (Index i = 0; i < m.size(); i += (m.size() / 4096) | 1) {
    if (observed[i] != 0) sample.push_back(m[i]);
  }
  if (sample.empty()) return 0;
  std::ranges::nth_element(sample, sample.begin() + std::ssize(sample) / 2);
  return typicalSize(Eigen::Map<Eigen::ArrayXd>(sample.data(), std::ssize(sample)) - sample[sample.size() / 2], 0);
}

// 1/√(p·max(n₁, n₂)) for a share p of observed entries, as in Candès, Li, Ma and Wright, "Robust principal component
// analysis?". Rows and columns without any are no part of the problem. With that λ, S can take sound entries of a row
// that has few observed ones, so λ grows by up to a quarter as entries go missing. Much more lets outliers into L.
double defaultLambda(const std::vector<std::uint8_t>& observed, Index rows, Index cols) {
  const Eigen::Map<const Eigen::Array<std::uint8_t, Eigen::Dynamic, Eigen::Dynamic>> marks(observed.data(), rows, cols);
  const auto usedRows = static_cast<double>((marks != 0).rowwise().any().count());
  const auto usedCols = static_cast<double>((marks != 0).colwise().any().count());
  const auto count = static_cast<double>((marks != 0).count());
  const double missingShare = 1 - count / (usedRows * usedCols);
  return (1 + missingShare / 4) / std::sqrt(count / std::min(usedRows, usedCols));
}

std::pair<Index, Index> matrixShapeOf(const Array& m, const std::optional<Frames>& frames) {
  Array flat = m;
  if (frames && m.shape.size() == 3) {
    flat.shape =
        frames->axis == FrameAxis::First ? Indices{m.rows(), m.cols()} : Indices{m.shape[0] * m.shape[1], m.shape[2]};
  }
  if (m.shape.size() > 3)
    throw InputError("M is {}, but may have three axes at most; turn a colour video to grey first", m.shapeText());
  requireRealNumbers(flat, "M");
  if (frames && frames->area() != (frames->axis == FrameAxis::First ? flat.cols() : flat.rows())) {
    throw InputError("M is {}, so its {} cannot be frames of {}×{}", m.shapeText(),
                     frames->axis == FrameAxis::First ? "rows" : "columns", frames->height, frames->width);
  }
  return {flat.rows(), flat.cols()};
}

}  // namespace

RobustPca::RobustPca(Data data, Progress& progress) : data_(std::move(data)) {
  const Stopwatch clock;
  std::tie(rpca_.rows, rpca_.cols) = matrixShapeOf(data_.m, data_.frames);
  requireMemory(kCopiesOfM * sizeof(double) * static_cast<double>(rpca_.size()),
                "splitting a " + data_.m.shapeText() + " array");
  Vector m = data_.m.dense(progress)->reshaped();
  data_.m.content = Array::Dense();
  std::vector<std::uint8_t> observed(m.size(), 1);
  for (Index i = 0; i < m.size(); ++i) {
    if (std::isfinite(m[i])) continue;
    if (std::isinf(m[i])) {
      throw InputError("M is infinite at row {}, column {} (counted from 1); an unobserved entry must be NaN",
                       i % rpca_.rows + 1, i / rpca_.rows + 1);
    }
    m[i] = observed[i] = 0;
    ++rpca_.unobserved;
  }
  if (rpca_.unobserved == m.size()) throw InputError("every entry of M is NaN");
  requireOrdinaryScale(maxAbs(m), "M");
  meanSize_ = m.lpNorm<1>() / static_cast<double>(m.size() - rpca_.unobserved);
  rpca_.lengthOfM = m.norm();
  const double spread = kMostSpread * typicalDeviation(m, observed);
  rpca_.ordinaryLength = spread > 0 ? std::min(rpca_.lengthOfM, spread * std::sqrt(m.size())) : rpca_.lengthOfM;
  if (spread > 0) meanSize_ = std::min(meanSize_, 10 * spread);
  rpca_.lambda = data_.lambdaCountsObserved ? defaultLambda(observed, rpca_.rows, rpca_.cols)
                                            : 1 / std::sqrt(std::max(rpca_.rows, rpca_.cols));
  rpca_.observed = std::make_shared<const std::vector<std::uint8_t>>(std::move(observed));
  rpca_.system = std::make_shared<LinearSystem>(std::make_shared<SummedParts>(rpca_.size()), std::move(m), progress);
  setupSeconds_ = clock.seconds();

  if (const auto truth = std::exchange(data_.trueLowRank, std::nullopt)) {
    if (truth->shape != data_.m.shape)
      throw InputError("M is {}, but L_true is {}", data_.m.shapeText(), truth->shapeText());
    truth_ = std::make_shared<const Vector>(truth->dense(progress)->reshaped());
    if (truth->imaginary || !truth_->allFinite()) throw InputError("L_true must be real and finite");
  }
}

RpcaProblem RobustPca::problemFor(const ModelOptions& options) const {
  RpcaProblem rpca = rpca_;
  rpca.lambda = options.lambda.value_or(rpca.lambda);
  return rpca;
}

Model RobustPca::model(const Settings& settings) const {
  const RpcaProblem rpca = problemFor(settings.model);
  Model model{.name = std::string(nameOf(ModelKind::RobustPca)),
              .system = rpca.system,
              .g = rpcaPenalty(rpca),
              .blocks = {.grain = rpca.size(), .fixed = true},
              .truth = truth_,
              .setupSeconds = setupSeconds_,
              .typicalCorrelation = kCorrelationPerMeanSize * meanSize_,
              .countsSvds = true,
              .structure = LowRankPlusSparse{rpca, settings.model.svd}};
  model.criterion = [rpca](const Model& self, const SolverOptions& options) {
    return std::make_unique<RpcaCriterion>(rpca, self, options);
  };
  if (settings.solver.method != Method::Auto) {
    requireMemory((kCopiesForThePaper - 1) * sizeof(double) * static_cast<double>(rpca.size()), "this method");
    model.start = [rpca] {
      Start start{Vector::Zero(2 * rpca.size()), Vector::Zero(rpca.size())};
      start.x.head(rpca.size()) = rpca.m();
      return start;
    };
  }
  return model;
}

Capabilities RobustPca::capabilities() const {
  return {.kind = ModelKind::RobustPca,
          .formula = "‖L‖* + λ‖S‖₁ with L + S = M",
          .parameter = Regularization::lambda(rpca_.lambda, rpca_.lambda / 30, rpca_.lambda * 30),
          .lambdaLimit = 1e12,
          .svd = true,
          .paperStop = true,
          .fixedBlocks = true,
          .tolerance = kDefaultTolerance};
}

std::string RobustPca::description() const {
  const auto& frames = data_.frames;
  return (frames ? fmt::format("{} frames of {}×{}", frameCount(), frames->height, frames->width)
                 : "M is " + data_.m.shapeText()) +
         (rpca_.unobserved > 0 ? fmt::format(" · {} unobserved", withThousands(rpca_.unobserved)) : "");
}

Index RobustPca::entryOf(Index frame, Index row, Index column) const {
  const Frames frames = data_.frames.value_or(Frames{rpca_.rows, rpca_.cols});
  const Index pixel = column * frames.height + row;
  return frames.axis == FrameAxis::First ? pixel * rpca_.rows + frame : frame * rpca_.rows + pixel;
}

Array RobustPca::shapedAsM(std::string name, const ConstView& entries) const {
  Array array = Array::ofMatrix(std::move(name), entries.reshaped(data_.m.rows(), data_.m.cols()));
  array.shape = data_.m.shape;
  array.columnNames = data_.m.columnNames;
  array.rowNames = data_.m.rowNames;
  return array;
}

std::vector<Array> RobustPca::arrays() const {
  std::vector<Array> members{shapedAsM("M", (rpca_.weights() > 0).select(rpca_.m(), kNaN))};
  if (truth_) members.push_back(shapedAsM("L_true", *truth_));
  if (!data_.m.columnNames.empty()) members.push_back(Array::ofLines("column_names", data_.m.columnNames));
  if (!data_.m.rowNames.empty()) members.push_back(Array::ofLines("row_names", data_.m.rowNames));
  if (data_.lambdaCountsObserved && rpca_.unobserved > 0)
    members.push_back(Array::ofText(kLambdaRuleMember, "observed"));
  if (data_.trueSparse) members.push_back(*data_.trueSparse);
  if (const auto& frames = data_.frames) {
    members.push_back(Array::ofVector(
        "frame_size", Vector{{static_cast<double>(frames->height), static_cast<double>(frames->width)}}));
    members.push_back(Array::ofText("frame_axis", std::string(nameOf(frames->axis))));
  }
  return members;
}

std::vector<Array> RobustPca::answer(const Result& result, const ModelOptions& options) const {
  // One at a time, so that no two temporaries are held.
  std::vector arrays{shapedAsM("Y", problemFor(options).boxed(result.y))};
  arrays.insert(arrays.begin(), shapedAsM("S", (rpca_.weights() > 0).select(result.x.tail(rpca_.size()), 0)));
  arrays.insert(arrays.begin(), shapedAsM("L", result.x.head(rpca_.size())));
  return arrays;
}

}  // namespace pdscope

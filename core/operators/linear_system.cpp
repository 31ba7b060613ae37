#include "core/operators/linear_system.h"

#include <thread>

#include "core/base/random.h"
#include "core/operators/quantized_matrix.h"
#include "core/operators/slack_operator.h"

namespace pdscope {

LinearSystem::LinearSystem(std::shared_ptr<const Operator> a, Vector b, Progress& progress, Precision precision)
    : a_(std::move(a)),
      b_(std::move(b)),
      defers_(a_->defersStatistics()),
      statistics_(defers_ ? OperatorStatistics() : a_->statistics(b_, progress)),
      precision_(precision) {}

LinearSystem::LinearSystem(std::shared_ptr<const Operator> a, Vector b, OperatorStatistics statistics,
                           Precision precision, std::shared_ptr<NormCache> norms)
    : a_(std::move(a)),
      b_(std::move(b)),
      statistics_(std::move(statistics)),
      precision_(precision),
      norms_(std::move(norms)) {}

std::shared_ptr<const LinearSystem> LinearSystem::withOtherB(Vector b) const {
  OperatorStatistics statistics = this->statistics();
  statistics.correlation = a_->adjointProduct(b);
  return std::shared_ptr<LinearSystem>(new LinearSystem(a_, std::move(b), std::move(statistics), precision_, norms_));
}

std::shared_ptr<const LinearSystem> LinearSystem::through(std::shared_ptr<const Operator> a) const {
  return std::shared_ptr<LinearSystem>(new LinearSystem(std::move(a), b_, statistics(), precision_, norms_));
}

const std::shared_ptr<const LinearSystem>& LinearSystem::withSlack() const {
  std::call_once(slackMade_, [this] {
    const double longest = columnNorms().maxCoeff();
    const auto joined = std::make_shared<SlackOperator>(a_, longest > 0 ? longest : 1);
    withSlack_ = std::shared_ptr<LinearSystem>(
        new LinearSystem(joined, b_, joined->extend(statistics(), b_), precision_, std::make_shared<NormCache>()));
  });
  return withSlack_;
}

Matrix LinearSystem::roughAdjoint(const Eigen::Ref<const Matrix>& ys) const {
  return quantized() != nullptr ? quantized()->adjointOfMany(a_->all(), ys) : a_->adjointOfMany(ys);
}

void LinearSystem::sharpen(View products, const ConstView& y, const Vector& limits) const {
  if (quantized() == nullptr) return;
  const double length = y.norm();
  Indices close;
  for (Index j = 0; j < cols(); ++j) {
    if (std::abs(products[j]) + quantized()->errorBound(j) * length >= limits[j]) close.push_back(j);
  }
  products(close) = a_->adjointAt(close, y);
}

double LinearSystem::roundingOfResidual(const ConstView& x) const {
  return kEpsilon * (b_.norm() + columnNorms().dot(x.cwiseAbs()));
}

double LinearSystem::imprecisionOfResidual(const ConstView& x) const {
  if (precision_.worst() == 0) return 0;
  return precision_.b * b_.norm() + precision_.a * columnNorms().cwiseProduct(x).norm();
}

// For a normal z, the mean square of an entry of Az is that row's squared length.
const Vector& LinearSystem::rowSizes() const {
  std::call_once(norms_->rowsMeasured, [this] {
    constexpr int kProbes = 4;
    Random random(0);
    Vector z(cols());
    Vector squares = Vector::Zero(rows());
    for (int probe = 0; probe < kProbes; ++probe) {
      random.fillNormal(z);
      squares += a_->product((columnNorms().array() > 0).select(z.cwiseQuotient(columnNorms()), 0)).cwiseAbs2();
    }
    norms_->rowSizes = (squares / std::max(squares.maxCoeff(), 1e-300)).cwiseSqrt();
  });
  return norms_->rowSizes;
}

// Another run may be measuring: wait for it in a way that can be cancelled.
std::unique_lock<std::mutex> LinearSystem::lockCache(Progress& progress) const {
  std::unique_lock lock(norms_->mutex, std::defer_lock);
  while (!lock.try_lock()) {
    progress.checkpoint();
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  return lock;
}

const LinearSystem::Transposed& LinearSystem::byRows(const Operator& top, Progress& progress) const {
  const std::unique_lock lock = lockCache(progress);
  std::optional<Transposed>& known = norms_->byRows;
  if (known) return *known;
  const Stopwatch clock;
  auto system = std::make_shared<const LinearSystem>(top.transposed(progress), Vector::Zero(top.cols()), progress);
  return known.emplace(Transposed{std::move(system), clock.seconds()});
}

const LinearSystem::BlockNorms& LinearSystem::blockNorms(const Partition& blocks, Progress& progress) const {
  const std::unique_lock lock = lockCache(progress);
  auto& cache = norms_->byPartition;
  if (const auto known = cache.find(blocks); known != cache.end()) return known->second;
  const Stopwatch clock;
  const bool measured = blocks.width == 1 && statistics().normsAreExact;
  Vector squared = measured ? columnNorms().head(blocks.count()).cwiseAbs2() : squaredNorms(*a_, blocks, progress);
  for (Index i = blocks.headCount(); measured && i < blocks.count(); ++i)
    squared[i] = squaredNorm(*a_, blocks.block(i), progress);
  // Where A is zero but for a tail, steps of any length would do, and the tail's own are of a sensible size.
  const double largest = squared.head(blocks.headCount()).maxCoeff();
  squared = squared.cwiseMax(largest > 0 ? 1e-60 * largest : 1.0);
  return cache[blocks] = {std::move(squared), clock.seconds()};
}

void LinearSystem::measureLate() const {
  std::call_once(measured_, [this] {
    Progress uninterrupted;
    statistics_ = a_->statistics(b_, uninterrupted);
  });
}

// Six steps of Lanczos come within a tenth of a crowded edge of the spectrum, and find any value that stands out.
double LinearSystem::roughSquaredNorm(Progress& progress) const {
  constexpr Index kSteps = 6;
  constexpr double kMargin = 1.3;
  if (const double known = norms_->rough; !std::isnan(known)) return known;
  const auto apply = [&](const Vector& y) {
    progress.checkpoint();
    return a_->product(roughAdjoint(y));
  };
  return norms_->rough = a_->knownSquaredNorm(a_->all(), progress).value_or(0) > 0
                             ? squaredNorm(*a_, a_->all(), progress)
                             : kMargin * largestEigenvalue(rows(), apply, kSteps);
}

}  // namespace pdscope

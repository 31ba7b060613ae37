#include "core/algorithms/iterative_thresholding.h"

#include "core/algorithms/structures.h"
#include "core/operators/selection.h"

namespace pdscope {
namespace {

// Without a λ, the run ends when a step is under this share of the whole way.
constexpr double kLastStep = 0.007;
// The least threshold, as a share of the first. Single precision shows nothing under it.
constexpr double kLeastThreshold = 1e-5;

// A threshold that falls from epoch to epoch, down to a least value.
class FallingThreshold {
 public:
  FallingThreshold(const Restoration& problem, double least)
      : fall_(problem.schedule.fall),
        first_(problem.shrinkage->firstThreshold()),
        last_(std::max(least, kLeastThreshold * first_)),
        value_(first_) {}

  double next() { return value_ = std::max(value_ * fall_, last_); }
  bool isLast() const { return value_ == last_; }
  /// For a run without a λ, whose last step and whole way have these lengths.
  bool endsRun(double step, double way) const { return isLast() || (value_ < first_ / 10 && step <= kLastStep * way); }

 private:
  double fall_;
  double first_;
  double last_;
  double value_;
};

class IterativeThresholding final : public Algorithm {
 public:
  IterativeThresholding(const Model& model, Progress& progress)
      : system_(*model.system),
        problem_(*model.as<Restoration>()),
        start_(model.start().x),
        x_(start_),
        ahead_(start_),
        stepSize_(1 / system_.blockNorms({system_.cols(), system_.cols()}, progress).squared[0]),
        threshold_(problem_, stepSize_ * problem_.lambda) {}

  Iterate advance(Index /*epoch*/, std::vector<Event>& /*events*/, Progress& /*progress*/) override {
    if (problem_.schedule.endsByDenoising && problem_.lambda > 0 &&
        (system_.rows() == system_.cols() || atLast_ + 1 == problem_.schedule.epochsAtLambda))
      return denoised();
    Vector next = std::move(ahead_);
    const bool isExact = problem_.lambda == 0;
    if (!isExact) fit(next);
    problem_.shrinkage->apply(next, threshold_.next(), memory_);
    if (isExact) fit(next);
    problem_.bounds->apply(system_.a().all(), 1, next);
    const double moved = (next - x_).norm();
    ahead_ = next + problem_.schedule.momentum * (next - x_);
    x_ = std::move(next);

    if (threshold_.isLast() && !isExact)
      mean_ = ++atLast_ == 1 ? x_ : Vector(mean_ + (x_ - mean_) / static_cast<double>(atLast_));
    const bool lacksNothing = system_.rows() == system_.cols() && moved == 0;
    const bool ends = isExact ? lacksNothing || threshold_.endsRun(moved, (x_ - start_).norm())
                              : atLast_ == problem_.schedule.epochsAtLambda;
    return {.x = atLast_ > 0 ? mean_ : x_,
            .y = Vector::Zero(system_.rows()),
            .residual = residual_,
            .proposal = ends ? Iterate::Proposal::Settled : Iterate::Proposal::NotYet,
            .stationarity = moved / std::sqrt(x_.size())};
  }

  // The denoiser is no product with A, and is not counted, as no proximal map is.
  double sigma() const override { return kNaN; }
  void setSteps(const Steps& /*steps*/) override {}

 private:
  // The gaps keep their fill so far, and the known samples get their noise back.
  Iterate denoised() {
    Vector x = atLast_ > 0 ? mean_ : x_;
    fit(x);
    problem_.shrinkage->removeNoise(x, problem_.lambda);
    problem_.bounds->apply(system_.a().all(), 1, x);
    return {.x = x,
            .y = Vector::Zero(system_.rows()),
            .residual = system_.residual(x),
            .proposal = Iterate::Proposal::Settled};
  }

  // For known samples, and for one coil, this is the projection onto Ax = b.
  void fit(Vector& x) {
    residual_ = system_.residual(x);
    x -= stepSize_ * system_.a().adjointProduct(residual_);
  }

  const LinearSystem& system_;
  const Restoration& problem_;
  Vector start_;
  Vector x_;
  Vector ahead_;
  Vector mean_;
  Vector residual_;  ///< before the last step on the misfit
  double stepSize_;
  FallingThreshold threshold_;
  Shrinkage::Memory memory_;
  Index atLast_ = 0;
};

// The same iteration where the known samples stay as they are. An epoch's work then grows with the gaps alone.
class GapThresholding final : public Algorithm {
 public:
  GapThresholding(const Restoration& problem, Vector x, Indices gaps, std::unique_ptr<GapShrinkage> shrinkage)
      : problem_(problem),
        gaps_(std::move(gaps)),
        shrinkage_(std::move(shrinkage)),
        threshold_(problem, 0),
        start_(x(IndexSpan(gaps_))),
        fills_(start_),
        ahead_(start_),
        first_(std::move(x)) {}

  Iterate advance(Index /*epoch*/, std::vector<Event>& /*events*/, Progress& /*progress*/) override {
    throw std::logic_error("this thresholding works in place");
  }
  bool worksInPlace() const override { return true; }

  void advanceInPlace(Iterate& iterate, Progress& /*progress*/) override {
    if (first_.size() > 0) {
      iterate.x = std::exchange(first_, Vector());
      iterate.residual.setZero();
    }
    shrinkage_->apply(ahead_, threshold_.next());
    double step = 0;
    double way = 0;
    for (Index gap = 0; gap < fills_.size(); ++gap) {
      const double fill = ahead_[gap];
      const double move = fill - std::exchange(fills_[gap], fill);
      ahead_[gap] += problem_.schedule.momentum * move;
      iterate.x[gaps_[gap]] = fill;
      step += move * move;
      way += (fill - start_[gap]) * (fill - start_[gap]);
    }
    const bool ends = gaps_.empty() || threshold_.endsRun(std::sqrt(step), std::sqrt(way));
    iterate.proposal = ends ? Iterate::Proposal::Settled : Iterate::Proposal::NotYet;
    iterate.stationarity = std::sqrt(step / static_cast<double>(iterate.x.size()));
  }

  double sigma() const override { return kNaN; }
  void setSteps(const Steps& /*steps*/) override {}

 private:
  const Restoration& problem_;
  Indices gaps_;
  std::unique_ptr<GapShrinkage> shrinkage_;
  FallingThreshold threshold_;
  Vector start_;  ///< this and the next two hold the missing samples only
  Vector fills_;
  Vector ahead_;
  Vector first_;  ///< the whole x, until the first epoch hands it to the iterate
};

// Null where the known samples may change too, or the prior has no shortcut.
std::unique_ptr<Algorithm> thresholdingInGaps(const Model& model) {
  const Restoration& problem = *model.as<Restoration>();
  const Selection* selection = model.system->a().asSelection();
  if (selection == nullptr || problem.lambda > 0 || problem.isBounded) return nullptr;
  Vector x = model.start().x;
  x(IndexSpan(selection->places())) = model.system->b();
  Indices gaps = selection->otherPlaces();
  std::unique_ptr<GapShrinkage> shrinkage = problem.shrinkage->inGaps(x, gaps);
  if (!shrinkage) return nullptr;
  return std::make_unique<GapThresholding>(problem, std::move(x), std::move(gaps), std::move(shrinkage));
}

}  // namespace

std::unique_ptr<Algorithm> makeIterativeThresholding(const Model& model, const SolverOptions& /*options*/,
                                                     Progress& progress) {
  if (std::unique_ptr<Algorithm> inGaps = thresholdingInGaps(model)) return inGaps;
  return std::make_unique<IterativeThresholding>(model, progress);
}

}  // namespace pdscope

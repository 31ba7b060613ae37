#include "core/algorithms/iterative_thresholding.h"

#include "core/algorithms/structures.h"

namespace pdscope {
namespace {

// Without a λ, the run ends when a step is under this share of the whole way.
constexpr double kLastStep = 0.007;
// The least threshold, as a share of the first. Single precision shows nothing under it.
constexpr double kLeastThreshold = 1e-5;

class IterativeThresholding final : public Algorithm {
 public:
  IterativeThresholding(const Model& model, Progress& progress)
      : system_(*model.system),
        problem_(*model.as<Restoration>()),
        start_(model.start().x),
        x_(start_),
        ahead_(start_),
        stepSize_(1 / system_.blockNorms({system_.cols(), system_.cols()}, progress).squared[0]),
        first_(problem_.shrinkage->firstThreshold()),
        threshold_(first_),
        last_(std::max(stepSize_ * problem_.lambda, kLeastThreshold * first_)) {}

  Iterate advance(Index epoch, std::vector<Event>& /*events*/, Progress& /*progress*/) override {
    if (problem_.schedule.endsByDenoising && problem_.lambda > 0 &&
        (system_.rows() == system_.cols() || atLast_ + 1 == problem_.schedule.epochsAtLambda))
      return denoised();
    threshold_ = std::max(threshold_ * problem_.schedule.fall, last_);
    Vector next = std::move(ahead_);
    const bool isExact = problem_.lambda == 0;
    if (!isExact) fit(next);
    problem_.shrinkage->apply(next, threshold_, epoch);
    if (isExact) fit(next);
    problem_.bounds->apply(system_.a().all(), 1, next);
    const double moved = (next - x_).norm();
    ahead_ = next + problem_.schedule.momentum * (next - x_);
    x_ = std::move(next);

    if (threshold_ == last_ && !isExact)
      mean_ = ++atLast_ == 1 ? x_ : Vector(mean_ + (x_ - mean_) / static_cast<double>(atLast_));
    const bool lacksNothing = system_.rows() == system_.cols() && moved == 0;
    const bool ends = isExact ? lacksNothing || threshold_ == last_ ||
                                    (threshold_ < first_ / 10 && moved <= kLastStep * (x_ - start_).norm())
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
  double first_;
  double threshold_;
  double last_;
  Index atLast_ = 0;
};

}  // namespace

std::unique_ptr<Algorithm> makeIterativeThresholding(const Model& model, const SolverOptions& /*options*/,
                                                     Progress& progress) {
  return std::make_unique<IterativeThresholding>(model, progress);
}

}  // namespace pdscope

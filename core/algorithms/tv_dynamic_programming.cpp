#include "core/algorithms/tv_dynamic_programming.h"

#include "core/algorithms/structures.h"
#include "core/base/parallel.h"
#include "core/functions/line_variation.h"
#include "core/run/slack_form.h"

namespace pdscope {
namespace {

struct TvDynamicProgrammingConstants {
  /// An image's epoch grows to this many steps, since the termination test costs about one.
  Index mostStepsPerEpoch = 8;
};

class TvDynamicProgramming final : public Algorithm {
 public:
  TvDynamicProgramming(const Model& model, Vector b, Extent extent, double lambda)
      : model_(model),
        b_(std::move(b)),
        extent_(extent),
        lambda_(lambda),
        x_(b_),
        y_(Vector::Zero(model.system->rows())),
        byRows_(Vector::Zero(b_.size())) {
    if (model.start && extent.width > 1) {
      y_ = model.start().y;
      y_.head(b_.size()).setZero();
      model.system->a().adjoint({0, b_.size()}, y_, byRows_);
    }
    ahead_ = byRows_;
  }

  Iterate advance(Index epoch, std::vector<Event>& /*events*/, Progress& progress) override {
    for (Index left =
             extent_.width > 1 ? std::min<Index>(1 + epoch / 4, TvDynamicProgrammingConstants().mostStepsPerEpoch) : 1;
         left > 0; --left)
      step(progress);
    return {withFittingSlack(model_, x_), y_, Vector::Zero(y_.size())};
  }

  double sigma() const override { return kNaN; }
  void setSteps(const Steps& /*steps*/) override {}

 private:
  // Denoises each line of x along one axis, and leaves in y the multipliers with Dᵀy = what was taken away.
  void denoiseLines(bool across, Progress& progress) {
    const Index length = across ? extent_.width : extent_.height;
    const Index stride = across ? extent_.height : 1;
    parallelFor(x_.size() / length, 16384 / length + 1, [&](Index first, Index count) {
      progress.checkpoint();
      LineVariation exact;
      Vector line(length);
      for (Index number = first; number < first + count; ++number) {
        const Index start = across ? number / stride * extent_.area() + number % stride : number * length;
        line = x_(Eigen::seqN(start, length, stride));
        exact.apply(lambda_, line);
        double* multipliers = y_.data() + (across ? x_.size() : 0);
        double sum = 0;
        for (Index i = 0, at = start; i < length; ++i, at += stride) {
          sum += line[i] - std::exchange(x_[at], line[i]);
          // At a jump the multiplier is known exactly, which keeps rounding from adding up.
          if (i + 1 < length && line[i + 1] != line[i] && std::abs(sum) > lambda_ / 2)
            sum = std::copysign(lambda_, sum);
          multipliers[at] = i + 1 < length ? sum : 0;
        }
      }
    });
  }

  void step(Progress& progress) {
    x_ = b_ - ahead_;
    denoiseLines(false, progress);
    if (extent_.width == 1) return;
    Vector taken = x_ += ahead_;
    denoiseLines(true, progress);
    taken -= x_;
    if ((ahead_ - taken).dot(taken - byRows_) > 0) streak_ = 0;
    ++streak_;
    ahead_ = taken + (streak_ - 1) / (streak_ + 3) * (taken - byRows_);
    byRows_ = std::move(taken);
  }

  const Model& model_;
  Vector b_;
  Extent extent_;
  double lambda_;
  Vector x_;
  Vector y_;
  Vector byRows_;  ///< what the rows' variation takes from b
  Vector ahead_;   ///< the same with momentum
  double streak_ = 0;
};

}  // namespace

std::unique_ptr<Algorithm> makeTvDynamicProgramming(const Model& model, const SolverOptions& /*options*/,
                                                    Progress& /*progress*/) {
  const TvDenoising& problem = *model.as<TvDenoising>();
  return std::make_unique<TvDynamicProgramming>(model, problem.samples->b(), problem.extent, problem.lambda);
}

}  // namespace pdscope

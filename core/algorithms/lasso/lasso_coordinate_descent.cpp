#include "core/algorithms/lasso/lasso_coordinate_descent.h"

#include "core/algorithms/lasso/working_set_descent.h"
#include "core/algorithms/structures.h"

namespace pdscope {
namespace {

// The search for the scale of the penalty at which the lasso leaves a given residual. On one support, the residual's
// square is linear in the scale's, so a secant ends there.
class RadiusSearch {
 public:
  explicit RadiusSearch(double radius) : radius_(radius) {}

  double next(double scale, double length) {
    (length > radius_ ? above_ : below_) = scale;
    // A point that was not solved well enough can leave the answer outside.
    if (above_ - below_ < 1e-3 * scale * std::abs(length / radius_ - 1)) *this = RadiusSearch(radius_);
    const double rate = (length * length - lastLength_ * lastLength_) / (scale * scale - lastScale_ * lastScale_);
    double guess = rate > 0 && std::isfinite(rate)
                       ? std::sqrt(std::max(scale * scale + (radius_ * radius_ - length * length) / rate, 0.0))
                   : std::isnan(lastScale_) ? scale * radius_ / length
                                            : scale * (length > radius_ ? 0.2 : 5);
    guess = std::clamp(guess, scale / 5, scale * 5);
    if (!(guess > below_ && guess < above_) && below_ > 0 && above_ < kInfinity) guess = std::sqrt(below_ * above_);
    lastScale_ = scale;
    lastLength_ = length;
    return guess;
  }

 private:
  double radius_;
  double below_ = 0;
  double above_ = kInfinity;
  double lastScale_ = kNaN;
  double lastLength_ = kNaN;
};

class LassoCoordinateDescent final : public Algorithm {
 public:
  LassoCoordinateDescent(LassoProblem fit, const Model& model, const SolverOptions& options, Progress& progress)
      : fit_(std::move(fit)),
        slackUnit_(model.slackUnit()),
        tolerance_(options.tolerance),
        search_(fit_.radius.value_or(0)),
        descent_(*fit_.system, *fit_.g,
                 model.start && !fitsAtZero() ? Vector(model.start().x.head(model.unknowns()))
                                              : Vector::Zero(model.unknowns()),
                 progress) {
    if (!fit_.radius) return;
    const double pulling = descent_.criticalScale();
    const double share = std::clamp(*fit_.radius / descent_.residual().norm(), 0.2, 5.0);
    scale_ = pulling > 0 ? pulling * share : 1;
    leastScale_ = 1e-14 * scale_;
  }

  Iterate advance(Index /*epoch*/, std::vector<Event>& /*events*/, Progress& /*progress*/) override {
    if (fitsAtZero()) return reached(Vector::Zero(fit_.system->rows()), true);
    const double miss =
        descent_.advance(scale_, fit_.radius ? std::max(0.01 * tolerance_, 1e-3 * offRadius_) : tolerance_);
    constexpr double kWorthChecking = 1e-5;
    Iterate now = reached(descent_.residual() / scale_, miss <= std::max(tolerance_, kWorthChecking));
    if (!fit_.radius) return now;

    const double length = descent_.residual().norm();
    offRadius_ = std::min(1.0, std::abs(length / *fit_.radius - 1));
    const bool stuck = miss <= kWorthChecking && miss > 0.9 * lastMiss_;
    lastMiss_ = miss;
    if ((miss <= 1e-3 * offRadius_ || stuck) && offRadius_ > 1e-3 * tolerance_) {
      scale_ = std::clamp(search_.next(scale_, length), leastScale_, 1e28 * leastScale_);
      lastMiss_ = kInfinity;
      now.proposal = Iterate::Proposal::None;
    }
    return now;
  }

  double passes() const override { return descent_.passes(); }
  /// Each step is exact, so there is no σ.
  double sigma() const override { return kNaN; }
  void setSteps(const Steps& /*steps*/) override {}

 private:
  bool fitsAtZero() const { return fit_.radius && fit_.system->b().norm() <= *fit_.radius; }

  Iterate reached(Vector y, bool worthChecking) const {
    Iterate now{Vector(descent_.x().size() + y.size()), std::move(y), Vector::Zero(fit_.system->rows())};
    now.x << descent_.x(), descent_.residual() / slackUnit_;
    now.proposal = worthChecking ? Iterate::Proposal::None : Iterate::Proposal::NotYet;
    return now;
  }

  LassoProblem fit_;
  double slackUnit_;
  double tolerance_;
  RadiusSearch search_;
  WorkingSetDescent descent_;
  double scale_ = 1;
  double leastScale_ = 1;
  double offRadius_ = 1;
  double lastMiss_ = kInfinity;
};

}  // namespace

std::unique_ptr<Algorithm> makeLassoCoordinateDescent(const Model& model, const SolverOptions& options,
                                                      Progress& progress) {
  return std::make_unique<LassoCoordinateDescent>(*model.as<LassoProblem>(), model, options, progress);
}

}  // namespace pdscope

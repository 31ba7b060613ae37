#include "core/algorithms/filtered_pdhg.h"

#include "core/algorithms/structures.h"
#include "core/base/parallel.h"
#include "core/operators/projector.h"

namespace pdscope {
namespace {

// The proximal map of total variation on slices, by projected gradient steps on its dual q. Each call goes on from the
// last one's q, so a few steps are enough.
class VariationDenoiser {
 public:
  VariationDenoiser(Index side, Index slices, double lambda, bool nonnegative)
      : side_(side),
        lambda_(lambda),
        floor_(nonnegative ? 0 : -kInfinity),
        q_(Eigen::ArrayXXd::Zero(side, 2 * side * slices)) {}

  /// The multipliers of the differences down, and then of those across.
  auto multipliers() { return q_.reshaped().matrix(); }

  Vector denoised(const Vector& z, double step) {
    constexpr int kSteps = 4;
    constexpr double kShareOfLongestStep = 0.248;  // ‖D‖² < 8
    const Index lines = q_.cols() / 2;
    Vector x(z.size());
    const auto noisy = Eigen::ArrayXXd::Map(z.data(), side_, lines);
    auto image = Eigen::ArrayXXd::Map(x.data(), side_, lines);
    const auto forEachLine = [lines](auto visit) {
      parallelFor(lines, 64, [&](Index first, Index count) {
        for (Index j = first; j < first + count; ++j) visit(j);
      });
    };
    const auto updateImage = [&](Index j) {
      auto line = image.col(j);
      line = noisy.col(j) + step * (q_.col(j) + q_.col(lines + j));
      line.tail(side_ - 1) -= step * q_.col(j).head(side_ - 1);
      if (j % side_ > 0) line -= step * q_.col(lines + j - 1);
      line = line.max(floor_);
    };
    const auto updateMultipliers = [&, rate = kShareOfLongestStep / step](Index j) {
      auto down = q_.col(j);
      auto across = q_.col(lines + j);
      down.head(side_ - 1) += rate * (image.col(j).tail(side_ - 1) - image.col(j).head(side_ - 1));
      if ((j + 1) % side_ > 0) across += rate * (image.col(j + 1) - image.col(j));
      const Eigen::ArrayXd shrinkage = lambda_ / (down.square() + across.square()).sqrt().max(lambda_);
      down *= shrinkage;
      across *= shrinkage;
    };
    for (int k = 0; k < kSteps; ++k) {
      forEachLine(updateImage);
      forEachLine(updateMultipliers);
    }
    forEachLine(updateImage);
    return x;
  }

 private:
  Index side_;
  double lambda_;
  double floor_;
  Eigen::ArrayXXd q_;
};

// Relaxed PDA whose dual step is a filter along the detector, W/τ, in place of a number. That changes the way to the
// optimum and not the optimum, and it takes about a tenth of the passes.
class FilteredPdhg final : public Algorithm {
 public:
  explicit FilteredPdhg(const Model& model)
      : model_(model),
        problem_(*model.as<ScanWithVariation>()),
        a_(*problem_.views->a().asProjector()),
        denoiser_(a_.scan().side, a_.scan().slices, problem_.lambda, problem_.nonnegative),
        y_(Vector::Zero(a_.rows())) {
    // This start has fewer streaks than filtered back-projection.
    x_ = a_.adjointProduct(a_.filtered(problem_.views->b(), a_.whiteningGains()));
    if (problem_.nonnegative) x_ = x_.cwiseMax(0);
    const double spread = spreadOf(x_);
    tau_ = kThresholdInSpreads * (spread > 0 ? spread : 1) / problem_.lambda;
    if (const Start start = model.start ? model.start() : Start(); !start.y.isZero(0)) {
      x_ = start.x.head(a_.cols());
      y_ = start.y.head(a_.rows());
      denoiser_.multipliers() = model.stack[1].scale * start.y.tail(2 * a_.cols());
    }
    misfit_ = problem_.views->residual(x_);
  }

  Iterate advance(Index epoch, std::vector<Event>& /*events*/, Progress& progress) override {
    progress.checkpoint();
    const Vector x = denoiser_.denoised(x_ - tau_ * a_.adjointProduct(y_), tau_);
    const Vector misfit = problem_.views->residual(x);
    // y⁺ = (I + Σ)⁻¹(y + Σ(2·misfit⁺ − misfit)) with Σ = W/τ.
    const Eigen::ArrayXd gains = a_.whiteningGains().array();
    const Vector y = y_ + a_.filtered(2 * misfit - misfit_ - y_, gains / (gains + tau_));
    x_ += kRelaxation * (x - x_);
    y_ += kRelaxation * (y - y_);
    misfit_ += kRelaxation * (misfit - misfit_);

    const RowPart& differences = model_.stack[1];
    const Index rows = model_.system->rows();
    Iterate reached{Vector(model_.system->cols()), Vector(rows), Vector::Zero(rows)};
    reached.x << x, misfit / model_.slackUnit(), differences.scale / model_.slackUnit() * differences.map->product(x);
    reached.y << y, denoiser_.multipliers() / differences.scale;
    // A check for the optimum costs more than an epoch.
    if (epoch % 20 != 0) reached.proposal = Iterate::Proposal::NotYet;
    return reached;
  }

  double sigma() const override { return kNaN; }
  void setSteps(const Steps& /*steps*/) override {}

 private:
  /// τλ, which is how much each epoch denoises, in standard deviations of the image.
  static constexpr double kThresholdInSpreads = 0.12;
  static constexpr double kRelaxation = 1.4;

  const Model& model_;
  const ScanWithVariation& problem_;
  const Projector& a_;
  VariationDenoiser denoiser_;
  double tau_ = 0;
  Vector x_;
  Vector y_;
  Vector misfit_;  ///< Ax − b
};

}  // namespace

std::unique_ptr<Algorithm> makeFilteredPdhg(const Model& model, const SolverOptions& /*options*/,
                                            Progress& /*progress*/) {
  return std::make_unique<FilteredPdhg>(model);
}

}  // namespace pdscope

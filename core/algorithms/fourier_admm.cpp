#include "core/algorithms/fourier_admm.h"

#include <numbers>

#include "core/algorithms/structures.h"
#include "core/base/parallel.h"
#include "core/linalg/fft.h"
#include "core/operators/convolution.h"
#include "core/operators/selection.h"

namespace pdscope {
namespace {

// Relaxed ADMM with a copy of Ax, of ∇x and, under bounds, of x, after Almeida and Figueiredo, "Deconvolving images
// with unknown boundaries using the alternating direction method of multipliers". x lies on a periodic grid, where its
// step is one division between FFTs. What wraps around has no loss and no penalty, so the optimum is the model's own.
// Each copy is held as its sum with its scaled multiplier, and its proximal map parts the two.
class FourierAdmm final : public Algorithm {
 public:
  explicit FourierAdmm(const Model& model)
      : model_(model),
        problem_(*model.as<BlurWithVariation>()),
        blur_(*problem_.blurred->a().asImageBlur()),
        sharp_(extentBeforeBlur(blur_.blurred, blur_.kernel)),
        period_{2 * quickLength((sharp_.height + 1) / 2), quickLength(sharp_.width), sharp_.channels},
        fft_(Fft::Of::Real, period_.height, period_.width),
        x_(model.start().x.head(sharp_.size())),
        image_(convolutionWith(blur_.kernel, blur_.blurred)->product(x_)),
        ofX_(x_),
        ofFit_(problem_.blurred->residual(x_)),
        ofGradient_(model.stack[1].map->product(x_)) {
    const double contrast = ofGradient_.cwiseAbs().mean();
    fitPenalty_ = kFitPenalty * problem_.curvature;
    gradientPenalty_ = contrast > 0 ? problem_.lambda / (kThresholdInContrasts * contrast) : fitPenalty_;
    boundPenalty_ = problem_.isBounded ? gradientPenalty_ : 0;
    measureResponse();
  }

  Iterate advance(Index epoch, std::vector<Event>& /*events*/, Progress& progress) override {
    progress.checkpoint();
    const LinearSystem& system = *problem_.blurred;
    Vector fit = ofFit_;
    model_.stack[0].f->apply({0, fit.size()}, 1 / fitPenalty_, fit);
    const Vector gradient = shrunkGradient();
    Vector bounded = ofX_;
    if (problem_.isBounded) model_.g->apply({0, bounded.size()}, 1, bounded);
    const RowPart& differences = model_.stack[1];
    Iterate reached{Vector(model_.system->cols()), Vector(model_.system->rows()), Vector::Zero(model_.system->rows())};
    reached.y << fitPenalty_ * (ofFit_ - fit), gradientPenalty_ / differences.scale * (ofGradient_ - gradient);

    // The step is solved for the change of x, so the rows that wrap around ask for no change.
    const Vector pullOnData = onAllPixels(fitPenalty_ * (2 * fit - ofFit_ - misfit()));
    Vector pullOnX =
        differences.map->adjointProduct(gradientPenalty_ * (2 * gradient - ofGradient_ - differences.map->product(x_)));
    if (problem_.isBounded) pullOnX += boundPenalty_ * (2 * bounded - ofX_ - x_);
    parallelFor(sharp_.channels, 1, [&](Index channel, Index /*count*/) { step(pullOnData, pullOnX, channel); });

    const Vector jumps = differences.map->product(x_);
    const Vector misfitNow = misfit();
    ofFit_ += kRelaxation * (misfitNow - fit);
    ofGradient_ += kRelaxation * (jumps - gradient);
    if (problem_.isBounded) ofX_ += kRelaxation * (x_ - bounded);
    reached.x << x_, misfitNow / model_.slackUnit(), differences.scale / model_.slackUnit() * jumps;
    if (problem_.isBounded) model_.g->apply({0, system.cols()}, 1, reached.x.head(system.cols()));
    if (epoch % 50 != 0) reached.proposal = Iterate::Proposal::NotYet;
    return reached;
  }

  double sigma() const override { return kNaN; }
  void setSteps(const Steps& /*steps*/) override {}

 private:
  /// As a share of the loss's curvature.
  static constexpr double kFitPenalty = 0.12;
  /// The threshold on the length of a gradient, in mean differences of the starting image.
  static constexpr double kThresholdInContrasts = 5;
  static constexpr double kRelaxation = 1.7;

  static Matrix::MapType planeOf(Vector& samples, const Extent& extent, Index channel) {
    return {&samples[channel * extent.area()], extent.height, extent.width};
  }
  // The part of the grid that holds x, and the part that holds its blurred image.
  auto sharpPart(Vector& grid, Index channel) const {
    return planeOf(grid, period_, channel).topLeftCorner(sharp_.height, sharp_.width);
  }
  auto blurredPart(Vector& grid, Index channel) const {
    return planeOf(grid, period_, channel)
        .block(blur_.kernel.rows() - 1, blur_.kernel.cols() - 1, blur_.blurred.height, blur_.blurred.width);
  }
  Vector onAllPixels(Vector rows) const {
    return blur_.known != nullptr ? blur_.known->adjointProduct(rows) : std::move(rows);
  }

  void measureResponse() {
    Vector padded = Vector::Zero(period_.area());
    planeOf(padded, period_, 0).topLeftCorner(blur_.kernel.rows(), blur_.kernel.cols()) = blur_.kernel;
    response_.resize(fft_.spectrumSize());
    fft_.forward(padded, response_);
    const Index rows = period_.height / 2 + 1;
    const auto bend = [](Index k, Index length) {
      return 2 - 2 * std::cos(2 * std::numbers::pi * static_cast<double>(k) / static_cast<double>(length));
    };
    inverse_ = Vector::NullaryExpr(response_.size(), [&](Index at) {
      const double stiffness = fitPenalty_ * std::norm(response_[at]) + boundPenalty_ +
                               gradientPenalty_ * (bend(at % rows, period_.height) + bend(at / rows, period_.width));
      return 1 / (stiffness * static_cast<double>(period_.area()));
    });
  }

  Vector shrunkGradient() const {
    const auto parts = ofGradient_.reshaped(sharp_.size(), 2).array();
    const double threshold = problem_.lambda / gradientPenalty_;
    const Eigen::ArrayXd kept = 1 - threshold / (parts.col(0).square() + parts.col(1).square()).sqrt().max(threshold);
    return (Vector(ofGradient_.size()) << parts.col(0) * kept, parts.col(1) * kept).finished();
  }

  Vector misfit() const {
    return (blur_.known != nullptr ? blur_.known->product(image_) : image_) - problem_.blurred->b();
  }

  void step(const Vector& pullOnData, const Vector& pullOnX, Index channel) {
    std::array<ComplexVector, 2> spectra{ComplexVector(response_.size()), ComplexVector(response_.size())};
    parallelFor(2, 1, [&](Index k, Index /*count*/) {
      Vector grid = Vector::Zero(period_.area());
      if (k == 0) sharpPart(grid, 0) = Matrix::Map(&pullOnX[channel * sharp_.area()], sharp_.height, sharp_.width);
      if (k == 1)
        blurredPart(grid, 0) =
            Matrix::Map(&pullOnData[channel * blur_.blurred.area()], blur_.blurred.height, blur_.blurred.width);
      fft_.forward(grid, spectra[k]);
    });
    spectra[0] = (spectra[0].array() + response_.array().conjugate() * spectra[1].array()) * inverse_.array();
    spectra[1] = spectra[0].cwiseProduct(response_);
    parallelFor(2, 1, [&](Index k, Index /*count*/) {
      Vector grid(period_.area());
      fft_.backward(spectra[k], grid);
      if (k == 0) planeOf(x_, sharp_, channel) += sharpPart(grid, 0);
      if (k == 1) planeOf(image_, blur_.blurred, channel) += blurredPart(grid, 0);
    });
  }

  const Model& model_;
  const BlurWithVariation& problem_;
  const ImageBlur& blur_;
  Extent sharp_;
  Extent period_;
  Fft fft_;
  Vector x_;
  Vector image_;  ///< x blurred, at all pixels
  Vector ofX_;
  Vector ofFit_;
  Vector ofGradient_;
  ComplexVector response_;
  Vector inverse_;  ///< of the step's matrix, at each frequency
  double fitPenalty_ = 0;
  double gradientPenalty_ = 0;
  double boundPenalty_ = 0;
};

}  // namespace

std::unique_ptr<Algorithm> makeFourierAdmm(const Model& model, const SolverOptions& /*options*/,
                                           Progress& /*progress*/) {
  return std::make_unique<FourierAdmm>(model);
}

}  // namespace pdscope

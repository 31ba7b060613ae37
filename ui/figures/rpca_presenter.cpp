#include "core/linalg/singular.h"
#include "core/models/rpca/robust_pca.h"
#include "ui/figures/presenters.h"
#include "ui/plots/heat_map.h"

namespace pdscope {
namespace {
enum class Part { Data, LowRank, Sparse };

// `entries` holds M, or x.
Raster rasterOfPart(const std::shared_ptr<const RobustPca>& problem, const std::shared_ptr<const Vector>& entries,
                    Part part, Index frame, const ColorBar& bar) {
  const RpcaProblem& rpca = problem->rpca();
  const Frames shape = problem->frames().value_or(Frames{rpca.rows, rpca.cols});
  const Index origin = problem->entryOf(frame, 0, 0);
  const Index step = shape.axis == FrameAxis::First ? rpca.rows : 1;
  const double* values = entries->data() + (part == Part::Sparse ? rpca.size() : 0);
  const auto value = [=, kept = entries, observed = rpca.observed](int row, int column, int /*channel*/) {
    const Index entry = origin + (column * shape.height + row) * step;
    return part == Part::LowRank || (*observed)[entry] != 0 ? values[entry] : kNaN;
  };
  const std::array<const char*, 3> captions{"M", "L, low rank", "S, sparse"};
  // Video frames need no colour bar, which leaves them more room.
  return {captions[static_cast<int>(part)],
          heatMap(QSize(static_cast<int>(shape.width), static_cast<int>(shape.height)), bar, value), value, 1,
          problem->frames() ? std::nullopt : std::optional(bar)};
}

std::shared_ptr<const Vector> dataOf(const std::shared_ptr<const RobustPca>& problem) {
  return {problem, &problem->rpca().m()};
}

Plot splitBackdrop(const std::shared_ptr<const RobustPca>& problem) {
  const RpcaProblem& rpca = problem->rpca();
  const double low = rpca.m().minCoeff();
  const double high = rpca.m().maxCoeff();
  // Outliers can be a hundred times the rest, and on their scale the rest would be blank.
  const double reach = 6 * typicalSize(rpca.m(), kInfinity);
  const ColorBar bar = problem->frames() ? greyBar(low, high) : barFor(std::max(low, -reach), std::min(high, reach));
  Plot plot;
  plot.title = "Low rank and sparse";
  plot.rasters = {rasterOfPart(problem, dataOf(problem), Part::Data, 0, bar)};
  plot.rasters[0].bar = bar;
  plot.squarePixels = problem->frames().has_value();
  return plot;
}

Plot splitPlot(const std::shared_ptr<const RobustPca>& problem, Plot backdrop, const std::shared_ptr<const Vector>& x,
               Index frame) {
  Plot plot = std::move(backdrop);
  const bool isVideo = problem->frames().has_value();
  const ColorBar ofData = plot.rasters[0].bar.value_or(ColorBar());
  if (isVideo) {
    plot.title += QString(", frame %1").arg(frame + 1);
    plot.rasters = {rasterOfPart(problem, dataOf(problem), Part::Data, frame, ofData)};
  }
  if (!x) return plot;
  const Index size = problem->rpca().size();
  const auto fitted = [](const ConstView& values) { return barFor(values.minCoeff(), values.maxCoeff()); };
  const double contrast = (ofData.high - ofData.low) / 2;
  plot.rasters.push_back(rasterOfPart(problem, x, Part::LowRank, frame, isVideo ? ofData : fitted(x->head(size))));
  const double reach = isVideo ? contrast : maxAbs(x->tail(size));
  plot.rasters.push_back(rasterOfPart(problem, x, Part::Sparse, frame, barFor(-reach, reach)));
  return plot;
}

Plot spectrumPlot(const Samples& spectrum, const QColor& color) {
  Plot plot;
  plot.title = "Singular values of L";
  plot.x = {.label = "Index", .wholeNumbers = true};
  plot.y.logarithmic = true;
  plot.placeholder = spectrum ? "L is zero" : "No run yet";
  plot.series = {{{}, color, Series::Style::Dots, nullptr, spectrum}};
  return plot;
}

// M, L and S as heat maps or as one frame each, and the singular values of L.
class RpcaPresenter final : public Presenter {
 public:
  explicit RpcaPresenter(std::shared_ptr<const RobustPca> problem)
      : problem_(std::move(problem)), backdrop_(splitBackdrop(problem_)) {}

  Reconstruction picture(const IterateView* iterate, Index frame) const override {
    if (iterate == nullptr) return {splitPlot(problem_, backdrop_, nullptr, frame), {}, spectrumPlot(nullptr, {})};
    const double share = iterate->precomputed->back() / static_cast<double>(problem_->rpca().size());
    const Samples spectrum = samplesOf({iterate->precomputed->begin(), iterate->precomputed->end() - 1});
    return {splitPlot(problem_, backdrop_, iterate->x, frame),
            QString("Rank %1 · S is %2% non-zero").arg(spectrum->size()).arg(100 * share, 0, 'f', 1),
            spectrumPlot(spectrum, iterate->color)};
  }

  /// The singular values of L, and then the count of S's non-zeros.
  Samples precompute(const Vector& x, const ModelOptions& /*options*/) const override {
    Progress uninterrupted;
    const Vector values = singularValues(problem_->rpca().asMatrix(x.data()), uninterrupted);
    std::vector<double> all(values.begin(), values.end());
    all.push_back(static_cast<double>(problem_->rpca().countSparse(x)));
    return samplesOf(std::move(all));
  }

  bool hasImages() const override { return true; }
  Frames frames() const override { return {problem_->frameCount()}; }
  Formulas formulas() const override {
    return {"‖L − L*‖ / ‖L*‖", "√2 ‖L + S − M‖",     "max |L + S − M|",
            "‖L‖* + λ‖S‖₁",    "Subgradients apart", "Non-zeros of S"};
  }
  QStringList answerFilters() const override {
    return {"NumPy archive of L, S and Y (*.npz)", "MATLAB file of L, S and Y (*.mat)",
            "Folder of PNG frames of L and S (*.frames)", "CSV table of L (*.csv)", "NumPy array of L (*.npy)"};
  }

 private:
  std::shared_ptr<const RobustPca> problem_;
  Plot backdrop_;
};

}  // namespace

std::shared_ptr<const Presenter> makeRpcaPresenter(const Problem& problem) {
  return std::make_shared<RpcaPresenter>(std::static_pointer_cast<const RobustPca>(problem.arrays.formulation));
}

}  // namespace pdscope

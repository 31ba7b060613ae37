#include "core/models/transport/transport.h"
#include "ui/figures/presenters.h"
#include "ui/plots/heat_map.h"
#include "ui/text.h"

namespace pdscope {
namespace {

// The cost and the plan as heat maps, beside the masses that the plan moves.
class TransportPresenter final : public Presenter {
 public:
  explicit TransportPresenter(std::shared_ptr<const Transport> problem)
      : problem_(std::move(problem)),
        sources_(problem_->cost().rows()),
        targets_(problem_->cost().cols()),
        down_((sources_ - 1) / kMostCells + 1),
        across_((targets_ - 1) / kMostCells + 1) {
    const Matrix means = pooled(problem_->cost()).cwiseQuotient(pooled(Matrix::Ones(sources_, targets_)));
    cost_ = heatMapOf("Cost", means, means.minCoeff());
  }

  Reconstruction picture(const IterateView* iterate, Index /*frame*/) const override {
    Plot plot;
    plot.title = down_ * across_ > 1 ? QString("Sources by targets, %1×%2 to a cell").arg(down_).arg(across_)
                                     : "Sources by targets";
    plot.rasters = {cost_};
    plot.squarePixels = std::max(sources_, targets_) <= 2 * std::min(sources_, targets_);
    Plot aside;
    aside.title = "Marginals";
    aside.x = {.label = "Source or target", .wholeNumbers = true};
    aside.y.label = "Mass";
    const auto line = [&](const QString& name, const QColor& color, const ConstView& masses) {
      aside.series.push_back({name, color, Series::Style::Line, nullptr, samplesFrom(masses)});
    };
    line("Given", {}, problem_->marginals().head(sources_));
    line({}, {}, problem_->marginals().tail(targets_));
    if (iterate == nullptr) return {plot, {}, aside, 2};

    const Eigen::Map<const Vector> precomputed(iterate->precomputed->data(), std::ssize(*iterate->precomputed));
    line("Sent", iterate->color, precomputed.head(sources_));
    line("Received", kSpuriousColor, precomputed.segment(sources_, targets_));
    plot.rasters.push_back(heatMapOf("Plan",
                                     precomputed.tail(cost_.image.width() * cost_.image.height())
                                         .reshaped(cost_.image.height(), cost_.image.width()),
                                     0));
    return {plot, toQString(counted(static_cast<Index>(precomputed[sources_ + targets_]), "route")), aside, 2};
  }

  /// The plan's row sums, its column sums, its count of routes, and its cells.
  Samples precompute(const Vector& x, const ModelOptions& /*options*/) const override {
    const Eigen::Map<const Matrix> plan(x.data(), sources_, targets_);
    const Matrix cells = pooled(plan);
    Vector all(sources_ + targets_ + 1 + cells.size());
    all << plan.rowwise().sum(), plan.colwise().sum().transpose(), static_cast<double>(countNonzeros(x)),
        cells.reshaped();
    return samplesFrom(all);
  }

  bool hasImages() const override { return true; }
  Formulas formulas() const override {
    return {nullptr,       "‖Aᵀ(sums − marginals)‖",     "max |sums − marginals|",
            "Σ cost·plan", "Largest wrong reduced cost", "Routes in use"};
  }

 private:
  // An optimal plan is a thin curve, which would be invisible at a finer resolution.
  static constexpr Index kMostCells = 100;

  Matrix pooled(const Eigen::Ref<const Matrix>& values) const {
    Matrix sums = Matrix::Zero((sources_ - 1) / down_ + 1, (targets_ - 1) / across_ + 1);
    for (Index j = 0; j < targets_; ++j) {
      for (Index i = 0; i < sums.rows(); ++i)
        sums(i, j / across_) += values.col(j).segment(i * down_, std::min(down_, sources_ - i * down_)).sum();
    }
    return sums;
  }

  static Raster heatMapOf(const QString& caption, const Matrix& cells, double low) {
    const auto value = [kept = std::make_shared<const Matrix>(cells)](int row, int column, int /*channel*/) {
      return (*kept)(row, column);
    };
    const ColorBar bar = barFor(low, cells.maxCoeff() > low ? cells.maxCoeff() : low + 1);
    return {caption, heatMap(QSize(static_cast<int>(cells.cols()), static_cast<int>(cells.rows())), bar, value), value,
            1, bar};
  }

  std::shared_ptr<const Transport> problem_;
  Index sources_;
  Index targets_;
  Index down_;  ///< sources in a cell
  Index across_;
  Raster cost_;
};

}  // namespace

std::shared_ptr<const Presenter> makeTransportPresenter(const Problem& problem) {
  return std::make_shared<TransportPresenter>(std::static_pointer_cast<const Transport>(problem.arrays.formulation));
}

}  // namespace pdscope

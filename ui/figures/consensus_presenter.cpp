#include <numeric>

#include "core/models/consensus.h"
#include "ui/figures/presenters.h"
#include "ui/text.h"

namespace pdscope {
namespace {

// The graph at the nodes' own points, and again at their present values, where it shrinks as they agree.
class ConsensusPresenter final : public Presenter {
 public:
  explicit ConsensusPresenter(std::shared_ptr<const Consensus> problem)
      : problem_(std::move(problem)), backdrop_(emptyReconstruction()) {
    const Index axes = problem_->points().rows();
    backdrop_.title = axes > 2 ? QString("Nodes, in 2 of %1 dimensions").arg(axes) : "Nodes";
    backdrop_.x = {.label = axes > 1 ? "First coordinate" : "Node, counted from 0", .wholeNumbers = axes == 1};
    backdrop_.y.label = axes > 1 ? "Second coordinate" : "Value";
    addGraph(backdrop_, problem_->points(), {"Own points", {}, Series::Style::Specks, nullptr, nullptr});
  }

  Reconstruction picture(const IterateView* iterate, Index /*frame*/) const override {
    Plot plot = backdrop_;
    if (iterate == nullptr) return {plot};
    const Matrix values = iterate->x->reshaped(problem_->points().rows(), problem_->points().cols());
    addGraph(plot, values, {iterate->label, iterate->color, Series::Style::Specks, nullptr, nullptr, true});
    return {plot, "Nodes differ by up to " +
                      typesetNumber((values.rowwise().maxCoeff() - values.rowwise().minCoeff()).maxCoeff(), 2)};
  }

  bool hasImages() const override { return true; }
  Formulas formulas() const override {
    return {nullptr,        "‖Laplacian·%1‖",        "Largest gap on an edge",
            "Σ‖%1ᵢ − pᵢ‖₁", "Proximal step from %1", "Edges in dispute"};
  }
  QStringList answerFilters() const override { return {kCsvFilter, kNpyFilter, "MATLAB file (*.mat)"}; }

 private:
  void addGraph(Plot& plot, const Matrix& values, Series nodes) const {
    constexpr std::size_t kMostLinks = 2000;
    const auto placeOf = [&](Index node) {
      return values.rows() > 1 ? QPointF(values(0, node), values(1, node))
                               : QPointF(static_cast<double>(node), values(0, node));
    };
    std::vector<std::pair<double, double>> places;
    for (Index node = 0; node < values.cols(); ++node) {
      if (values.col(node).allFinite()) places.emplace_back(placeOf(node).x(), placeOf(node).y());
    }
    std::ranges::sort(places);
    std::vector<double> across;
    std::vector<double> up;
    for (const auto& [x, y] : places) {
      across.push_back(x);
      up.push_back(y);
    }
    nodes.x = samplesOf(std::move(across));
    nodes.y = samplesOf(std::move(up));
    const auto edges = std::span(problem_->edges());
    for (const auto& [from, to] : edges.first(std::min(edges.size(), kMostLinks)))
      nodes.links << QLineF(placeOf(from), placeOf(to));
    plot.series.push_back(std::move(nodes));
  }

  std::shared_ptr<const Consensus> problem_;
  Plot backdrop_;
};

}  // namespace

std::shared_ptr<const Presenter> makeConsensusPresenter(const Problem& problem) {
  return std::make_shared<ConsensusPresenter>(std::static_pointer_cast<const Consensus>(problem.arrays.formulation));
}

}  // namespace pdscope

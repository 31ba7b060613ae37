#include "core/algorithms/methods/rival.h"
#include "core/algorithms/primal_dual/block_order.h"

namespace pdscope {
namespace {

// Whether the rows of the data fit can be taken apart.
bool cutsIntoSets(const RowPart& part) { return part.map->canTranspose() && (!part.f || part.f->actsOnEntries()); }

Partition setsOfRows(Index rows, const SolverOptions& options) {
  return {rows, (rows + options.subsets - 1) / options.subsets};
}

// Algorithm 1 of Chambolle, Ehrhardt, Richtárik and Schönlieb, "Stochastic primal-dual hybrid gradient algorithm with
// arbitrary sampling and imaging applications". The rows of the data fit are cut into sets. A prior's rows are one set,
// which is drawn as often as makes it cost what the data does.
class Spdhg final : public Rival {
 public:
  Spdhg(const Model& model, const SolverOptions& options, Progress& progress)
      : Rival(model, options, progress), parts_(model.rowParts()), pull_(adjointAt(y_)), ahead_(pull_) {
    const double costOfFit = parts_[0].map->passCost();
    for (Index first = 0; const RowPart& part : parts_) {
      const Index rows = part.map->rows();
      if (first == 0 && cutsIntoSets(part)) {
        byRows_ = model.system->byRows(*part.map, progress).system;
        const Partition cut = setsOfRows(rows, options);
        const Vector& norms = byRows_->blockNorms(cut, progress).squared;
        for (Index j = 0; j < cut.count(); ++j)
          sets_.push_back({&part, cut.block(j), part.scale * std::sqrt(norms[j])});
      } else {
        const double most = byRows_ ? static_cast<double>(setsOfRows(parts_[0].map->rows(), options).count()) : 1;
        sets_.push_back({&part,
                         {first, rows},
                         part.scale * std::sqrt(squaredNorm(*part.map, part.map->all(), progress)),
                         static_cast<Index>(std::clamp(costOfFit / part.map->passCost(), 1.0, most))});
      }
      first += rows;
    }
    const double largest = std::ranges::max(sets_, {}, &RowSet::norm).norm;
    for (Index j = 0; RowSet & set : sets_) {
      // Rows of zeros bear any step.
      if (!(set.norm > 1e-20 * largest)) set.norm = largest > 0 ? largest : 1;
      draws_.insert(draws_.end(), set.draws, j++);
    }
    order_.emplace(options.order, std::ssize(draws_), options.seed);
  }

  Iterate advance(Index /*epoch*/, std::vector<Event>& /*events*/, Progress& progress) override {
    constexpr double kSafety = 0.99;
    // σⱼ = γ/‖Kⱼ‖ and τ = min πⱼ/(γ‖Kⱼ‖), so that τσⱼ‖Kⱼ‖² < πⱼ.
    const double gamma = sigma_ * std::sqrt(scale_.largestSquaredNorm);
    double tau = kInfinity;
    for (const RowSet& set : sets_) tau = std::min(tau, kSafety * chanceOf(set) / (gamma * set.norm));
    Vector change(v_.size());
    for (const Index draw : order_->nextEpoch()) {
      progress.checkpoint();
      v_ -= tau * ahead_;
      model_.g->apply(model_.head(), tau, v_);
      const RowSet& set = sets_[draws_[draw]];
      const double step = kSafety * gamma / set.norm;
      auto y = y_.segment(set.rows.first, set.rows.count);
      Vector next = y + step * (productOf(set) - model_.system->b().segment(set.rows.first, set.rows.count));
      proxOfConjugate(set.rows.first, step, next);
      adjointOf(set, next - y, change);
      y = next;
      pull_ += change;
      ahead_ = pull_ + (1 / chanceOf(set)) * change;
      arithmetic_ += 2 * set.part->map->passCost() * static_cast<double>(set.rows.count) /
                     static_cast<double>(set.part->map->rows());
    }
    return reached(misfitAt(v_));
  }

  double passes() const override {
    double ofAll = 0;
    for (const RowPart& part : parts_) ofAll += 2 * part.map->passCost();
    return arithmetic_ / ofAll;
  }

  static bool accepts(const Model& model) {
    return acceptsSaddleForm(model) && (model.stack.size() > 1 || cutsIntoSets(model.rowParts()[0]));
  }

  static StepScale scaleFor(const Model& model, const SolverOptions& options, Progress& progress) {
    const double norm = typicalNorm(model);
    StepScale scale = scaleOfRival(balancedDualStep(model, norm, 1, 1), norm * norm);
    if (const RowPart fit = model.rowParts()[0]; cutsIntoSets(fit)) {
      const auto& [byRows, seconds] = model.system->byRows(*fit.map, progress);
      scale.seconds = seconds + byRows->blockNorms(setsOfRows(fit.map->rows(), options), progress).seconds;
    }
    return scale;
  }

 private:
  struct RowSet {
    const RowPart* part;
    Columns rows;  ///< of K
    double norm;
    Index draws = 1;  ///< in an epoch
  };

  double chanceOf(const RowSet& set) const {
    return static_cast<double>(set.draws) / static_cast<double>(draws_.size());
  }
  bool isCut(const RowSet& set) const { return byRows_ && set.part == parts_.data(); }

  Vector productOf(const RowSet& set) const {
    Vector image(set.rows.count);
    isCut(set) ? byRows_->a().adjoint(set.rows, v_, image) : void(image = set.part->map->product(v_));
    return set.part->scale * image;
  }

  void adjointOf(const RowSet& set, const Vector& move, Vector& out) const {
    out.setZero();
    isCut(set) ? byRows_->a().addProduct(set.rows, set.part->scale * move, out)
               : set.part->map->adjoint(model_.head(), set.part->scale * move, out);
  }

  std::vector<RowPart> parts_;
  std::shared_ptr<const LinearSystem> byRows_;
  std::vector<RowSet> sets_;
  Indices draws_;  ///< each set's place, as often as it is drawn
  std::optional<BlockOrder> order_;
  Vector pull_;   ///< Kᵀy
  Vector ahead_;  ///< that, with the last change counted 1/π times more
  double arithmetic_ = 0;
};

constexpr AlgorithmEntry kSpdhg{
    "spdhg", "SPDHG",
    "rows that can be cut into sets: a stored A with a data fit that sums over its rows, or a blur or another "
    "transform beside a prior such as total variation. Denoising and filling in have only one set",
    Spdhg::accepts, Rival::make<Spdhg>};

}  // namespace

MethodEntry spdhgMethod() {
  return {.name = "spdhg",
          .label = "SPDHG",
          .summary = "Stochastic PDA: all of x moves, and then the multipliers of one set of rows.",
          .blocks = MethodEntry::Blocks::Whole,
          .algorithm = &kSpdhg,
          .title = "SPDHG, by Chambolle, Ehrhardt, Richtárik and Schönlieb",
          .introduction =
              "A is cut into sets of rows. Each step draws a set j, with the probability πⱼ. Block is this method with "
              "the roles of x and y swapped.",
          .update = {{"x^{+} = prox_{τ g}(x − τ z)", "all of x moves"},
                     {"y_{j}^{+} = y_{j} + σ_{j}(A_{j} x^{+} − b_{j})", "only this set's multipliers move"},
                     {"z = A^{⊤} y^{+} + A_{j}^{⊤}(y_{j}^{+} − y_{j})/π_{j}", "Aᵀy, looking ahead"}},
          .step = "the dual step that all rows together would take. Each set's σⱼ, and τ, follow from it",
          .scale = Spdhg::scaleFor,
          .drawsRows = true,
          .takesSubsets = true};
}

}  // namespace pdscope

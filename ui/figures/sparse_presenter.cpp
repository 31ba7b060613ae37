#include "ui/figures/presenters.h"
#include "ui/text.h"

namespace pdscope {
namespace {
// Some entries of a vector, so that drawing them costs nothing for its zeros.
class Entries {
 public:
  void add(Index entry, double value) {
    places_.push_back(static_cast<double>(entry + 1));
    values_.push_back(value);
  }
  Index count() const { return std::ssize(places_); }

  /// Zeros at both ends make the axis span the whole vector.
  Series series(const QString& name, const QColor& color, Series::Style style, Index size) && {
    if (places_.empty() || places_.front() > 1) {
      places_.insert(places_.begin(), 1);
      values_.insert(values_.begin(), 0);
    }
    if (places_.back() < static_cast<double>(size)) add(size - 1, 0);
    return {name, color, style, samplesOf(std::move(places_)), samplesOf(std::move(values_))};
  }

 private:
  std::vector<double> places_;
  std::vector<double> values_;
};

class SparsePresenter final : public Presenter {
 public:
  explicit SparsePresenter(const Problem& problem)
      : problem_(problem),
        length_(problem.cols() / problem.rhsCount / problem.unit),
        smooth_(problem.arrays.smoothSignal && length_ == problem.cols()) {
    if (!problem.truth) return;
    const auto all = Snapshot::of(0, *problem.truth);
    for (Index side = 0; side < problem.rhsCount; ++side) {
      truths_.push_back(sideOf(*all, side));
      trueSignals_.push_back(smooth_ ? digest(*problem.truth) : samplesFrom(truths_.back().dense(length_)));
    }
  }

  Reconstruction picture(const Moment* moment, Index side) const override {
    using Style = Series::Style;
    Plot plot = emptyReconstruction();
    if (problem_.rhsCount > 1) plot.title += QString(", side %1").arg(side + 1);
    if (problem_.isComplex()) plot.y.label = "|x|";
    for (const std::string& name : problem_.arrays.a.columnNames) plot.x.names << toQString(name);
    if (!plot.x.names.isEmpty()) plot.x.label = "Column";
    if (smooth_) {
      plot.x.label = "Sample";
      plot.y.label = "w = Φx";
    }
    const bool hasTruth = !truths_.empty();
    if (hasTruth)
      plot.series.push_back({"Truth", {}, smooth_ ? Style::Line : Style::Rings, nullptr, trueSignals_[side]});
    if (moment == nullptr) return {plot};

    plot.growing = !hasTruth && moment->growing;  // a truth holds the axes still by itself
    auto [found, missed, spurious] = sortedByTruth(sideOf(*moment->nonzeros, side), side);
    const auto count = [](const Entries& entries, const char* what) {
      return toQString(withThousands(entries.count())) + what;
    };
    const QString tally = hasTruth
                              ? count(found, " found · ") + count(missed, " missed · ") + count(spurious, " spurious")
                              : count(found, " non-zero");
    if (smooth_) {
      plot.series.push_back({moment->label, moment->color, Style::Line, nullptr, moment->digest});
      return {plot, tally};
    }
    plot.series.push_back(std::move(found).series(moment->label, moment->color, Style::Stems, length_));
    if (spurious.count() > 0)
      plot.series.push_back(std::move(spurious).series("Spurious", kSpuriousColor, Style::Crosses, length_));
    if (missed.count() > 0)
      plot.series.push_back(std::move(missed).series("Missed", kAlarmColor, Style::Rings, length_));
    return {plot, tally};
  }

  Samples digest(const Vector& x) const override { return smooth_ ? samplesFrom(problem_.signalOf(x)) : nullptr; }
  bool drawsNonzeros() const override { return true; }
  Frames frames() const override { return {problem_.rhsCount, "Side"}; }

 private:
  struct Sorted {
    Entries found;  ///< without a truth, every non-zero
    Entries missed;
    Entries spurious;
  };

  // One column of x, with the modulus of each complex entry.
  Snapshot sideOf(const Snapshot& all, Index side) const {
    if (length_ == problem_.cols()) return all;
    Snapshot column;
    for (std::size_t i = 0; i < all.entries.size(); ++i) {
      const Index place = all.entries[i] / problem_.unit;
      if (place % problem_.rhsCount != side) continue;
      if (column.entries.empty() || column.entries.back() != place / problem_.rhsCount) {
        column.entries.push_back(place / problem_.rhsCount);
        column.values.push_back(0);
      }
      column.values.back() = problem_.isComplex() ? std::hypot(column.values.back(), all.values[i]) : all.values[i];
    }
    return column;
  }

  Sorted sortedByTruth(const Snapshot& x, Index side) const {
    const auto holds = [](const Snapshot& vector, Index entry) {
      return std::ranges::binary_search(vector.entries, entry);
    };
    Sorted sorted;
    for (std::size_t i = 0; i < x.entries.size(); ++i) {
      (truths_.empty() || holds(truths_[side], x.entries[i]) ? sorted.found : sorted.spurious)
          .add(x.entries[i], x.values[i]);
    }
    for (std::size_t i = 0; !truths_.empty() && i < truths_[side].entries.size(); ++i) {
      if (!holds(x, truths_[side].entries[i])) sorted.missed.add(truths_[side].entries[i], truths_[side].values[i]);
    }
    return sorted;
  }

  Problem problem_;
  Index length_;  ///< of one side's x
  bool smooth_;
  std::vector<Snapshot> truths_;  ///< one a side
  std::vector<Samples> trueSignals_;
};

}  // namespace

std::shared_ptr<const Presenter> makeSparsePresenter(const Problem& problem) {
  return std::make_shared<SparsePresenter>(problem);
}

}  // namespace pdscope

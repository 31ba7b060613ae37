#include "core/linalg/dct.h"
#include "core/models/models.h"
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
  Series series(const QString& name, const QColor& color, Series::Style style, Index size, const char* explanation) && {
    if (places_.empty() || places_.front() > 1) {
      places_.insert(places_.begin(), 1);
      values_.insert(values_.begin(), 0);
    }
    if (places_.back() < static_cast<double>(size)) add(size - 1, 0);
    return {name, color, style, samplesOf(std::move(places_)), samplesOf(std::move(values_)), false, {}, explanation};
  }

 private:
  std::vector<double> places_;
  std::vector<double> values_;
};

class SparsePresenter final : public Presenter {
 public:
  explicit SparsePresenter(const Problem& problem)
      : problem_(problem),
        length_(problem.cols() / problem.domain.rhsCount / problem.domain.unit),
        smooth_(problem.arrays.smoothSignal && length_ == problem.cols()) {
    const bool isDct = std::holds_alternative<DctRows>(problem.arrays.a.content) && length_ == problem.cols();
    if (smooth_ || isDct) dct_ = std::make_unique<Dct>(length_);
    if (problem.truth) {
      const auto all = Snapshot::of(0, *problem.truth);
      for (Index rhs = 0; rhs < problem.domain.rhsCount; ++rhs) {
        truths_.push_back(columnOf(*all, rhs));
        trueSignals_.push_back(samplesFrom(truths_.back().dense(length_)));
      }
      if (dct_) trueWaveform_ = waveformOf(*problem.truth);
    }
    if (smooth_) views_.push_back(Shown::Waveform);
    if (hasNarrowSupport()) views_.push_back(Shown::Support);
    views_.push_back(Shown::AllOfX);
    if (dct_ && !smooth_) views_.push_back(Shown::Waveform);
  }

  QStringList viewNames() const override {
    QStringList names;
    for (const Shown view : views_)
      names << (view == Shown::Support ? "True support" : view == Shown::AllOfX ? "All of x" : "Waveform Φx");
    return names;
  }

  Reconstruction picture(const IterateView* iterate, Index rhs) const override { return pictureAs(0, iterate, rhs); }

  Reconstruction pictureAs(Index view, const IterateView* iterate, Index rhs) const override {
    using Style = Series::Style;
    const Shown shown = views_[view < std::ssize(views_) ? view : 0];
    const bool waveform = shown == Shown::Waveform;
    Plot plot = emptyReconstruction();
    if (problem_.domain.rhsCount > 1) plot.title += QString(", right-hand side %1").arg(rhs + 1);
    if (shown == Shown::Support) fitToSupport(plot);
    if (problem_.isComplex()) plot.y.label = "|x|";
    for (const std::string& name : problem_.arrays.a.columnNames) plot.x.names << toQString(name);
    if (!plot.x.names.isEmpty()) plot.x.label = "Column";
    if (waveform) {
      plot.x.label = "Sample";
      plot.y.label = "w = Φx";
    }
    const bool hasTruth = !truths_.empty();
    const bool isSparse = isSparseInX(iterate != nullptr ? iterate->settings->model : ModelOptions());
    if (hasTruth)
      plot.series.push_back({"Truth",
                             {},
                             waveform || !isSparse ? Style::Line : Style::Rings,
                             nullptr,
                             waveform ? trueWaveform_ : trueSignals_[rhs]});
    if (hasTruth) plot.series.back().explanation = "The signal that b was made from. The solver does not see it.";
    if (iterate == nullptr) return {plot};

    plot.growing = !hasTruth && iterate->growing;  // the true signal already fixes the axes
    if (!isSparse) {
      const Vector x = columnOf(*Snapshot::of(0, viewOf(iterate->precomputed)), rhs).dense(length_);
      plot.series.push_back(
          {iterate->label, iterate->color, Style::Line, nullptr, waveform ? waveformOf(x) : samplesFrom(x), true});
      return {plot};
    }
    auto [found, missed, spurious] = sortedByTruth(columnOf(*iterate->nonzeros, rhs), rhs);
    const auto count = [](const Entries& entries, const char* what) {
      return toQString(withThousands(entries.count())) + what;
    };
    const QString tally = hasTruth
                              ? count(found, " found · ") + count(missed, " missed · ") + count(spurious, " spurious")
                              : count(found, " non-zero");
    if (waveform) {
      plot.series.push_back({iterate->label, iterate->color, Style::Line, nullptr,
                             smooth_ ? iterate->precomputed : waveformOf(*iterate->x)});
      return {plot, tally};
    }
    plot.series.push_back(std::move(found).series(iterate->label, iterate->color, Style::Stems, length_,
                                                  "The non-zero entries of the selected run's x."));
    if (spurious.count() > 0)
      plot.series.push_back(std::move(spurious).series("Spurious", kSpuriousColor, Style::Crosses, length_,
                                                       "Not zero in x, but zero in the truth."));
    if (missed.count() > 0)
      plot.series.push_back(std::move(missed).series("Missed", kAlarmColor, Style::Rings, length_,
                                                     "Not zero in the truth, but still zero in x."));
    return {plot, tally};
  }

  Samples precompute(const Vector& x, const ModelOptions& options) const override {
    if (!isSparseInX(options)) return samplesFrom(unknownsOf(problem_, options, x));
    return smooth_ ? waveformOf(x) : nullptr;
  }
  bool drawsNonzeros() const override { return true; }
  Frames frames() const override { return {problem_.domain.rhsCount, "Right-hand side"}; }

 private:
  enum class Shown { Support, AllOfX, Waveform };

  bool isSparseInX(const ModelOptions& options) const { return capabilitiesOf(problem_, options).sparseInX; }

  Samples waveformOf(Vector x) const {
    dct_->apply(x);
    return samplesFrom(x);
  }

  // As in the paper's DCT problems, whose non-zeros all lie among the first 100 entries.
  bool hasNarrowSupport() const {
    constexpr Index kShortVector = 200;
    if (truths_.size() != 1 || truths_[0].entries.size() < 2 || length_ <= kShortVector) return false;
    return 4 * (truths_[0].entries.back() - truths_[0].entries.front()) < length_;
  }

  void fitToSupport(Plot& plot) const {
    const Indices& support = truths_[0].entries;
    const Index margin = 1 + (support.back() - support.front()) / 10;
    const Index first = std::max<Index>(support.front() + 1 - margin, 1);
    const Index last = std::min(support.back() + 1 + margin, length_);
    plot.xRange = {static_cast<double>(first - 1), static_cast<double>(last + 1)};
    plot.title +=
        toQString(", entries " + withThousands(first) + "–" + withThousands(last) + " of " + withThousands(length_));
  }

  struct Sorted {
    Entries found;  ///< without a truth, every non-zero
    Entries missed;
    Entries spurious;
  };

  // One column of x, with the modulus of each complex entry.
  Snapshot columnOf(const Snapshot& all, Index rhs) const {
    if (length_ == problem_.cols()) return all;
    Snapshot column;
    for (std::size_t i = 0; i < all.entries.size(); ++i) {
      const Index place = all.entries[i] / problem_.domain.unit;
      if (place % problem_.domain.rhsCount != rhs) continue;
      if (column.entries.empty() || column.entries.back() != place / problem_.domain.rhsCount) {
        column.entries.push_back(place / problem_.domain.rhsCount);
        column.values.push_back(0);
      }
      column.values.back() = problem_.isComplex() ? std::hypot(column.values.back(), all.values[i]) : all.values[i];
    }
    return column;
  }

  Sorted sortedByTruth(const Snapshot& x, Index rhs) const {
    const auto holds = [](const Snapshot& vector, Index entry) {
      return std::ranges::binary_search(vector.entries, entry);
    };
    Sorted sorted;
    for (std::size_t i = 0; i < x.entries.size(); ++i) {
      (truths_.empty() || holds(truths_[rhs], x.entries[i]) ? sorted.found : sorted.spurious)
          .add(x.entries[i], x.values[i]);
    }
    for (std::size_t i = 0; !truths_.empty() && i < truths_[rhs].entries.size(); ++i) {
      if (!holds(x, truths_[rhs].entries[i])) sorted.missed.add(truths_[rhs].entries[i], truths_[rhs].values[i]);
    }
    return sorted;
  }

  Problem problem_;
  Index length_;  ///< of the x of one right-hand side
  bool smooth_;
  std::vector<Snapshot> truths_;  ///< one for each right-hand side
  std::vector<Samples> trueSignals_;
  std::unique_ptr<const Dct> dct_;  ///< where Φx has a meaning
  Samples trueWaveform_;
  std::vector<Shown> views_;
};

}  // namespace

std::shared_ptr<const Presenter> makeSparsePresenter(const Problem& problem) {
  return std::make_shared<SparsePresenter>(problem);
}

}  // namespace pdscope

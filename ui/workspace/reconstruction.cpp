#include "ui/workspace/reconstruction.h"

#include "ui/workspace/signal_plot.h"
#include "ui/workspace/split_plot.h"
#include "ui/workspace/text.h"

namespace pdscope {
namespace {

// No run has these, and the shapes differ too, for readers who cannot tell colours apart.
constexpr QRgb kMissedColor = 0xe5383b;
constexpr QRgb kSpuriousColor = 0xa8825a;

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

struct Sorted {
  Entries found;  ///< without a truth, every non-zero
  Entries missed;
  Entries spurious;
};

Sorted sortedByTruth(const Subject& subject, const Snapshot& snapshot) {
  const Vector* truth = subject.problem.truth.get();
  Sorted sorted;
  for (std::size_t i = 0; i < snapshot.entries.size(); ++i) {
    const Index entry = snapshot.entries[i];
    (truth == nullptr || (*truth)[entry] != 0 ? sorted.found : sorted.spurious).add(entry, snapshot.values[i]);
  }
  if (truth == nullptr) return sorted;
  for (const Index entry : subject.trueSupport) {
    if (!std::ranges::binary_search(snapshot.entries, entry)) sorted.missed.add(entry, (*truth)[entry]);
  }
  return sorted;
}

Samples waveformAt(const Subject& subject, const Run& run, const Snapshot& snapshot) {
  if (&snapshot == run.state.newest.get()) return run.state.waveform;
  return signalSamples(subject.problem, snapshot.dense(subject.problem.cols()));
}

Reconstruction ofSampledSignal(const Subject& subject, const Run* run, const QString& label, const Snapshot* snapshot) {
  Reconstruction picture{subject.backdrop, {}};
  if (run == nullptr || snapshot == nullptr) return picture;
  const QString fidelity = addRecoveredSignal(picture.plot, *subject.problem.arrays.sampling,
                                              waveformAt(subject, *run, *snapshot), run->settings.solver.earlyStop,
                                              {label, run->look.color, Series::Style::Line, nullptr, nullptr});
  picture.tally = (fidelity.isEmpty() ? "" : fidelity + " · ") +
                  toQString(withThousands(std::ssize(snapshot->entries))) + " non-zero";
  if (!fidelity.isEmpty()) picture.plot.title += ", " + fidelity;
  return picture;
}

Reconstruction ofSplit(const Subject& subject, const Run* run, const Snapshot* snapshot, Index frame) {
  const auto problem = std::dynamic_pointer_cast<const RobustPca>(subject.problem.arrays.formulation);
  frame = std::max<Index>(std::min(frame, problem->frameCount() - 1), 0);
  if (run == nullptr || snapshot == nullptr)
    return {splitPlot(problem, subject.backdrop, nullptr, frame), {}, spectrumPlot(nullptr, {})};
  const RunState& state = run->state;
  const bool isNewest = snapshot == state.newest.get();
  const auto x = isNewest ? std::shared_ptr<const Vector>(state.result, &state.result->x)
                          : std::make_shared<const Vector>(snapshot->dense(subject.problem.cols()));
  const Samples spectrum = isNewest ? state.spectrum : spectrumOf(*problem, *x);
  const auto size = static_cast<double>(problem->split().size());
  const double nonzeros =
      isNewest ? state.report.measures.nonzeros : static_cast<double>(problem->split().countSparse(*x));
  return {splitPlot(problem, subject.backdrop, x, frame),
          QString("Rank %1 · S is %2% non-zero").arg(spectrum->size()).arg(100 * nonzeros / size, 0, 'f', 1),
          spectrumPlot(spectrum, run->look.color)};
}

Reconstruction ofSparseVector(const Subject* subject, const Run* run, const QString& label, const Snapshot* snapshot) {
  using Style = Series::Style;
  const bool smooth = subject != nullptr && subject->problem.arrays.smoothSignal;
  Plot plot;
  plot.title = "Reconstruction";
  plot.x = {.label = smooth ? "Sample" : "Entry", .wholeNumbers = true};
  plot.y = {.label = smooth ? "w = Φx" : "x"};
  plot.placeholder = "No run yet";
  if (subject == nullptr) return {plot, {}};
  for (const std::string& name : subject->problem.arrays.a.columnNames) plot.x.names << toQString(name);
  if (!plot.x.names.isEmpty()) plot.x.label = "Column";
  const bool hasTruth = subject->trueSignal != nullptr;
  if (hasTruth) plot.series.push_back({"Truth", {}, smooth ? Style::Line : Style::Rings, nullptr, subject->trueSignal});
  if (run == nullptr || snapshot == nullptr) return {plot, {}};

  const bool isNewest = snapshot == run->state.newest.get();
  plot.growing = !hasTruth && (run->going() || !isNewest);  // a truth holds the axes still by itself
  auto [found, missed, spurious] = sortedByTruth(*subject, *snapshot);
  const auto counted = [](const Entries& entries, const char* what) {
    return toQString(withThousands(entries.count())) + what;
  };
  const QString tally =
      hasTruth ? counted(found, " found · ") + counted(missed, " missed · ") + counted(spurious, " spurious")
               : counted(found, " non-zero");
  const Index size = subject->problem.cols();
  if (smooth) {
    plot.series.push_back({label, run->look.color, Style::Line, nullptr, waveformAt(*subject, *run, *snapshot)});
    return {plot, tally};
  }
  plot.series.push_back(std::move(found).series(label, run->look.color, Style::Stems, size));
  if (spurious.count() > 0)
    plot.series.push_back(std::move(spurious).series("Spurious", kSpuriousColor, Style::Crosses, size));
  if (missed.count() > 0) plot.series.push_back(std::move(missed).series("Missed", kMissedColor, Style::Rings, size));
  return {plot, tally};
}

}  // namespace

std::shared_ptr<const Snapshot> snapshotAt(const RunState& state, std::optional<Index> epoch) {
  if (!epoch || *epoch >= state.report.epochs || state.replay.frames().empty()) return state.newest;
  return state.replay.frames()[std::max<Index>(state.replay.countUpTo(*epoch) - 1, 0)];
}

Reconstruction reconstructionOf(const Subject* subject, const Run* run, const QString& label, const Snapshot* snapshot,
                                Index frame) {
  const bool splits = subject != nullptr && subject->robustPca() != nullptr;
  const bool sampled = subject != nullptr && subject->problem.arrays.sampling;
  Reconstruction picture = splits    ? ofSplit(*subject, run, snapshot, frame)
                           : sampled ? ofSampledSignal(*subject, run, label, snapshot)
                                     : ofSparseVector(subject, run, label, snapshot);
  if (run != nullptr && snapshot != nullptr && snapshot != run->state.newest.get())
    picture.plot.title += QString(" at epoch %1").arg(snapshot->epoch);
  return picture;
}

}  // namespace pdscope

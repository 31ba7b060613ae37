#include "ui/session/run.h"

namespace pdscope {
namespace {

double placeOfRecord(const Record& record, Abscissa abscissa) {
  if (abscissa == Abscissa::Svds) return record.svds;
  if (abscissa == Abscissa::Passes) return record.passes;
  return abscissa == Abscissa::Seconds ? record.seconds : static_cast<double>(record.epoch);
}

}  // namespace

template <class Value>
Samples History::column(int key, Value value) const {
  Samples& samples = columns_[key];
  if (!samples) {
    std::vector<double> values(records_.size() - (refit() != nullptr ? 1 : 0));
    std::ranges::transform(std::span(records_).first(values.size()), values.begin(), value);
    samples = samplesOf(std::move(values));
  }
  return samples;
}

Samples History::places(Abscissa abscissa) const {
  return column(-1 - static_cast<int>(abscissa), [&](const Record& record) { return placeOfRecord(record, abscissa); });
}

Samples History::values(const Curve& curve) const {
  if (curve.reading == Reading::Sigma)
    return column(2 * kNames<Quantity>.size(), [](const Record& record) { return record.sigma; });
  return column(2 * static_cast<int>(curve.quantity) + (curve.ofAverage ? 1 : 0),
                [&](const Record& record) { return (curve.ofAverage ? record.average : record.x)[curve.quantity]; });
}

double History::placeOf(Index epoch, Abscissa abscissa) const {
  if (abscissa == Abscissa::Epochs) return static_cast<double>(epoch);
  const auto after = std::ranges::lower_bound(records_, epoch, {}, &Record::epoch);
  if (after == records_.end()) return placeOfRecord(records_.back(), abscissa);
  if (after == records_.begin()) return placeOfRecord(*after, abscissa);
  const Record& before = *std::prev(after);
  const double part = static_cast<double>(epoch - before.epoch) / static_cast<double>(after->epoch - before.epoch);
  return std::lerp(placeOfRecord(before, abscissa), placeOfRecord(*after, abscissa), part);
}

RunState RunState::of(const LoadedProblem& loaded, const ModelOptions& options, std::vector<Record> records,
                      Result result, Replay replay) {
  RunState state{.history = History(std::move(records), result.report.endsInRefit()),
                 .report = result.report,
                 .replay = std::move(replay)};
  // Any other picture is drawn from the result itself, and a list of its non-zeros could be larger than x.
  state.newest =
      Snapshot::of(result.report.epochs, result.x.head(loaded.presenter->drawsNonzeros() ? result.x.size() : 0));
  state.precomputed = loaded.presenter->precompute(result.x, options);
  state.result = std::make_shared<const Result>(std::move(result));
  return state;
}

RunState RunState::of(Overlay overlay) {
  RunState state{.hasEpochs = overlay.hasEpochs};
  state.report.status = Status::Cancelled;
  state.report.passes = state.report.seconds = kNaN;
  if (!overlay.records.empty()) {
    const Record& last = overlay.records.back();
    state.report.epochs = last.epoch;
    state.report.passes = last.passes;
    state.report.seconds = last.seconds;
    state.report.sigma = last.sigma;
    state.report.measures = last.x;
    // The table shows it as a count.
    if (!(std::abs(last.x.nonzeros) < 1e15)) state.report.measures.nonzeros = kNaN;
  }
  state.history = History(std::move(overlay.records), false);
  return state;
}

bool haveLikeEpochs(std::span<const Run> runs) {
  const bool isAlone = std::ranges::count_if(runs, [](const Run& run) { return run.look.visible; }) == 1;
  return std::ranges::all_of(runs, [isAlone](const Run& run) {
    const Report& report = run.state.report;
    return !run.look.visible || (run.state.hasEpochs && (isAlone || epochsArePasses(report.epochs, report.passes)));
  });
}

}  // namespace pdscope

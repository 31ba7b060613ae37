#include "ui/session/run.h"

#include "core/algorithms/methods/method.h"
#include "ui/text.h"

namespace pdscope {
namespace {

double placeOfRecord(const Record& record, Abscissa abscissa) {
  if (abscissa == Abscissa::Svds) return record.svds;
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

QString Run::labelAmong(std::span<const Run> runs) const {
  const QString label = descriptionAmong(runs);
  const auto namesakes = std::ranges::count_if(runs, [&](const Run& other) {
    const bool mayBeAlike =
        !look.name.isEmpty() || !other.look.name.isEmpty() || other.settings.solver.method == settings.solver.method;
    return other.id < id && mayBeAlike && other.descriptionAmong(runs) == label;
  });
  return namesakes == 0 ? label : QString("%1 (%2)").arg(label).arg(namesakes + 1);
}

QString Run::descriptionAmong(std::span<const Run> runs) const {
  if (!look.name.isEmpty()) return look.name;
  const auto isNamesake = [this](const Run& other) {
    return other.id != id && other.look.name.isEmpty() && other.settings.solver.method == settings.solver.method &&
           other.settings.model == settings.model &&
           other.settings.solver.blocksPerStep == settings.solver.blocksPerStep &&
           other.settings.solver.accelerate == settings.solver.accelerate &&
           other.settings.solver.neverRestarts == settings.solver.neverRestarts;
  };
  QString label = toQString(labelOf(settings.solver.method));
  if (settings.model.svd == SvdKind::Randomized) label += "-r";  // as in the paper
  const auto differs = [&](auto part) {
    return std::ranges::any_of(
        runs, [&](const Run& other) { return !other.state.report.model.empty() && part(other) != part(*this); });
  };
  if (const auto kind = fromName<ModelKind>(state.report.model);
      kind && differs([](const Run& run) { return run.state.report.model; }))
    label.prepend((settings.solver.earlyStop ? "Early stop" : toQString(labelOf(*kind))) + ", ");
  if (settings.model.prior && differs([](const Run& run) { return run.settings.model.prior; }))
    label += ", " + toQString(*settings.model.prior);
  if (settings.model.lambda && differs([](const Run& run) { return run.settings.model.lambda; }))
    label += ", λ " + numberText(*settings.model.lambda);
  if (settings.model.delta && differs([](const Run& run) { return run.settings.model.delta; }))
    label += ", δ " + numberText(*settings.model.delta);
  if (differs([](const Run& run) { return run.settings.model.ofLosses; })) {
    for (const auto& [key, value] : settings.model.ofLosses) label += ", " + toQString(key) + ' ' + numberText(value);
  }
  if (settings.model.alpha && differs([](const Run& run) { return run.settings.model.alpha; }))
    label += ", α " + numberText(*settings.model.alpha);
  if (differs([](const Run& run) { return run.settings.model.l1Ratio; }))
    label += ", ρ " + numberText(settings.model.l1Ratio);
  if (settings.model.l2 > 0 && differs([](const Run& run) { return run.settings.model.l2; }))
    label += ", μ " + numberText(settings.model.l2);
  if (differs([](const Run& run) { return run.settings.model.joint; }))
    label += settings.model.joint ? ", shared" : ", apart";
  if (settings.model.nonnegative && differs([](const Run& run) { return run.settings.model.nonnegative; }))
    label += ", x ≥ 0";
  if (settings.solver.blocksPerStep > 1 && methodEntry(settings.solver.method).movesBlocks()) {
    // Among runs of one method, its name would only push the count out of sight.
    const bool isPlain = label == toQString(labelOf(settings.solver.method)) && runs.size() > 1 &&
                         std::ranges::all_of(runs, [this](const Run& run) {
                           return run.settings.solver.method == settings.solver.method;
                         });
    label = (isPlain ? QString() : label + ", ") + QString("%1 at once").arg(settings.solver.blocksPerStep);
  }
  if (settings.solver.accelerate && settings.solver.method != Method::Auto)
    label += settings.solver.neverRestarts ? ", varying" : ", restarted";
  if (settings.solver.method != Method::Auto && !std::isnan(state.report.sigma) &&
      std::ranges::any_of(runs, isNamesake))
    label += ", σ " + numberText(state.report.sigma, 2);
  return label;
}

}  // namespace pdscope

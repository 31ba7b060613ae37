// How a run is named: by its method, and by whatever differs from the other runs.

#include "core/algorithms/methods/method.h"
#include "ui/session/run.h"
#include "ui/text.h"

namespace pdscope {
namespace {

// The options that can tell runs of one method apart, in words. The text is empty for an option that is off, or that
// does not act.
QStringList optionsInWords(const SolverOptions& options) {
  const MethodEntry& method = methodEntry(options.method);
  const bool hasOrder = method.movesBlocks() || method.drawsRows;
  const auto when = [](bool acts, const QString& text) { return acts ? text : QString(); };
  return {
      when(hasOrder, toQString(labelOf(options.order)).toLower() + (options.order == Order::Shuffle ? "" : " order")),
      when(method.blocks == MethodEntry::Blocks::OfWidth, QString("width %1").arg(options.blockWidth)),
      when(method.takesSubsets, QString("%1 sets").arg(options.subsets)),
      when(hasOrder && options.order != Order::Cyclic, QString("seed %1").arg(options.seed)),
      when(options.method == Method::Auto, toQString(options.algorithm.value_or(""))),
      when(method.isPapers() && options.steps.adapt, "adapting"),
      when(method.isPapers(), options.steps.tau ? "τ " + typesetNumber(*options.steps.tau, 2)
                                                : "factor " + typesetNumber(options.steps.factor)),
      options.paperStop ? "paper's rule" : "tolerance " + typesetNumber(options.tolerance),
      when(options.earlyStop, "early stop"),
      when(options.prove, "proved")};
}

}  // namespace

QString Run::labelAmong(std::span<const Run> runs) const {
  const QString label = descriptionAmong(runs);
  const auto namesakes = std::ranges::count_if(runs, [&](const Run& other) {
    const bool mayBeAlike = !look.name.isEmpty() || !other.look.name.isEmpty() || isOverlay() || other.isOverlay() ||
                            other.settings.solver.method == settings.solver.method;
    return other.id < id && mayBeAlike && other.descriptionAmong(runs) == label;
  });
  return namesakes == 0 ? label : QString("%1 (%2)").arg(label).arg(namesakes + 1);
}

QString Run::descriptionAmong(std::span<const Run> runs) const {
  if (!look.name.isEmpty()) return look.name;
  if (isOverlay()) return textOfPath(overlay.stem());
  const auto isNamesake = [this](const Run& other) {
    return other.id != id && other.look.name.isEmpty() && !other.isOverlay() &&
           other.settings.solver.method == settings.solver.method && other.settings.model == settings.model &&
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
    label += ", λ " + typesetNumber(*settings.model.lambda);
  if (settings.model.delta && differs([](const Run& run) { return run.settings.model.delta; }))
    label += ", δ " + typesetNumber(*settings.model.delta);
  if (differs([](const Run& run) { return run.settings.model.ofLosses; })) {
    for (const auto& [key, value] : settings.model.ofLosses)
      label += ", " + toQString(key) + ' ' + typesetNumber(value);
  }
  if (settings.model.alpha && differs([](const Run& run) { return run.settings.model.alpha; }))
    label += ", α " + typesetNumber(*settings.model.alpha);
  if (differs([](const Run& run) { return run.settings.model.l1Ratio; }))
    label += ", ρ " + typesetNumber(settings.model.l1Ratio);
  if (settings.model.l2 > 0 && differs([](const Run& run) { return run.settings.model.l2; }))
    label += ", μ " + typesetNumber(settings.model.l2);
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
  const QStringList own = optionsInWords(settings.solver);
  QList<bool> tells(own.size(), false);
  bool needsSigma = false;
  for (const Run& other : runs) {
    if (!isNamesake(other)) continue;
    const QStringList theirs = optionsInWords(other.settings.solver);
    for (qsizetype k = 0; k < own.size(); ++k) tells[k] = tells[k] || own[k] != theirs[k];
    const Steps& steps = other.settings.solver.steps;
    needsSigma = needsSigma || own == theirs || steps.sigma != settings.solver.steps.sigma ||
                 steps.sigmaExponent != settings.solver.steps.sigmaExponent;
  }
  for (qsizetype k = 0; k < own.size(); ++k) {
    if (tells[k] && !own[k].isEmpty()) label += ", " + own[k];
  }
  if (needsSigma && settings.solver.method != Method::Auto && !settings.solver.steps.adapt &&
      !std::isnan(state.report.sigma))
    label += ", σ " + typesetNumber(state.report.sigma, 2);
  return label;
}

}  // namespace pdscope

#include "core/commands/recovering.h"

#include "core/commands/given_settings.h"
#include "core/signals/noise.h"

namespace pdscope {

void adoptSettings(SignalSource& source, Settings& settings, const GivenFlags& given) {
  ModelOptions& model = settings.model;
  const SolverOptions& solver = settings.solver;
  if (model.kind && !isInverse(*model.kind))
    throw InputError("--model {} does not apply to a signal", nameOf(*model.kind));
  if (model.prior == kAutoPrior) model.prior.reset();
  if (source.basis && model.prior && model.prior != nameOf(*source.basis))
    throw InputError("--basis {} and --prior {} disagree; give one of them", nameOf(*source.basis), *model.prior);
  // The early stop and the paper's rule need a basis.
  if ((solver.earlyStop || solver.paperStop) && !source.basis)
    source.basis = fromName<BasisKind>(model.prior.value_or("dct"));
  if (!model.kind && (model.lambda || model.delta)) model.kind = model.lambda ? ModelKind::Lasso : ModelKind::Bpdn;
  source.prior = model.kind == ModelKind::TotalVariation ? model.prior.value_or("tv") : model.prior;
  if (source.denoises && model.kind == ModelKind::BasisPursuit)
    throw InputError("--denoise changes the samples, and --model {} keeps them; give one of the two",
                     nameOf(*model.kind));
  if (source.denoises && source.basis && !model.kind && !solver.earlyStop) model.kind = ModelKind::Lasso;
  source.denoises = source.denoises || (model.kind && model.kind != ModelKind::BasisPursuit);
  source.real |= source.fourier && model.nonnegative;
  source.seed = solver.seed;
  // The optimum of a tile is not that of the picture, so tiles are only for the denoiser, which claims none.
  source.allowsTiles = solver.method == Method::Auto && !solver.algorithm && !solver.prove &&
                       !given.contains("--tol") &&
                       (!model.kind || model.kind == ModelKind::Lasso || model.kind == ModelKind::BasisPursuit) &&
                       model.l2 == 0 && (!source.prior || priorNamed(*source.prior).family == PriorFamily::Windows);
}

Settings settingsForSignal(const Problem& problem, const SignalSource& source, Settings settings,
                           const GivenFlags& given, std::vector<std::string>& notes) {
  const Capabilities can = capabilitiesOf(problem, settings.model);
  if (source.noiseLevel > 0 && can.earlyStop) settings.solver.earlyStop = true;
  if (can.settles && given.contains("--tol")) settings.solver.prove = true;
  settings = settingsFor(problem, settings, given, notes);
  const Measurement& measurement = *problem.arrays.measurement;
  if (measurement.isDirect() && measurement.measured().samples.allFinite() && !treatsAsNoisy(problem, settings))
    notes.emplace_back("no sample is missing; --mask or --keep takes some away, and --denoise removes noise");
  if (!settings.model.kind && !std::isnan(measurement.noiseOfData()) && looksLikeCounts(measurement.measured()))
    notes.emplace_back(
        "The samples look like counts, such as of photons: their variance is about their mean. --model poisson fits "
        "such data.");
  return settings;
}

ReportFields fieldsOfSignal(const Problem& problem, const Settings& settings, const Result& result) {
  const Measurement& measurement = *problem.arrays.measurement;
  const std::string prior = capabilitiesOf(problem, settings.model).prior;
  ReportFields fields{{"basis", fromName<BasisKind>(prior) ? prior : Parameter::Value()},
                      {"known_fraction", measurement.knownShare()},
                      {"snr", {}},
                      {"psnr", {}}};
  for (const auto& [key, value] : measurement.findings()) fields[key] = value;
  const std::optional<Signal>& original = measurement.original();
  if (!original) return fields;
  const auto score = [&](const std::string& prefix, const Vector& samples) {
    const Signal filled = measurement.filledIn(samples, treatsAsNoisy(problem, settings));
    const Fidelity fidelity = fidelityOf(*original, (filled.samples - original->samples).norm());
    fields[prefix + lowerCase(fidelity.name)] = fidelity.decibels;
  };
  score("", measurement.samplesOf(unknownsOf(problem, settings.model, result.x)));
  if (problem.domain.estimate) score("plain_", measurement.plainSamplesOf(*problem.domain.estimate));
  return fields;
}

}  // namespace pdscope

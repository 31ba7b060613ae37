#include <QJsonArray>

#include "app/cli/json.h"
#include "app/cli/terminal.h"
#include "app/commands/commands.h"
#include "app/commands/run_flags.h"
#include "app/commands/single_run.h"
#include "core/base/error.h"
#include "core/io/problems/answer_file.h"
#include "core/io/problems/signal_file.h"
#include "ui/media/picture_file.h"

namespace pdscope {
namespace {

QJsonArray candidatesOf(const Tuning& tuning) {
  QJsonArray list;
  for (const Tuning::Candidate& candidate : tuning.candidates) {
    if (std::isnan(candidate.error)) continue;
    QJsonObject object{{"prior", toQString(candidate.prior)}, {"error", candidate.error}};
    if (candidate.isNoisy) object["lambda"] = candidate.lambda;
    if (candidate.shape.window > 0) object["window"] = qint64{candidate.shape.window};
    list.append(object);
  }
  return list;
}

class Recover final : public Command {
 public:
  Help help() const override {
    return {"recover", "Fill in or deblur a series, a sound or an image, or reconstruct it from k-space",
            "Examples:\n"
            "  pdscope recover gaps.csv -o filled.csv\n"
            "  pdscope recover scan.png --mask scratches.png --mask-marks-missing -o mended.png\n"
            "  pdscope recover guitar.wav --keep 0.3 -o guess.wav\n"
            "  pdscope recover shaken.png --blur kernel.csv -o sharp.png\n"
            "  pdscope recover kspace.cfl --fourier -o image.cfl\n"
            "  pdscope recover --example picture --keep 0.2 -o hills.png\n\n"
            "NaN, empty cells and fully transparent pixels are always missing."};
  }

  void declare(Flags& flags) override {
    flags.declare(parametersOf(source_), settings_.given, only({"signal"}));
    flags.group("Signal");
    flags.declare(parametersOf(source_), settings_.given,
                  [](std::string_view key) { return key != "signal" && !isForTables(key); });
    flags.group("Tables");
    flags.declare(parametersOf(source_), settings_.given, isForTables);
    settings_.declare(flags, allBut({"svd", "joint"}));
    run_.declare(flags, "The signal, as it came (.wav, .flac, .png, .jpg, .tif) or as an array.");
  }

  ExitCode run(Progress& progress) override {
    if (source_.signal.path.empty() != source_.example.has_value())
      throw InputError("give either a SIGNAL file or --example");
    noteIdleFlags(parametersOf(source_), settings_.given);
    const ModelOptions& model = settings_.settings.model;
    if (model.kind && !isInverse(*model.kind))
      throw InputError("--model {} does not apply to a signal", nameOf(*model.kind));
    adoptSettings();
    source_.seed = settings_.settings.solver.seed;
    settings_.apply();
    run_.requireOutputs(pathsOf(parametersOf(source_)));

    if (!run_.output.empty() && !isMediaName(run_.output)) capacityOf(run_.output);  // throws for an unknown extension
    // The choice of the prior is a part of the run, and may take half of its time.
    Problem problem = loadProblem(
        [&] { return loadSignal(source_, qtPictures(), progress, settings_.settings.solver.timeLimit / 2); }, progress);
    problem.setupSeconds += problem.arrays.choiceSeconds;
    const Sampling& sampling = *problem.arrays.sampling;
    if (!run_.output.empty()) requireAnswerFormat(run_.output, problem);
    const Capabilities can = capabilitiesOf(problem, model);
    if (source_.noiseLevel > 0 && can.earlyStop) settings_.settings.solver.earlyStop = true;
    if (can.settles && settings_.given.contains("--tol")) settings_.settings.solver.prove = true;
    const Settings settings = settings_.settingsFor(problem);
    if (sampling.isDirect() && sampling.measured().samples.allFinite() && !treatsAsNoisy(problem, settings))
      printNote("no sample is missing; --mask or --keep takes some away, and --model lasso removes noise");
    const Result result = run_.solve(problem, settings, progress);
    if (Progress writing; !run_.output.empty()) {
      if (std::string note = writeAnswer(run_.output, problem, settings, result, qtPictures(), writing); !note.empty())
        printNote(std::move(note));
    }

    const auto basis = fromName<BasisKind>(can.prior);
    QJsonObject keys{{"basis", basis ? QJsonValue(toQString(nameOf(*basis))) : QJsonValue()},
                     {"known_fraction", sampling.knownShare()},
                     {"snr", {}},
                     {"psnr", {}}};
    if (problem.arrays.tuning) keys["candidates"] = candidatesOf(*problem.arrays.tuning);
    std::string line = sampling.description();
    if (const auto& original = sampling.original()) {
      const auto fidelityAt = [&](Vector x) {
        const Signal filled = sampling.filledIn(sampling.samplesOf(std::move(x)), treatsAsNoisy(problem, settings));
        return fidelityOf(*original, (filled.samples - original->samples).norm());
      };
      const Fidelity fidelity = fidelityAt(unknownsOf(problem, model, result.x));
      keys[QString(fidelity.name).toLower()] = fidelity.decibels;
      line += fmt::format(": {} {:.1f} dB", fidelity.name, fidelity.decibels);
      if (problem.domain.estimate) {
        const double plain = fidelityAt(*problem.domain.estimate).decibels;
        keys["plain_" + QString(fidelity.name).toLower()] = plain;
        line += fmt::format(" ({}: {:.1f} dB)", sampling.plainMethod(), plain);
      }
    }
    return run_.conclude(problem, result, keys, line + '\n');
  }

 private:
  // Some of the solver's flags also say how to prepare the signal.
  void adoptSettings() {
    ModelOptions& model = settings_.settings.model;
    const SolverOptions& solver = settings_.settings.solver;
    if (model.prior == kAutoPrior) model.prior.reset();
    if (source_.basis && model.prior && model.prior != nameOf(*source_.basis))
      throw InputError("--basis {} and --prior {} disagree; give one of them", nameOf(*source_.basis), *model.prior);
    // These rules are for a basis.
    if ((solver.earlyStop || solver.paperStop) && !source_.basis)
      source_.basis = fromName<BasisKind>(model.prior.value_or("dct"));
    if (!model.kind && (model.lambda || model.delta)) model.kind = model.lambda ? ModelKind::Lasso : ModelKind::Bpdn;
    source_.prior = model.kind == ModelKind::TotalVariation ? model.prior.value_or("tv") : model.prior;
    source_.denoises = model.kind && model.kind != ModelKind::BasisPursuit;
    source_.real |= source_.fourier && model.nonnegative;
  }

  SignalSource source_;
  SettingsFlags settings_;
  SingleRun run_;
};

}  // namespace

std::unique_ptr<Command> makeRecoverCommand() { return std::make_unique<Recover>(); }

}  // namespace pdscope

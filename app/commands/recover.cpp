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

class Recover final : public Command {
 public:
  Help help() const override {
    return {"recover", "Fill in a signal, a sound or an image from some of its samples",
            "Examples:\n"
            "  pdscope recover gaps.csv -o filled.csv\n"
            "  pdscope recover scan.png --mask scratches.png --mask-marks-missing -o mended.png\n"
            "  pdscope recover guitar.wav --keep 0.3 -o guess.wav\n"
            "  pdscope recover --example picture --keep 0.2 -o hills.png\n\n"
            "NaN, empty cells and fully transparent pixels are always missing."};
  }

  void declare(Flags& flags) override {
    flags.declare(parametersOf(source_), settings_.given, only({"signal"}));
    flags.group("Signal");
    flags.declare(parametersOf(source_), settings_.given, allBut({"signal"}));
    settings_.declare(flags, allBut({"svd", "joint"}));
    run_.declare(flags, "The signal, as it came (.wav, .png, .jpg, .tif) or as an array.");
  }

  ExitCode run(Progress& progress) override {
    if (source_.signal.path.empty() != source_.example.has_value())
      throw InputError("give either a SIGNAL file or --example");
    noteIdleFlags(parametersOf(source_), settings_.given);
    const ModelOptions& model = settings_.settings.model;
    if (model.kind && !isInverse(*model.kind))
      throw InputError("--model {} does not apply to a signal", nameOf(*model.kind));
    if (settings_.given.contains("--basis") && model.prior && model.prior != nameOf(source_.basis))
      throw InputError("--basis {} and --prior {} disagree; give one of them", nameOf(source_.basis), *model.prior);
    source_.seed = settings_.settings.solver.seed;
    settings_.apply();
    run_.requireOutputs(pathsOf(parametersOf(source_)));

    const Problem problem = loadProblem([&] { return loadSignal(source_, qtPictures(), progress); }, progress);
    const Sampling& sampling = *problem.arrays.sampling;
    if (!run_.output.empty()) requireAnswerFormat(run_.output, problem);
    if (source_.noiseLevel > 0 && capabilitiesOf(problem, model).earlyStop) settings_.settings.solver.earlyStop = true;
    const Settings settings = settings_.settingsFor(problem);
    if (sampling.measured().samples.allFinite() && !treatsAsNoisy(problem, settings))
      printNote("no sample is missing; --mask or --keep takes some away, and --early-stop removes noise");
    const Result result = run_.solve(problem, settings, progress);
    if (Progress writing; !run_.output.empty())
      writeAnswer(run_.output, problem, settings, result, qtPictures(), writing);

    const double share = sampling.knownShare();
    const auto basis = fromName<BasisKind>(capabilitiesOf(problem, model).prior);
    QJsonObject keys{{"basis", basis ? QJsonValue(toQString(nameOf(*basis))) : QJsonValue()},
                     {"known_fraction", share},
                     {"snr", {}},
                     {"psnr", {}}};
    std::string line = fmt::format("{} from {:.3g}% of the samples", sampling.measured().description(), 100 * share);
    if (const auto& original = sampling.original()) {
      const Signal filled = signalOfAnswer(problem, settings, result.x);
      const Fidelity fidelity = fidelityOf(*original, (filled.samples - original->samples).norm());
      keys[QString(fidelity.name).toLower()] = fidelity.decibels;
      line += fmt::format(": {} {:.1f} dB", fidelity.name, fidelity.decibels);
    }
    return run_.conclude(problem, result, keys, line + '\n');
  }

 private:
  SignalSource source_;
  SettingsFlags settings_;
  SingleRun run_;
};

}  // namespace

std::unique_ptr<Command> makeRecoverCommand() { return std::make_unique<Recover>(); }

}  // namespace pdscope

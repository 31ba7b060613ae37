#include "app/cli/json.h"
#include "app/cli/terminal.h"
#include "app/commands/commands.h"
#include "app/commands/run_flags.h"
#include "app/commands/single_run.h"
#include "core/base/error.h"
#include "ui/media/answer_file.h"
#include "ui/media/signal_file.h"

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
    flags.option("SIGNAL", "", "a table, an array, a WAV sound, or a PNG, JPEG or TIFF image",
                 [this](const std::string& text) { source_.signal = ArrayLocation::parse(text); });
    flags.group("Signal");
    flags.choice<SignalExample>("--example", source_.example, "one of pdscope's own, in place of a file");
    flags.choice<Signal::Layout>("--layout", source_.layout,
                                 "of an array with two axes; guess takes named columns, or up to 8, as channels");
    flags.choice<BasisKind>("--basis", source_.basis, "in which the signal is sparse (default dct)");
    declareLocation(flags, "--mask", source_.mask, "not zero, or white, where a sample is known");
    flags.flag("--mask-marks-missing", source_.maskMarksMissing, "take the mask the other way round");
    declareLocation(flags, "--truth", source_.truth, "the original, for the SNR or PSNR");
    flags.number("--keep", "FRACTION", source_.keep, "as an experiment, keep only this share of the samples");
    flags.number("--noise-level", "V", source_.noiseLevel, "as an experiment, add normal noise; implies --early-stop");
    solver_.declare(flags, true);
    run_.declare(flags, "the signal, as it came (.wav, .png, .jpg, .tif) or as an array");
  }

  ExitCode run(Progress& progress) override {
    if (source_.signal.path.empty() != source_.example.has_value())
      throw InputError("give either a SIGNAL file or --example");
    SolverOptions& options = solver_.options;
    source_.seed = options.seed;
    options.earlyStop = options.earlyStop || source_.noiseLevel > 0;
    solver_.apply();
    run_.requireOutputs(pathsOf({source_.signal, source_.mask, source_.truth}));

    const Problem problem = loadProblem([&] { return loadSignal(source_, progress); }, progress);
    const Sampling& sampling = *problem.arrays.sampling;
    if (!run_.output.empty()) requireAnswerFormat(run_.output, problem);
    if (sampling.measured().samples.allFinite() && !options.earlyStop) {
      printNote("no sample is missing; --mask or --keep takes some away, and --early-stop removes noise");
    }
    const Result result = run_.solve(problem, {.solver = solver_.optionsFor(problem)}, progress);

    if (Progress writing; !run_.output.empty()) writeAnswer(run_.output, problem, {.solver = options}, result, writing);

    const double share = sampling.knownShare();
    QJsonObject keys{{"basis", toQString(nameOf(source_.basis))}, {"known_fraction", share}, {"snr", {}}, {"psnr", {}}};
    std::string line = fmt::format("{} from {:.3g}% of the samples", sampling.measured().description(), 100 * share);
    if (const auto& original = sampling.original()) {
      const Signal filled = sampling.filledIn(sampling.samplesOf(result.x), options.earlyStop);
      const Fidelity fidelity = fidelityOf(*original, (filled.samples - original->samples).norm());
      keys[QString(fidelity.name).toLower()] = fidelity.decibels;
      line += fmt::format(": {} {:.1f} dB", fidelity.name, fidelity.decibels);
    }
    return run_.conclude(problem, result, keys, line + '\n');
  }

 private:
  SignalSource source_;
  SolverFlags solver_;
  SingleRun run_;
};

}  // namespace

std::unique_ptr<Command> makeRecoverCommand() { return std::make_unique<Recover>(); }

}  // namespace pdscope

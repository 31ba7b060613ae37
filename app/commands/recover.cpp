#include <QJsonArray>

#include "app/cli/json.h"
#include "app/cli/terminal.h"
#include "app/commands/commands.h"
#include "app/commands/run_flags.h"
#include "app/commands/single_run.h"
#include "core/base/error.h"
#include "core/commands/recovering.h"
#include "core/commands/tiles.h"
#include "core/loading/answer_file.h"
#include "core/loading/signal_file.h"
#include "ui/media/picture_file.h"

namespace pdscope {
namespace {

QJsonArray candidatesOf(const Tuning& tuning) {
  QJsonArray list;
  for (const PriorCandidate& candidate : tuning.candidates) {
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
    return {"recover", "Fill in or deblur a series, a sound or an image, or reconstruct it from k-space or a scan",
            "Examples:\n"
            "  pdscope recover gaps.csv -o filled.csv\n"
            "  pdscope recover scan.png --mask scratches.png --mask-marks-missing -o mended.png\n"
            "  pdscope recover guitar.wav --keep 0.3 -o guess.wav\n"
            "  pdscope recover shaken.png --blur kernel.csv -o sharp.png\n"
            "  pdscope recover kspace.cfl --fourier -o image.cfl\n"
            "  pdscope recover scan.h5 --radon -o slices.tif\n"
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
    adoptSettings(source_, settings_.settings, settings_.given);
    settings_.apply();
    run_.requireOutputs(pathsOf(parametersOf(source_)));

    if (!run_.output.empty() && !isMediaName(run_.output)) capacityOf(run_.output);  // throws for an unknown extension
    Problem problem = loadProblem(
        [&] { return loadSignal(source_, qtPictures(), progress, secondsToChoose(settings_.settings)); }, progress);
    problem.setupSeconds += problem.arrays.choiceSeconds;
    if (!run_.output.empty()) requireAnswerFormat(run_.output, problem);
    std::vector<std::string> notes;
    const Settings settings = settingsForSignal(problem, source_, settings_.settings, settings_.given, notes);
    solveOtherTiles(problem, settings, notes, progress);
    printNotes(notes);
    const Measurement& measurement = *problem.arrays.measurement;
    const Result result = run_.solve(problem, settings, progress);
    if (Progress writing; !run_.output.empty()) {
      if (std::string note = writeAnswer(run_.output, problem, settings, result, qtPictures(), writing); !note.empty())
        printNote(std::move(note));
    }

    const ReportFields fields = fieldsOfSignal(problem, settings, result);
    QJsonObject keys;
    addFields(keys, fields);
    if (problem.arrays.tuning) keys["candidates"] = candidatesOf(*problem.arrays.tuning);
    std::string line = measurement.description();
    for (const auto& [key, name] : {std::pair<std::string, const char*>{"snr", "SNR"}, {"psnr", "PSNR"}}) {
      if (const auto* decibels = std::get_if<double>(&fields.at(key)))
        line += fmt::format(": {} {:.1f} dB", name, *decibels);
      if (fields.contains("plain_" + key))
        line += fmt::format(" ({}: {:.1f} dB)", measurement.plainMethod(), std::get<double>(fields.at("plain_" + key)));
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

#include "app/commands/run_flags.h"

#include <QJsonDocument>
#include <QJsonObject>
#include <fmt/format.h>

#include "app/cli/json.h"
#include "app/cli/terminal.h"
#include "core/base/parallel.h"
#include "core/commands/given_settings.h"
#include "core/loading/signal_file.h"
#include "core/models/catalog.h"
#include "ui/media/picture_file.h"

namespace pdscope {
namespace {

// A workspace gives its problem alone, so the user is told of the model that it was saved with.
void checkWorkspace(const Dataset& dataset, ModelOptions chosen) {
  const Array* member = dataset.find("workspace");
  const auto* text = member == nullptr ? nullptr : std::get_if<std::string>(&member->content);
  if (text == nullptr) return;
  const QJsonDocument root = QJsonDocument::fromJson(QByteArray::fromStdString(*text));
  if (root["problem"]["lacks_matrix"].toBool())
    throw InputError("{}: holds a cluster's result without its matrix, so there is nothing to solve",
                     dataset.path.string());
  ModelOptions defaults;
  const Parameters unset = modelParameters(defaults);
  std::string words;
  for (std::size_t i = 0; const Parameter& parameter : modelParameters(chosen)) {
    const std::string saved = root["settings"][toQString(parameter.key)].toVariant().toString().toStdString();
    const Parameter::Value preset = unset[i++].get();
    if (saved.empty() || saved == textOf(preset) || parameter.get() != preset) continue;
    words += ' ' + parameter.flagName() + (parameter.type == Parameter::Type::Switch ? "" : ' ' + saved);
  }
  if (!words.empty())
    printNote(fmt::format("Only the workspace's problem is used. For its saved model settings, add:{}", words));
}

}  // namespace

void ProblemFlags::declare(Flags& flags) {
  const Parameters parameters = parametersOf(source);
  const auto isArray = [&](std::string_view key) {
    return parameterWithKey(parameters, key).type == Parameter::Type::Location;
  };
  flags.declare(parameters, given, only({"file"}));
  flags.group("Arrays from files of their own");
  flags.declare(parameters, given, isArray);
  flags.group("How to read them");
  flags.declare(parameters, given, [&](std::string_view key) {
    return key != "file" && !isArray(key) && !isForTables(key) && !isForFit(key);
  });
  flags.group("Tables");
  flags.declare(parameters, given, isForTables);
}

Problem ProblemFlags::load(const ModelOptions& model, Progress& progress) {
  ProblemSource meant = source;
  meant.model = model.kind;
  if (model.prior != kAutoPrior) meant.prior = model.prior;
  if (!meant.file.has_filename()) meant.file = meant.file.parent_path();  // a folder, as the shell completes it
  if (const ArrayLocation named = ArrayLocation::parse(meant.file.string()); !named.name.empty()) {
    (meant.b ? meant.a : meant.model == ModelKind::TotalVariation || meant.prior ? meant.b : meant.m) = named;
    meant.file.clear();
  }
  const auto read = [&] {
    std::vector<Dataset> known;
    if (!meant.file.empty())
      checkWorkspace(known.emplace_back(readAnyFile(meant.file, qtPictures(), progress, meant.tableOptions())), model);
    if (meant.model.value_or(known.empty() ? ModelKind() : modelStatedBy(known[0]).value_or(ModelKind())) ==
        ModelKind::Regression)
      throw InputError("a regression is for pdscope fit");
    return readProblem(meant, progress, std::move(known), qtPictures());
  };
  if (source.scale && model.l2 > 0)
    printNote("--scale weighs the prior only; the ridge of --l2 acts on x in the file's units");
  return loadProblem(read, progress);
}

std::vector<std::filesystem::path> ProblemFlags::inputs() {
  std::vector<std::filesystem::path> paths = pathsOf(parametersOf(source));
  paths.push_back(ArrayLocation::parse(source.file.string()).path);
  return paths;
}

void SettingsFlags::declare(Flags& flags, const KeyFilter& wanted) {
  flags.group("Model");
  flags.declare(modelParameters(settings.model), given,
                [&](std::string_view key) { return isForFit(key) ? isOfFit : !wanted || wanted(key); });
  flags.group("Method");
  flags.declare(methodParameters(settings.solver), given, wanted);
  flags.count("--threads", "N", threads, "At most this many; by default one a core. The result is the same.");
  flags.group("Stopping");
  flags.declare(stoppingParameters(settings.solver), given, wanted);
}

void SettingsFlags::apply() {
  completeSettings(settings, given);
  setThreadLimit(static_cast<int>(std::min<Index>(threads, std::numeric_limits<int>::max())));
}

Settings SettingsFlags::settingsFor(const Problem& problem) const {
  std::vector<std::string> notes;
  Settings suited = pdscope::settingsFor(problem, settings, given, notes);
  printNotes(notes);
  return suited;
}

Problem loadProblem(const std::function<ProblemArrays()>& read, Progress& progress) {
  const ProgressLine line(progress);
  Problem problem = Problem::of(read(), progress);
  printNotes(problem.arrays.notes);
  return problem;
}

}  // namespace pdscope

#include "ui/session/document.h"

#include <QJsonDocument>

#include "core/measurements/measurement_kind.h"
#include "core/problem/history.h"
#include "ui/session/document_fields.h"
#include "ui/session/replay_tables.h"
#include "ui/session/run_document.h"
#include "ui/session/study_document.h"

// The members of a workspace, beside the JSON text `workspace`:
// - A or kernel, b, and perhaps x_true, weights, lower, upper, groups, smooth_A, smooth_b, frame_size, prior,
//   signal_basis: The problem, as in a problem file.
// - column_means, b_means, relative_precision: After centring: what was taken away, and how exact the data was
//   before.
// - or model, and that model's arrays: Any of the other models.
// - or model, A, b, family, sample_weights, response_name, row_names, and perhaps folds, classes, column_names,
//   column_levels, dated_by, weights, offset, offset_name: A regression, which pdscope fit takes. A category has a
//   column of 0 and 1 for each level.
// - or M, and perhaps L_true, S_true, frame_size, frame_axis, column_names, row_names, lambda_counts: Robust PCA.
//   Without lambda_counts, as before version 5, the default λ counts unobserved entries too.
// - or samples, sample_format, sample_medium, sample_basis, and perhaps original, sample_name_K: A signal with NaN
//   for its gaps; the format is 1 for an image or 2 for a volume, the bits, and the rate.
// - sample_text_K: Its columns of text, a cell a line, after the count of channels to the left and the heading.
//   Versions 1 and 2 have only the first, as sample_rows.
// - sample_levels, sample_file_rows: The level that was subtracted from each channel; and, where the rows were sorted
//   by their times, each one's place in the file.
// - sample_kernel, and perhaps sample_kernel_origin (its row and column, from 0) and sample_kernel_depth (the slices
//   that stand side by side in it, and that of the origin); or sample_k_space, and perhaps sample_coil_maps,
//   sample_is_real, sample_image_shape, sample_slice_axis: How that signal was measured. K-space is centred, with the
//   coils first and any slices last; samples is its zero-filled image.
// - sample_bounds; sample_mosaic: For a clipped signal, the lower and the upper bound of each sample. The second
//   marks a picture whose runs hold only the surroundings of its damage.
// - sample_tiles: For a picture that is solved in tiles, a row for each: the top, left, height and width with its
//   margin, counted from 0, and the same without. The runs hold the first tile.
// - sample_sinogram, sample_angles, sample_scan: A scan: its line integrals, with a column for each slice of each
//   view; its angles in degrees; and its axis, the two distances of a fan or zeros, and the share of views that was
//   kept.
// - sample_priors, sample_candidates, sample_tuning: The priors that were tried, the chosen one first; for each its
//   window, tilt, order, λ, whether it is noisy, and its error; the expected error, whether known samples change, and
//   perhaps the error of the plain method and the measured noise.
// - runK_x, runK_y, runK_s: The result of run K, counted from 0; s is empty where there is no average. With a basis
//   as the prior, x may hold coefficients.
// - runK_w, runK_certificate: Its slack and its certificate, where there are any.
// - runK_history: One row a record, with the columns of an exported history. Before version 6 it has no passes, so
//   Auto's runs from such a file cannot be drawn by passes. An overlay has this member only.
// - runK_frames: The replay: one row a frame, with its epoch and its number of rows in runK_entries.
// - runK_duals: For the dual view: y, with a column a frame.
// - runK_entries: The non-zeros of x, frame after frame: the entry, counted from 0, and its value.
// - runK_iterates: Where most of x is not zero, this takes the place of the entries: a column with all of x for each
//   frame.
// The key `problem` has the name and one of `generator`, `source` and `signal`, with which the problem can be made
// again. Numbers that are not finite are the strings "nan", "inf" and "-inf".

namespace pdscope {
namespace {

constexpr const char* kDescriptionMember = "workspace";
constexpr int kWorkspaceVersion = 6;
constexpr std::array<const char*, std::variant_size_v<ProblemOrigin>> kOriginKeys{"generator", "source", "signal"};

std::string memberOfRun(std::size_t place, std::string_view part) { return fmt::format("run{}_{}", place, part); }

void demand(bool holds, std::string_view fault) {
  if (!holds) throw InputError("{}", fault);
}

void checkReport(const Report& report, Index size) {
  const double count = report.measures.nonzeros;
  demand(std::isnan(count) || (count >= 0 && count <= static_cast<double>(size)), "a count of non-zeros is impossible");
}

// Formats before 6 count no passes. For the paper's methods they are the epochs, and for Auto they are unknown.
double passesInOlderFile(const Run& run, Index epochs) {
  return run.settings.solver.method == Method::Auto ? kNaN : static_cast<double>(epochs);
}

void readRun(const Dataset& dataset, std::size_t place, const LoadedProblem& loaded, bool hasPasses, Run& run) {
  const Problem& problem = loaded.problem;
  const auto table = [&](std::string_view part) -> const Matrix& {
    const std::string name = memberOfRun(place, part);
    const Array* array = dataset.find(name);
    const auto* dense = array == nullptr ? nullptr : std::get_if<Array::Dense>(&array->content);
    if (dense == nullptr) throw InputError("the array {} is missing", name);
    return **dense;
  };
  if (run.isOverlay()) {
    run.state = RunState::of(Overlay{recordsOf(table("history")), run.state.hasEpochs});
    return;
  }
  run.settings.solver.validate();
  if (!hasPasses) run.state.report.passes = passesInOlderFile(run, run.state.report.epochs);
  if (run.going()) run.state.report.status = Status::Cancelled;

  const Index rows = loaded.model(run.settings).system->rows();
  checkReport(run.state.report, problem.cols() + rows);
  Result result{run.state.report, table("x").reshaped(), table("y").reshaped(), table("s").reshaped()};
  if (dataset.find(memberOfRun(place, "w")) != nullptr) result.slack = table("w").reshaped();
  if (dataset.find(memberOfRun(place, "certificate")) != nullptr) result.certificate = table("certificate").reshaped();
  demand(result.x.size() == problem.cols() && result.y.size() == rows &&
             (result.average.size() == 0 || result.average.size() == problem.cols()),
         "a result does not fit the problem");
  std::vector<Record> records = recordsOf(table("history"), hasPasses);
  for (Record& record : records) {
    if (!hasPasses) record.passes = passesInOlderFile(run, record.epoch);
  }
  requireSoundHistory(records);
  const auto tableOrNone = [&](std::string_view part) {
    return dataset.find(memberOfRun(place, part)) != nullptr ? table(part) : Matrix();
  };
  const ReplayTables saved{table("frames"), table("entries"), tableOrNone("iterates"), tableOrNone("duals")};
  Replay replay = saved.toReplay(problem.cols(), rows, result.report.epochs);
  const bool steered = run.state.steered;
  run.state = RunState::of(loaded, run.settings.model, std::move(records), std::move(result), std::move(replay));
  run.state.steered = steered;
}

template <class Check>
bool passes(Check check) {
  try {
    check();
    return true;
  } catch (const InputError&) {
    return false;
  }
}

std::shared_ptr<const LoadedProblem> loadedProblemOf(const Dataset& dataset, const QJsonObject& description,
                                                     Progress& progress) {
  ProblemOrigin origin;
  if (description.contains("source")) origin = ProblemSource();
  if (description.contains("signal")) origin = SignalSource();
  demand(std::ranges::any_of(std::array{"sample_basis", "M", "model"}, [&](auto name) { return dataset.find(name); }) ||
             (dataset.find("b") != nullptr && (dataset.find("A") != nullptr || operatorMemberIn(dataset) != nullptr)),
         "A or b is missing");
  ProblemArrays arrays = readProblem({.file = dataset.path}, progress, {dataset});
  json::decode(description["name"], "name", arrays.name);
  arrays.notes.clear();
  json::decode(description["notes"], "notes", arrays.notes);
  const char* key = kOriginKeys[origin.index()];
  std::visit([&](auto& value) { json::decode(description[key], key, value); }, origin);
  Problem problem = Problem::of(std::move(arrays), progress);
  const auto* spec = std::get_if<GeneratorSpec>(&origin);
  demand(spec == nullptr || problem.arrays.formulation || problem.arrays.measurement || problem.h ||
             (spec->rows == problem.arrays.a.rows() && spec->cols == problem.arrays.a.cols()),
         "A is not of the size stated");
  LoadedProblem loaded = LoadedProblem::of(std::move(problem), std::move(origin));
  loaded.lacksMatrix = description["lacks_matrix"].toBool();
  return std::make_shared<const LoadedProblem>(std::move(loaded));
}

Document checkedDocument(const Dataset& dataset, const QJsonObject& root, Progress& progress) {
  // Each format only adds to the one before.
  demand(root["version"].toInt() >= 1, "its description is missing or cannot be read");
  Document document;
  json::decode(root, kDescriptionMember, document);
  demand(document.pace > 0, "the pace is not positive");
  document.pace = std::max(document.pace, 1.0);
  for (const auto& place : {document.scratch, document.current}) {
    demand(!place || *place < std::ssize(document.runs), "it refers to a run that it does not hold");
  }
  if (document.scratch && (document.runs[*document.scratch].look.kept || document.runs[*document.scratch].isOverlay()))
    document.scratch.reset();
  document.studies = decodeStudies(root);
  document.loaded = loadedProblemOf(dataset, root["problem"].toObject(), progress);
  const auto checkSettings = [&] {
    document.settings.solver.validate();
    document.loaded->model(document.settings);
  };
  if (!passes(checkSettings)) document.settings = document.loaded->adapted({}, nullptr);
  for (std::size_t place = 0; place < document.runs.size(); ++place) {
    progress.checkpoint();
    readRun(dataset, place, *document.loaded, root["version"].toInt() >= 6, document.runs[place]);
  }
  return document;
}

}  // namespace

std::size_t Document::bytes() const {
  const Problem& problem = loaded->problem;
  // The problem and each run hold about four vectors of each length.
  const auto vectors = static_cast<std::size_t>(problem.rows() + problem.cols()) * 4 * sizeof(double);
  std::size_t total = vectors;
  const Array& a = problem.arrays.a;
  if (const auto* dense = std::get_if<Array::Dense>(&a.content); dense != nullptr && *dense)
    total += (*dense)->size() * sizeof(double) * (a.imaginary ? 4 : 2);  // with the operator's own copy
  if (const auto* sparse = std::get_if<Array::Sparse>(&a.content)) total += (*sparse)->nonZeros() * 2 * sizeof(double);
  for (const Run& run : runs)
    total += vectors + run.state.replay.bytes() + run.state.history.records().size() * sizeof(Record);
  return total;
}

void writeDocument(const std::filesystem::path& path, const Document& document, Progress& progress) {
  const LoadedProblem& loaded = *document.loaded;
  QJsonObject problem{{"name", json::encode(loaded.problem.arrays.name)},
                      {"notes", json::encode(loaded.problem.arrays.notes)}};
  problem[kOriginKeys[loaded.origin.index()]] =
      std::visit([](const auto& value) { return json::encode(value); }, loaded.origin);
  if (loaded.lacksMatrix) problem["lacks_matrix"] = true;
  QJsonObject root = json::encode(document).toObject();
  root["version"] = kWorkspaceVersion;
  root["problem"] = problem;
  encodeStudies(document.studies, root);

  std::vector<Array> arrays = arraysOf(loaded.problem.arrays);
  arrays.push_back(Array::ofText(kDescriptionMember, QJsonDocument(root).toJson(QJsonDocument::Compact).toStdString()));
  for (std::size_t place = 0; place < document.runs.size(); ++place) {
    const RunState& state = document.runs[place].state;
    arrays.push_back(historyTable(state.history.records()).renamed(memberOfRun(place, "history")));
    if (document.runs[place].isOverlay()) continue;
    auto [frames, entries, iterates, duals] = ReplayTables::of(state.replay, loaded.problem.cols());
    arrays.insert(arrays.end(), {Array::ofVector(memberOfRun(place, "x"), state.result->x),
                                 Array::ofVector(memberOfRun(place, "y"), state.result->y),
                                 Array::ofVector(memberOfRun(place, "s"), state.result->average),
                                 Array::ofMatrix(memberOfRun(place, "frames"), std::move(frames)),
                                 Array::ofMatrix(memberOfRun(place, "entries"), std::move(entries))});
    for (const auto& [part, values] : {std::pair("iterates", &iterates), std::pair("duals", &duals)}) {
      if (values->size() > 0) arrays.push_back(Array::ofMatrix(memberOfRun(place, part), std::move(*values)));
    }
    for (const auto& [part, values] :
         {std::pair("w", &state.result->slack), std::pair("certificate", &state.result->certificate)}) {
      if (values->size() > 0) arrays.push_back(Array::ofVector(memberOfRun(place, part), *values));
    }
  }
  writeArchive(path, arrays, progress);
}

bool isDocument(const Dataset& dataset) {
  const Array* description = dataset.find(kDescriptionMember);
  return dataset.path.extension() == kWorkspaceExtension || isRunOrHistory(dataset) ||
         (description != nullptr && std::holds_alternative<std::string>(description->content));
}

Document documentOf(const Dataset& dataset, Progress& progress) {
  if (isRunOrHistory(dataset)) return documentOfRun(dataset, progress);
  const Array* member = dataset.find(kDescriptionMember);
  const auto* text = member == nullptr ? nullptr : std::get_if<std::string>(&member->content);
  const QJsonObject root =
      QJsonDocument::fromJson(text == nullptr ? QByteArray() : QByteArray::fromStdString(*text)).object();
  if (const double version = root["version"].toDouble(); version > kWorkspaceVersion) {
    throw InputError("{}: this workspace was saved by a newer pdscope, in format {}; this one reads up to format {}",
                     dataset.path.string(), version, kWorkspaceVersion);
  }
  try {
    return checkedDocument(dataset, root, progress);
  } catch (const InputError& error) {
    throw InputError("{}: this workspace is damaged: {}", dataset.path.string(), error.what());
  }
}

}  // namespace pdscope

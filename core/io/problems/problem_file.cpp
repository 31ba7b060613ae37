#include "core/io/problems/problem_file.h"

#include <fmt/ranges.h>

#include <numeric>

#include "core/base/error.h"
#include "core/base/memory.h"
#include "core/io/libsvm/libsvm.h"
#include "core/io/precision.h"
#include "core/io/problems/empty_columns.h"
#include "core/io/problems/regression_file.h"
#include "core/io/problems/rpca_file.h"
#include "core/io/problems/signal_file.h"
#include "core/io/problems/table_arrays.h"
#include "core/io/table/table.h"
#include "core/models/catalog.h"
#include "core/problem/inverse_members.h"
#include "core/problem/measurements.h"
#include "core/problem/preparation.h"

namespace pdscope {
namespace {

constexpr std::string_view kWorkspaceMember = "workspace";

class Files {
 public:
  Files(std::vector<Dataset> known, TableOptions options, const PictureCodec& pictures, Progress& progress)
      : datasets_(std::move(known)), options_(std::move(options)), pictures_(pictures), progress_(progress) {}

  /// The reference lasts until the next call.
  const Dataset& open(const std::filesystem::path& path, bool pairs = false) {
    options_.pairs = pairs;
    auto found = std::ranges::find(datasets_, path, &Dataset::path);
    if (found == datasets_.end()) found = datasets_.insert(found, readAnyFile(path, pictures_, progress_, options_));
    return *found;
  }

  std::vector<std::string> notes() const {
    std::vector<std::string> all;
    for (const Dataset& dataset : datasets_) {
      for (const auto& note : dataset.notes) all.push_back(dataset.path.filename().string() + ": " + note);
    }
    if (std::optional<std::string> note = checkOptionsApplied(options_, datasets_)) all.push_back(std::move(*note));
    return all;
  }

 private:
  std::vector<Dataset> datasets_;
  TableOptions options_;
  const PictureCodec& pictures_;
  Progress& progress_;
};

std::optional<Array> findArray(Files& files, const ProblemSource& source, const std::optional<ArrayLocation>& location,
                               std::initializer_list<std::string_view> names) {
  if (location) return files.open(location->path).pick(location->name);
  if (source.file.empty()) return std::nullopt;
  for (const std::string_view name : names) {
    if (const Array* array = files.open(source.file).find(name)) return *array;
  }
  return std::nullopt;
}

[[noreturn]] void refuseWithout(std::string_view role, Files& files, const ProblemSource& source) {
  if (source.file.empty()) throw InputError("{0} is missing: give a problem file, or -{0} FILE", role);
  const Dataset& dataset = files.open(source.file);
  if (dataset.arrays.size() == 1) {
    throw InputError(
        "{}: holds one array, and a problem needs A and b. Give them with -A and -b, or name the column "
        "of a table that is b with --response. To denoise it, add --model tv; to split it into low rank and sparse, "
        "--model rpca; to fill in a signal, use recover",
        source.file.string());
  }
  std::vector<std::string> names;
  for (const Array& array : dataset.arrays) names.push_back(array.name);
  throw InputError("{0}: has no array named {1}, only: {2}. Pick one with -{1} FILE:NAME", source.file.string(), role,
                   fmt::join(names, ", "));
}

std::pair<Array, Array> splitTable(const Dataset& dataset, const std::string& response, Progress& progress) {
  const Array& table = dataset.pick("");
  const Index at = columnNamed(dataset, response);
  Indices others(table.cols());
  std::iota(others.begin(), others.end(), 0);
  others.erase(others.begin() + at);
  if (others.empty()) throw InputError("{}: has no column of numbers beside {}", dataset.path.string(), response);
  Array b = table.withColumns({at}, progress).renamed("b");
  b.shape = {b.rows()};
  return {table.withColumns(others, progress).renamed("A"), std::move(b)};
}

bool hasSeveralColumns(const Array& array) {
  return array.holdsNumbers() && array.shape.size() == 2 && array.rows() > 1 && array.cols() > 1;
}

Array columnOf(const Array& array, Index j, Progress& progress) {
  Array column = Array::ofVector(array.name, array.dense(progress)->col(j));
  if (array.imaginary) column.imaginary = std::make_shared<const Matrix>(array.imaginary->col(j));
  return column;
}

void pickRightHandSide(ProblemArrays& problem, Index column, Progress& progress) {
  const Index count = hasSeveralColumns(problem.b) ? problem.b.cols() : 1;
  if (column < 0 || column > count) throw InputError("{}: b has no column {}, only {}", problem.name, column, count);
  if (count == 1) return;
  if (column == 0) return problem.notes.push_back(fmt::format("b has {} columns, each a right-hand side.", count));
  problem.b = columnOf(problem.b, column - 1, progress);
  if (problem.truth && hasSeveralColumns(*problem.truth) && problem.truth->cols() == count)
    problem.truth = columnOf(*problem.truth, column - 1, progress);
  problem.name += fmt::format(", column {}", column);
}

ModelKind modelKindOf(Files& files, const ProblemSource& source) {
  if (source.model) return *source.model;
  if (source.c) return ModelKind::LinearProgram;
  if (source.cost || source.source || source.target) return ModelKind::Transport;
  if (source.points || source.edges) return ModelKind::Consensus;
  if (source.m) return ModelKind::RobustPca;
  const bool hasFrames = (source.frameHeight > 0 && !source.prior) || source.frameAxis;
  const ModelKind fallback = hasFrames ? ModelKind::RobustPca : ModelKind::BasisPursuit;
  if (source.a || !source.response.empty() || source.measurement) return ModelKind::BasisPursuit;
  if (source.file.empty() || source.b) return source.prior ? ModelKind::Lasso : fallback;
  const Dataset& dataset = files.open(source.file);
  if (dataset.find("A") != nullptr || dataset.find("sample_basis") != nullptr)
    return modelStatedBy(dataset).value_or(ModelKind::BasisPursuit);
  // To meet a signal exactly would leave it as it is.
  if (source.prior) return modelStatedBy(dataset).value_or(ModelKind::Lasso);
  const bool isVideo = dataset.arrays.size() == 1 && dataset.arrays[0].shape.size() == 3 &&
                       (!dataset.signal || dataset.signal->extent.isVolume);
  return isVideo ? ModelKind::RobustPca : modelStatedBy(dataset).value_or(fallback);
}

void refuseArraysBeyond(const std::vector<std::string_view>& names, const ProblemSource& source, ModelKind kind) {
  for (const SourceArray& array : kSourceArrays) {
    if (source.*array.location && std::ranges::find(names, array.name) == names.end())
      throw InputError("{} does not apply to --model {}", array.flag, nameOf(kind));
  }
  if (source.dropsIncomplete && kind != ModelKind::Regression && (!isInverse(kind) || source.transpose))
    throw InputError("--drop-incomplete is for the rows of A and b, without --transpose");
  if ((source.family || !source.sampleWeights.empty() || !source.foldColumn.empty()) && kind != ModelKind::Regression)
    throw InputError("--family, --sample-weights and --fold-column are for fit");
  if (source.relax && kind != ModelKind::LinearProgram) throw InputError("--relax is for linear programs");
  if (source.layout != Signal::Layout::Guess && !isInverse(kind))
    throw InputError("--layout is for a signal without an A");
  if (source.prior && !isInverse(kind)) throw InputError("--prior does not apply to --model {}", nameOf(kind));
  if (source.measurement && !isInverse(kind))
    throw InputError("--{} does not apply to --model {}", source.measurementKind, nameOf(kind));
  if (source.frameAxis && kind != ModelKind::RobustPca) throw InputError("--frame-axis is for --model rpca");
  if (source.frameHeight > 0 && !isInverse(kind) && kind != ModelKind::RobustPca)
    throw InputError("--frame does not apply to --model {}", nameOf(kind));
}

// A name that ends in _ stands for all that begin so.
bool isCalled(const Array& array, std::string_view name) {
  return name.ends_with('_') ? array.name.starts_with(name) : array.name == name;
}

// The arrays of those names, each from its own file or else from the problem's.
Dataset gatherMembers(const std::vector<std::string_view>& names, Files& files, const ProblemSource& source) {
  Dataset members{source.file, {}, {}, {}};
  const auto take = [&](const Dataset& dataset, const Array& array, std::string name) {
    if (members.find(name) != nullptr) return;
    if (members.path.empty()) members.path = dataset.path;
    if (name == "b") members.signal = dataset.signal;
    members.arrays.push_back(array.renamed(std::move(name)));
  };
  if (source.frameHeight > 0)
    members.arrays.push_back(Array::ofVector(
        "frame_size", Vector{{static_cast<double>(source.frameHeight), static_cast<double>(source.frameWidth)}}));
  if (source.layout != Signal::Layout::Guess)
    members.arrays.push_back(Array::ofText("layout", std::string(nameOf(source.layout))));
  for (const SourceArray& array : kSourceArrays) {
    if (const auto& location = source.*array.location) {
      const Dataset& dataset = files.open(location->path, array.location == &ProblemSource::edges);
      take(dataset, dataset.pick(location->name), array.name);
    }
  }
  if (source.measurement) {
    const Dataset& dataset = files.open(source.measurement->path);
    take(dataset, dataset.pick(source.measurement->name), source.measurementKind);
  }
  if (source.file.empty()) return members;
  const Dataset& dataset = files.open(source.file);
  for (const Array& array : dataset.arrays) {
    const auto matches = [&](std::string_view name) { return isCalled(array, name); };
    if (dataset.arrays.size() == 1) {
      take(dataset, array, std::string(names.front()));
    } else if (std::ranges::any_of(names, matches)) {
      take(dataset, array, array.name == "B" && dataset.find("b") == nullptr ? "b" : array.name);
    }
  }
  return members;
}

// A misspelt name, or bounds that the model cannot take, would otherwise be dropped in silence.
void noteUnused(const Dataset& dataset, const std::vector<std::string_view>& read, const ProblemSource& source,
                std::vector<std::string>& notes) {
  constexpr std::size_t kMostNamed = 8;
  if (dataset.arrays.size() == 1 || dataset.find(kWorkspaceMember) != nullptr) return;
  const auto isPicked = [&](const Array& array) {
    return std::ranges::any_of(kSourceArrays, [&](const SourceArray& role) {
      return source.*role.location == ArrayLocation{dataset.path, array.name};
    });
  };
  std::vector<std::string_view> unused;
  for (const Array& array : dataset.arrays) {
    const auto matches = [&](std::string_view name) { return isCalled(array, name); };
    if (array.holdsNumbers() && std::ranges::none_of(read, matches) && !isPicked(array))
      unused.emplace_back(array.name);
    for (const SourceArray& role : kSourceArrays) {
      if (array.name == role.name && source.*role.location && !isPicked(array))
        notes.push_back(fmt::format("{} takes the place of the file's own {}.", role.flag, role.name));
    }
  }
  if (unused.empty()) return;
  std::vector<std::string_view> readable;
  for (const std::string_view name : read) {
    if (name == read[0] || name == "L_true" || name.starts_with("row_") ||
        std::ranges::count(kSourceArrays, name, &SourceArray::name) > 0)
      readable.push_back(name);
  }
  const auto named = std::span(unused).first(std::min(unused.size(), kMostNamed));
  notes.push_back(fmt::format("Not used: {}{}. This model reads {}.", fmt::join(named, ", "),
                              named.size() < unused.size() ? ", …" : "", fmt::join(readable, ", ")));
}

void notePrecision(ProblemArrays& problem) {
  std::vector<std::string> parts;
  for (const auto& [role, array] : {std::pair("A", &problem.a), std::pair("b", &problem.b)}) {
    if (const Rounding rounding = roundingOf(*array); rounding.error > 0)
      parts.push_back(fmt::format("{} is rounded to {}", role, rounding.cause));
  }
  if (parts.empty()) return;
  problem.notes.push_back(
      fmt::format("{}. Basis pursuit does not fit what is below that precision.", fmt::join(parts, ", and ")));
}

ProblemArrays readCatalogued(const CatalogEntry& entry, Files& files, const ProblemSource& source, Progress& progress) {
  std::vector<std::string_view> names = entry.needs;
  names.insert(names.end(), entry.takes.begin(), entry.takes.end());
  refuseArraysBeyond(names, source, entry.kind);
  if (source.column > 0 || !source.response.empty() || source.transpose || source.centre || source.scale)
    throw InputError("--column, --response, --transpose, --centre and --scale are for A and b, not --model {}",
                     nameOf(entry.kind));
  Dataset members = gatherMembers(names, files, source);
  ProblemArrays problem{.name = members.path.filename().string(), .a = {}, .b = {}, .notes = files.notes()};
  for (const std::string_view name : entry.needs) {
    if (members.find(name) != nullptr) continue;
    throw InputError("{}--model {} needs the array {}: put it in the problem file, or give {} FILE[:NAME]",
                     problem.name.empty() ? "" : problem.name + ": ", nameOf(entry.kind), name,
                     std::ranges::find(kSourceArrays, name, &SourceArray::name)->flag);
  }
  if (source.relax && std::erase_if(members.arrays, [](const Array& array) { return array.name == "integer"; }) > 0)
    problem.notes.emplace_back(
        "Integer variables are taken as continuous, so the optimum is only a bound on the original's.");
  if (!source.model && !source.c && members.find("b") != nullptr && members.find("c") != nullptr &&
      files.open(source.file).find("model") == nullptr)
    problem.notes.emplace_back("Took A, b and c as a linear program; choose another model to leave c out.");
  if (!source.file.empty()) noteUnused(files.open(source.file), names, source, problem.notes);
  try {
    matchNames(members, false, problem.notes, progress);
    entry.make(std::move(members), problem, progress);
  } catch (const InputError& error) {
    throw InputError("{}: {}", problem.name, error.what());
  }
  return problem;
}

ProblemArrays readRpca(Files& files, const ProblemSource& source, Progress& progress) {
  if (!source.m && source.file.empty()) throw InputError("M is missing: give a file, or -M FILE");
  std::optional<Array> truth = findArray(files, source, source.truth, {"L_true"});
  const Dataset& dataset = files.open(source.m ? source.m->path : source.file);
  const Array* found = source.m && !source.m->name.empty() ? &dataset.pick(source.m->name) : matrixToSplit(dataset);
  if (found == nullptr) refuseWithout("M", files, {.file = dataset.path});
  const std::optional<Array> m = *found;
  ProblemArrays problem = rpcaProblemOf(*m, dataset, source, std::move(truth), progress);
  const std::vector<std::string> notes = files.notes();
  problem.notes.insert(problem.notes.begin(), notes.begin(), notes.end());
  if (!source.file.empty()) {
    std::vector<std::string_view> read{m->name, "L_true", "S_true", "frame_size"};
    if (files.open(source.file).find("frame_size") == nullptr && source.frameHeight == 0)
      read.insert(read.end(), {"m", "n"});
    noteUnused(files.open(source.file), read, source, problem.notes);
  }
  return problem;
}

// From arrays. The weights and the folds may then be named as arrays of the file.
Dataset regressionMembers(Files& files, const ProblemSource& source, std::vector<std::string>& notes,
                          Progress& progress) {
  std::vector<std::string_view> names = regressionMemberNames();
  Dataset members = gatherMembers(names, files, source);
  if (!source.file.empty() && source.b && !source.a && files.open(source.file).arrays.size() == 1)
    members.arrays.push_back(files.open(source.file).arrays[0].renamed("A"));
  if (!source.categories.empty()) throw InputError("--categories is for the columns of a table, with --response");
  if (members.find("A") == nullptr && !source.file.empty() && files.open(source.file).arrays.size() == 1)
    throw InputError("{}: name the column to predict with --response", source.file.string());
  for (const char* needed : {"A", "b"}) {
    if (members.find(needed) == nullptr) refuseWithout(needed, files, source);
  }
  for (const auto& [member, name] :
       {std::pair<std::string_view, std::string_view>("sample_weights", source.sampleWeights),
        {"folds", source.foldColumn}}) {
    if (name.empty()) continue;
    if (source.file.empty()) throw InputError("--sample-weights and --fold-column need a table or a problem file");
    members.arrays.insert(members.arrays.begin(), files.open(source.file).pick(name).renamed(std::string(member)));
    names.push_back(name);
  }
  notes = files.notes();
  if (!source.file.empty()) noteUnused(files.open(source.file), names, source, notes);
  matchNames(members, source.transpose, notes, progress);
  if (!source.transpose) return members;
  ProblemArrays turned{.name = {}, .a = members.pick("A"), .b = {}};
  transposeMatrix(turned, progress);
  members.arrays.insert(members.arrays.begin(), turned.a);
  return members;
}

ProblemArrays readRegression(Files& files, const ProblemSource& source, Progress& progress) {
  refuseArraysBeyond({"A", "b"}, source, ModelKind::Regression);
  const bool isTable = !source.response.empty();
  if (source.column > 0 || source.centre || source.scale)
    throw InputError("--column, --centre and --scale do not apply to a regression, which standardises by itself");
  if (isTable && (source.file.empty() || source.a || source.b || source.transpose))
    throw InputError("--response needs a table, and no -A, -b or --transpose");
  ProblemArrays problem{.name = (source.a ? source.a->path : source.file).filename().string(), .a = {}, .b = {}};
  Dataset members = isTable ? files.open(source.file) : regressionMembers(files, source, problem.notes, progress);
  if (isTable) problem.notes = files.notes();
  try {
    if (isTable) members = regressionMembersOfTable(members, source, problem.notes, progress);
    if (!isTable) dropEmptyColumns(members, problem.notes, progress);
    if (source.family)
      members.arrays.insert(members.arrays.begin(), Array::ofText("family", std::string(nameOf(*source.family))));
    problem.formulation = std::make_shared<Regression>(members, problem.notes, progress);
  } catch (const InputError& error) {
    throw InputError("{}: {}", problem.name, error.what());
  }
  return problem;
}

// A, b and the other members, wherever the source has them.
Dataset inverseMembers(Files& files, const ProblemSource& source, ModelKind kind, Progress& progress) {
  Dataset members = gatherMembers(inverseMemberNames(), files, source);
  if (!source.response.empty()) {
    if (source.file.empty() || source.a || source.b) throw InputError("--response needs a table, and no -A or -b");
    auto [a, b] = splitTable(files.open(source.file), source.response, progress);
    std::erase_if(members.arrays, [](const Array& array) { return array.name == "b"; });
    members.arrays.insert(members.arrays.end(), {std::move(a), std::move(b)});
    members.signal = nullptr;
  }
  // A file of one array is b, unless b is given, or the file says that it is A.
  if (!source.file.empty() && source.response.empty() && files.open(source.file).arrays.size() == 1 && !source.a &&
      !source.measurement) {
    const Array& only = files.open(source.file).arrays[0];
    if (source.b) members.arrays.push_back(only.renamed("A"));
    if (!source.b && only.name == "A" && kind != ModelKind::TotalVariation && !source.prior)
      refuseWithout("b", files, source);
  }
  const bool isSignal = kind == ModelKind::TotalVariation || source.prior || members.find("sample_format") != nullptr;
  if (members.find("A") == nullptr && measurementIn(members) == nullptr && !isSignal) refuseWithout("A", files, source);
  if (members.find("b") == nullptr) refuseWithout("b", files, source);
  shareFeatures(members.arrays);
  return members;
}

ProblemArrays readInverse(Files& files, const ProblemSource& source, ModelKind kind, Progress& progress) {
  const auto sampling = source.file.empty() ? nullptr : Sampling::find(files.open(source.file), progress);
  if (sampling && (source.a || source.b || source.truth || source.weights || source.measurement ||
                   source.frameHeight > 0 || source.layout != Signal::Layout::Guess))
    throw InputError("{}: holds a saved signal, which has its own samples, original and shape", source.file.string());
  Dataset members =
      sampling ? gatherMembers(inverseMemberNames(), files, source) : inverseMembers(files, source, kind, progress);

  const auto fileOf = [&](const auto& location) {
    return (location ? location->path : source.file).filename().string();
  };
  const bool hasMatrix = members.find("A") != nullptr;
  ProblemArrays problem{.name = fileOf(hasMatrix ? source.a : source.b),
                        .a = {},
                        .b = {},
                        .notes = files.notes(),
                        .sampling = sampling,
                        .kind = kind,
                        .prior = source.prior};
  if (fileOf(source.b) != problem.name) problem.name += " and " + fileOf(source.b);
  if (!hasMatrix &&
      (source.column > 0 || !source.response.empty() || source.transpose || source.centre || source.scale))
    throw InputError("{}: --column, --response, --transpose, --centre and --scale are for a problem with a matrix A",
                     problem.name);
  if (hasMatrix && source.layout != Signal::Layout::Guess) throw InputError("--layout is for a signal without an A");
  try {
    matchNames(members, source.transpose, problem.notes, progress);
    takeInverseMembers(members, problem, progress);
  } catch (const InputError& error) {
    throw InputError("{}: {}", problem.name, error.what());
  }
  if (!source.file.empty() && !sampling)
    noteUnused(files.open(source.file), inverseMemberNames(), source, problem.notes);
  if (problem.extras.find("groups") != nullptr && problem.prior != "group")
    problem.notes.emplace_back("Only the group prior uses groups.");
  if (!hasMatrix) return problem;
  if (source.dropsIncomplete) dropIncompleteRows(problem, progress);
  reviewTables(problem, source.transpose, progress);

  if (const auto c = findArray(files, source, std::nullopt, {"c"});
      c && !source.model && c->rows() * c->cols() != problem.a.cols())
    problem.notes.push_back(
        fmt::format("As the costs of a linear program, c would need {} entries.", problem.a.cols()));
  if (kind == ModelKind::BasisPursuit) notePrecision(problem);
  pickRightHandSide(problem, source.column, progress);
  if (source.transpose) transposeMatrix(problem, progress);
  if (source.centre) centreColumns(problem, progress);
  if (source.scale) scaleColumns(problem, progress);
  return problem;
}

}  // namespace

ProblemArrays readProblem(const ProblemSource& source, Progress& progress, std::vector<Dataset> known,
                          const PictureCodec& pictures) {
  Files files(std::move(known), source.tableOptions(), pictures, progress);
  const ModelKind kind = modelKindOf(files, source);
  if (isInverse(kind)) {
    refuseArraysBeyond(inverseMemberNames(), source, kind);
    return readInverse(files, source, kind, progress);
  }
  if (!source.file.empty() && files.open(source.file).find("sample_basis") != nullptr)
    throw InputError("{}: holds a saved signal, to which --model {} does not apply", source.file.string(),
                     nameOf(kind));
  if (kind == ModelKind::Regression) return readRegression(files, source, progress);
  if (const CatalogEntry* entry = catalogEntry(kind)) return readCatalogued(*entry, files, source, progress);
  refuseArraysBeyond({"A", "b", "x_true", "weights", "M"}, source, kind);
  return readRpca(files, source, progress);
}

ProblemArrays arraysFrom(const ProblemOrigin& origin, const PictureCodec& pictures, Progress& progress,
                         std::vector<Dataset> known) {
  if (const auto* spec = std::get_if<GeneratorSpec>(&origin)) return generate(*spec, progress);
  if (const auto* source = std::get_if<SignalSource>(&origin)) return loadSignal(*source, pictures, progress);
  return readProblem(std::get<ProblemSource>(origin), progress, std::move(known), pictures);
}

std::vector<Array> arraysOf(const ProblemArrays& problem) {
  const ModelKind kind = problem.formulation ? problem.formulation->capabilities().kind : problem.kind;
  std::vector<Array> arrays = problem.formulation ? problem.formulation->arrays() : inverseMembersOf(problem);
  if (kind != ModelKind::BasisPursuit && kind != ModelKind::RobustPca)
    arrays.push_back(Array::ofText("model", std::string(nameOf(kind))));
  return arrays;
}

}  // namespace pdscope

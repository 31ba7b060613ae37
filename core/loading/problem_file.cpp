#include "core/loading/problem_file.h"

#include "core/base/error.h"
#include "core/loading/source_files.h"
#include "core/loading/table_arrays.h"
#include "core/problem/inverse_members.h"

namespace pdscope {
namespace {

ModelKind modelKindOf(SourceFiles& files, const ProblemSource& source) {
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

ProblemArrays readCatalogued(const CatalogEntry& entry, SourceFiles& files, const ProblemSource& source,
                             Progress& progress) {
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
  naming(problem.name, [&] {
    matchNames(members, false, problem.notes, progress);
    entry.make(std::move(members), problem, progress);
  });
  return problem;
}

}  // namespace

ProblemArrays readProblem(const ProblemSource& source, Progress& progress, std::vector<Dataset> known,
                          const PictureCodec& pictures) {
  SourceFiles files(std::move(known), source.tableOptions(), pictures, progress);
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

}  // namespace pdscope

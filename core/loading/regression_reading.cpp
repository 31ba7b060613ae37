#include "core/loading/regression_file.h"
#include "core/loading/source_files.h"
#include "core/loading/table_arrays.h"
#include "core/models/regression/empty_columns.h"
#include "core/problem/preparation.h"

namespace pdscope {
namespace {

// From arrays. The weights, the offset and the folds may then be named as arrays of the file.
Dataset regressionMembers(SourceFiles& files, const ProblemSource& source, std::vector<std::string>& notes,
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
        {"folds", source.foldColumn},
        {"offset", source.offset}}) {
    if (name.empty()) continue;
    if (source.file.empty())
      throw InputError("--sample-weights, --offset and --fold-column need a table or a problem file");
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

}  // namespace

ProblemArrays readRegression(SourceFiles& files, const ProblemSource& source, Progress& progress) {
  refuseArraysBeyond({"A", "b"}, source, ModelKind::Regression);
  const bool isTable = !source.response.empty();
  if (source.column > 0 || source.centre || source.scale)
    throw InputError("--column, --centre and --scale do not apply to a regression, which standardises by itself");
  if (isTable && (source.file.empty() || source.a || source.b || source.transpose))
    throw InputError("--response needs a table, and no -A, -b or --transpose");
  ProblemArrays problem{.name = (source.a ? source.a->path : source.file).filename().string(), .a = {}, .b = {}};
  Dataset members = isTable ? files.open(source.file) : regressionMembers(files, source, problem.notes, progress);
  if (isTable) problem.notes = files.notes();
  naming(problem.name, [&] {
    if (isTable) members = regressionMembersOfTable(members, source, problem.notes, progress);
    if (!isTable) dropEmptyColumns(members, problem.notes, progress);
    if (!source.offset.empty())
      members.arrays.insert(members.arrays.begin(), Array::ofText("offset_name", source.offset));
    if (!source.unpenalised.empty())
      members.arrays.insert(members.arrays.begin(), Array::ofLines("unpenalised", itemsOf(source.unpenalised)));
    if (source.family)
      members.arrays.insert(members.arrays.begin(), Array::ofText("family", std::string(nameOf(*source.family))));
    problem.formulation = std::make_shared<Regression>(members, problem.notes, progress);
  });
  return problem;
}

}  // namespace pdscope

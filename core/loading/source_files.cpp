#include "core/loading/source_files.h"

#include <fmt/ranges.h>

namespace pdscope {

std::optional<Array> findArray(SourceFiles& files, const ProblemSource& source,
                               const std::optional<ArrayLocation>& location,
                               std::initializer_list<std::string_view> names) {
  if (location) return files.open(location->path).pick(location->name);
  if (source.file.empty()) return std::nullopt;
  for (const std::string_view name : names) {
    if (const Array* array = files.open(source.file).find(name)) return *array;
  }
  return std::nullopt;
}

void refuseWithout(std::string_view role, SourceFiles& files, const ProblemSource& source) {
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

void refuseArraysBeyond(const std::vector<std::string_view>& names, const ProblemSource& source, ModelKind kind) {
  for (const SourceArray& array : kSourceArrays) {
    if (source.*array.location && std::ranges::find(names, array.name) == names.end())
      throw InputError("{} does not apply to --model {}", array.flag, nameOf(kind));
  }
  if (source.dropsIncomplete && kind != ModelKind::Regression && (!isInverse(kind) || source.transpose))
    throw InputError("--drop-incomplete is for the rows of A and b, without --transpose");
  if ((source.family || !source.sampleWeights.empty() || !source.foldColumn.empty() || !source.offset.empty() ||
       !source.unpenalised.empty()) &&
      kind != ModelKind::Regression)
    throw InputError("--family, --sample-weights, --offset, --unpenalised and --fold-column are for fit");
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

Dataset gatherMembers(const std::vector<std::string_view>& names, SourceFiles& files, const ProblemSource& source) {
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
    const auto matches = [&](std::string_view name) { return array.isCalled(name); };
    if (dataset.arrays.size() == 1) {
      take(dataset, array, std::string(names.front()));
    } else if (std::ranges::any_of(names, matches)) {
      take(dataset, array, array.name == "B" && dataset.find("b") == nullptr ? "b" : array.name);
    }
  }
  return members;
}

void noteUnused(const Dataset& dataset, const std::vector<std::string_view>& read, const ProblemSource& source,
                std::vector<std::string>& notes) {
  constexpr std::size_t kMostNamed = 8;
  if (dataset.arrays.size() == 1 || dataset.find("workspace") != nullptr) return;
  const auto isPicked = [&](const Array& array) {
    return std::ranges::any_of(kSourceArrays, [&](const SourceArray& role) {
      return source.*role.location == ArrayLocation{dataset.path, array.name};
    });
  };
  std::vector<std::string_view> unused;
  for (const Array& array : dataset.arrays) {
    const auto matches = [&](std::string_view name) { return array.isCalled(name); };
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

}  // namespace pdscope

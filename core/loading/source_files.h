#pragma once

#include "core/formats/table/table.h"
#include "core/loading/signal_file.h"

namespace pdscope {

/// The files of a problem, each of which is read once.
class SourceFiles {
 public:
  SourceFiles(std::vector<Dataset> known, TableOptions options, const PictureCodec& pictures, Progress& progress)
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

/// From its own location or else, under one of the names, from the problem's file.
std::optional<Array> findArray(SourceFiles& files, const ProblemSource& source,
                               const std::optional<ArrayLocation>& location,
                               std::initializer_list<std::string_view> names);

/// Throws an InputError that says how to give the missing array.
[[noreturn]] void refuseWithout(std::string_view role, SourceFiles& files, const ProblemSource& source);

/// Throws an InputError for an array that is none of `names`, or an option that the model does not take.
void refuseArraysBeyond(const std::vector<std::string_view>& names, const ProblemSource& source, ModelKind kind);

/// The arrays of those names, each from its own file or else from the problem's.
Dataset gatherMembers(const std::vector<std::string_view>& names, SourceFiles& files, const ProblemSource& source);

/// A misspelt name, or bounds that the model cannot take, would otherwise be dropped in silence.
void noteUnused(const Dataset& dataset, const std::vector<std::string_view>& read, const ProblemSource& source,
                std::vector<std::string>& notes);

/// One for each kind of problem that has more ways to be read than by the names of its arrays.
ProblemArrays readInverse(SourceFiles& files, const ProblemSource& source, ModelKind kind, Progress& progress);
ProblemArrays readRegression(SourceFiles& files, const ProblemSource& source, Progress& progress);
ProblemArrays readRpca(SourceFiles& files, const ProblemSource& source, Progress& progress);

}  // namespace pdscope

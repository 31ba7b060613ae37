#pragma once

#include "core/studies/optimum.h"
#include "core/studies/study.h"
#include "ui/session/views.h"

namespace pdscope {

/// All that a workspace file holds. Copies share what is large.
struct Document {
  /// Roughly the memory that it holds.
  std::size_t bytes() const;

  std::shared_ptr<const LoadedProblem> loaded = nullptr;
  Settings settings = {};
  std::vector<Run> runs = {};         ///< each has a result, or is an overlay
  std::optional<Index> scratch = {};  ///< places in `runs`
  std::optional<Index> current = {};
  std::vector<std::shared_ptr<const Study>> studies = {};
  Views views = {};
  double pace = kInfinity;
  std::vector<Optimum> optima = {};  ///< not saved, since they are found again
  QString note = {};                 ///< what to watch for
};

inline constexpr const char* kWorkspaceExtension = ".pdscope";

/// Atomic. A run that is still going is written as stopped.
void writeDocument(const std::filesystem::path& path, const Document& document, Progress& progress);

/// Whether a file says that it is a workspace or a cluster's run, by its name or its content.
bool isDocument(const Dataset& dataset);

/// Throws an InputError for a damaged or a newer file. Settings or a study that cannot be used are no damage: they
/// are dropped, so that the problem and its runs still open.
Document documentOf(const Dataset& dataset, Progress& progress);

}  // namespace pdscope

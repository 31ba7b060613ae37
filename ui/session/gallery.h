#pragma once

#include "core/studies/study.h"
#include "ui/session/loaded_problem.h"

namespace pdscope {

/// A problem with the runs that show something on it.
struct Example {
  /// Its origin, once the file that it needs has been written. Throws an InputError where that fails.
  const ProblemOrigin& readyOrigin() const;

  QString title;
  QString watchFor;
  QString particulars;  ///< a line on the problem
  ProblemOrigin origin;
  std::vector<Settings> runs;
  double pace = kInfinity;              ///< in epochs a second; it shows what `watchFor` says within ten seconds
  std::optional<StudyKind> study = {};  ///< that opens with it
  bool showsDual = false;
  bool logarithmicX = false;
  bool countsSvds = false;  ///< along the x axis
  Index corner = 0;         ///< its pictures open on this many rows and columns; 0 for all
  QString variant = {};     ///< what tells it from the others of its entry, such as its size
};

struct GalleryEntry {
  QString heading;
  std::vector<Example> variants;  ///< at least one, and all of one title
};

/// Entries with the same heading follow each other.
const std::vector<GalleryEntry>& gallery();

}  // namespace pdscope

#pragma once

#include "ui/plots/figure.h"
#include "ui/session/document.h"

namespace pdscope {

/// The selected run of a document as slides, one for each of some of its epochs. Their axes stand still.
class Animation {
 public:
  /// The document must have a selected run. `layout` gives the page, and the panes of the window with their titles and
  /// labels. A pane that does not follow the run, such as a study's, stands still.
  Animation(Document document, Figure layout);

  Index frames() const { return std::ssize(epochs_); }
  Figure frame(Index place) const;

 private:
  const Run& run() const { return document_.runs[document_.current.value_or(0)]; }
  /// Nothing for a pane that does not follow the run.
  std::optional<Plot> plotAt(const QString& pane, std::optional<Index> epoch) const;
  Figure wholeAt(Index epoch) const;

  Document document_;
  Figure layout_;
  Indices epochs_;
  Figure last_;  ///< with its axes fixed
};

}  // namespace pdscope

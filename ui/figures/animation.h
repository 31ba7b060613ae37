#pragma once

#include "ui/plots/figure.h"
#include "ui/session/document.h"

namespace pdscope {

/// The selected run of a document as slides, one for each of some of its epochs. Their axes stand still.
class Animation {
 public:
  /// The document must have a selected run.
  explicit Animation(Document document);

  Index frames() const { return std::ssize(epochs_); }
  Figure frame(Index place) const;

 private:
  const Run& run() const { return document_.runs[document_.current.value_or(0)]; }
  Figure wholeAt(Index epoch) const;

  Document document_;
  Indices epochs_;
  Figure last_;  ///< with its axes fixed
};

}  // namespace pdscope

#pragma once

#include <functional>

#include "core/linalg/basis.h"

namespace pdscope {

/// Where the gaps of a picture lie in a copy of it that has mirrored margins, and which windows hold one.
class GapMarks {
 public:
  /// A window belongs to the band that holds its first corner.
  struct Band {
    Index top;
    Index bottom;
    Index left;
    Index right;
  };

  /// The gaps ascend. No window is wider than the margin.
  GapMarks(const Indices& gaps, Extent picture, Extent padded, Index margin);

  /// The index of each gap in the padded copy.
  const Indices& places() const { return places_; }
  /// Each sample of the margins that mirrors a gap, and the place of that gap.
  const std::vector<std::pair<Index, Index>>& mirrorImages() const { return mirrorImages_; }

  /// Visits all bands, on several threads. The windows of bands that are visited at once never overlap.
  void forBands(const std::function<void(const Band&)>& visit) const;
  /// For the tiling by squares of that side with a corner at (`row`, `column`), within a side of the margin: calls
  /// visit(first sample, windows) for each run of windows down the first plane that hold a gap of any plane.
  void forWindows(const Band& band, Index side, Index row, Index column,
                  const std::function<void(Index, Index)>& visit) const;

 private:
  using Word = std::uint32_t;
  static constexpr Index kBits = 32;

  Extent padded_;
  Eigen::Array<Word, Eigen::Dynamic, Eigen::Dynamic> bits_;  ///< a column for each column, and a bit for each row
  Indices places_;
  std::vector<std::pair<Index, Index>> mirrorImages_;
  std::vector<Band> bands_;
};

}  // namespace pdscope

#pragma once

#include <numeric>

#include "core/base/types.h"

namespace pdscope {

/// The columns 0 … cols − 1 cut into blocks of one width, of which the last may be narrower; and then a tail.
struct Partition {
  /// Where the columns before the tail are the pixels of an image, down each of its columns, a block can be a tile.
  struct Tiles {
    /// As near to a square of that many pixels as the image allows.
    static Tiles of(Index pixels, Index imageHeight) {
      const Index height = std::min<Index>(std::llround(std::sqrt(pixels)), imageHeight);
      return {imageHeight, height, std::max<Index>(pixels / height, 1)};
    }
    Index down() const { return (imageHeight + height - 1) / height; }
    auto operator<=>(const Tiles&) const = default;  // NOLINT(modernize-use-nullptr): the compiler's own 0

    Index imageHeight = 0;  ///< 0 for no tiles
    Index height = 0;
    Index width = 0;
  };

  bool hasTiles() const { return tiles.imageHeight > 0; }
  Index headCount() const {
    if (!hasTiles()) return (cols - tail + width - 1) / width;
    return tiles.down() * (((cols - tail) / tiles.imageHeight + tiles.width - 1) / tiles.width);
  }
  Index count() const { return headCount() + std::max<Index>(std::ssize(tailParts), tail > 0 ? 1 : 0); }

  /// For a tile, the columns from its first pixel to its last.
  Columns block(Index i) const {
    if (const Index left = cols - tail - i * width; left > 0 && !hasTiles()) return {i * width, std::min(width, left)};
    if (i < headCount()) {
      Columns span{cols, 0};
      forEachRun(i, [&span](Columns run) {
        span.first = std::min(span.first, run.first);
        span.count = run.first + run.count - span.first;
      });
      return span;
    }
    if (tailParts.empty()) return {cols - tail, tail};
    const auto part = tailParts.begin() + (i - headCount());
    return {std::reduce(tailParts.begin(), part, cols - tail), *part};
  }

  /// Calls visit(columns) for each run of neighbouring columns in block i. Only a tile has several.
  template <class Visit>
  void forEachRun(Index i, Visit visit) const {
    if (!hasTiles() || i >= headCount()) return visit(block(i));
    const Index top = i % tiles.down() * tiles.height;
    const Index left = i / tiles.down() * tiles.width;
    const Index right = std::min(left + tiles.width, (cols - tail) / tiles.imageHeight);
    for (Index column = left; column < right; ++column)
      visit(Columns{column * tiles.imageHeight + top, std::min(tiles.height, tiles.imageHeight - top)});
  }

  auto operator<=>(const Partition&) const = default;  // NOLINT(modernize-use-nullptr): the compiler's own 0

  Index cols = 0;
  Index width = 1;         ///< no tile has more pixels
  Index tail = 0;          ///< columns at the end that make one block of their own
  Indices tailParts = {};  ///< the lengths of several blocks in the tail, in place of that one
  Tiles tiles = {};
};

}  // namespace pdscope

#pragma once

#include "core/measurements/measurement.h"

namespace pdscope {

inline constexpr Index kMostSamplesAtOnce = 4'000'000;

/// A picture that is too large to solve at once, and whose damage or noise is everywhere. It is cut into tiles with
/// overlapping margins. x is one typical tile, and the others are solved beforehand; see core/commands/tiles.h.
class PictureTiles final : public Measurement {
 public:
  /// A rectangle of pixels.
  struct Box {
    Index top;
    Index left;
    Index height;
    Index width;
  };
  struct Tile {
    Box seen;  ///< what is solved, with the margin
    Box own;   ///< what is kept of that
  };

  /// Null for a picture that is small enough, or has a hole too wide for a margin. Otherwise the signals are moved
  /// from. Unless it is noisy, only tiles with gaps are kept.
  static std::shared_ptr<PictureTiles> of(Signal& picture, std::optional<Signal>& original, bool isNoisy);
  /// From what arrays() gave. Null, with the signals untouched, where the dataset has no tiles.
  static std::shared_ptr<PictureTiles> stored(const Dataset& dataset, Signal& picture, std::optional<Signal>& original,
                                              Progress& progress);
  /// The first tile is x.
  PictureTiles(Signal picture, std::optional<Signal> original, std::vector<Tile> tiles);

  const std::vector<Tile>& tiles() const { return tiles_; }
  std::shared_ptr<const Measurement> measurementOf(const Tile& tile) const;
  /// Writes the tile's own pixels, from the x of measurementOf(), into the samples of the whole picture.
  void paste(const Tile& tile, const Vector& x, Vector& samples) const;
  /// With the samples that the other tiles have come to, by the solver and by the plain method. Without an original,
  /// nothing is compared with the latter, and they may be empty.
  std::shared_ptr<const PictureTiles> withOtherTiles(Vector solved, Vector plain) const;

  std::vector<Array> arrays() const override;
  std::shared_ptr<const Measurement> typicalTile() const override { return first_; }
  Domain domain() const override { return first_->domain(); }
  std::shared_ptr<const LinearSystem> system(Progress& progress) const override { return first_->system(progress); }
  std::shared_ptr<const Vector> estimate(const LinearSystem& system, Progress& progress) const override {
    return first_->estimate(system, progress);
  }
  Vector unknownsOf(const Signal& signal) const override;
  Vector samplesOf(Vector x) const override { return pasted(x, solved_); }
  Vector plainSamplesOf(const Vector& estimate) const override { return pasted(estimate, plain_); }

 private:
  Vector pasted(const Vector& x, const Vector& others) const;

  std::vector<Tile> tiles_;
  std::shared_ptr<const Measurement> first_;
  Vector solved_;
  Vector plain_;
};

}  // namespace pdscope

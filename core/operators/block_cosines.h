#pragma once

#include "core/linalg/basis.h"
#include "core/operators/windowed_operator.h"

namespace pdscope {

/// The DCTs of an image's square blocks, or of a volume's cubes, for four tilings that are shifted along the diagonal.
/// A block at the edge is cut short, so each tiling is an orthonormal basis, and WᵀW = I.
class BlockCosines final : public WindowedOperator {
 public:
  BlockCosines(Extent extent, Index side, bool isColour);

  Index rows() const override { return kTilings * cols(); }
  Index cols() const override { return extent_.size(); }
  std::optional<double> knownSquaredNorm(Columns /*block*/, Progress& /*progress*/) const override { return 1; }
  /// For each row, `function` of its frequency, which is in half cycles a sample.
  Vector ofFrequencies(const std::function<double(double)>& function) const;

 private:
  static constexpr Index kTilings = 4;
  /// Its corner and its sides: down, across and through the channels.
  struct Tile {
    std::array<Index, 3> first;
    std::array<Index, 3> size;
    Index row;
  };

  void transform(Columns block, const ConstView& t, const TakeWindow& take) const override;
  void addAdjoint(Columns block, const ConstView& y, double scale, View out) const override;
  /// `visit` also gets two vectors to work in.
  void forTiles(Columns block, const std::function<void(const Tile&, Vector&, Vector&)>& visit) const;
  template <class Visit>
  void forSamples(const Tile& tile, Columns block, Visit visit) const;
  void turn(const Tile& tile, bool forward, Vector& values, Vector& scratch) const;

  Extent extent_;
  std::array<Index, 3> sides_;
  std::vector<Matrix> cosines_;  ///< for each length up to the side
  bool isColour_;
};

}  // namespace pdscope

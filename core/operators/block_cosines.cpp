#include "core/operators/block_cosines.h"

#include "core/base/memory.h"
#include "core/base/parallel.h"

namespace pdscope {
namespace {

constexpr Index kUsualSide = 8;

// One pass of BlockCosines::turn(), in squares whose size the compiler knows.
void turnUsualSide(const Matrix& cosines, bool forward, Index lines, const double* in, double* out) {
  using Square = Eigen::Matrix<double, kUsualSide, kUsualSide>;
  const Square factor = forward ? Square(cosines) : Square(cosines.transpose());
  for (Index first = 0; first < lines; first += kUsualSide) {
    const Eigen::Map<const Square, 0, Eigen::OuterStride<>> samples(in + first, Eigen::OuterStride<>(lines));
    Square::Map(out + first * kUsualSide).noalias() = factor.lazyProduct(samples.transpose());
  }
}

}  // namespace

BlockCosines::BlockCosines(Extent extent, Index side, bool isColour)
    : extent_(extent),
      sides_{side, side,
             extent.isVolume ? side
             : isColour      ? 3
                             : 1},
      isColour_(isColour) {
  for (Index length = 0; length <= side; ++length) cosines_.push_back(cosineMatrix(length));
}

void BlockCosines::forTiles(Columns block, const std::function<void(const Tile&, Vector&, Vector&)>& visit) const {
  const std::array lengths{extent_.height, extent_.width, extent_.channels};
  // The box around the block.
  const auto placeOf = [&](Index j) {
    return std::array{j % lengths[0], j / lengths[0] % lengths[1], j / extent_.area()};
  };
  std::array low = placeOf(block.first);
  std::array high = placeOf(block.first + block.count - 1);
  for (int axis = 1; axis >= 0; --axis) {
    if (low[axis + 1] == high[axis + 1] && low[2] == high[2]) continue;
    low[axis] = 0;
    high[axis] = lengths[axis] - 1;
  }
  for (Index tiling = 0; tiling < kTilings; ++tiling) {
    std::array<std::vector<Columns>, 3> spans;
    for (int axis = 0; axis < 3; ++axis) {
      const Index side = sides_[axis];
      const Index shift = axis == 2 && !extent_.isVolume ? 0 : tiling * side / kTilings;
      for (Index first = (low[axis] + shift) / side * side - shift; first <= high[axis]; first += side)
        spans[axis].push_back(
            {std::max<Index>(first, 0), std::min(first + side, lengths[axis]) - std::max<Index>(first, 0)});
    }
    const Index strips = std::ssize(spans[1]) * std::ssize(spans[2]);
    parallelFor(strips, 1 + 256 / std::ssize(spans[0]), [&](Index firstStrip, Index count) {
      Vector values(sides_[0] * sides_[1] * sides_[2]);
      Vector scratch(values.size());
      for (Index strip = firstStrip; strip < firstStrip + count; ++strip) {
        const Columns across = spans[1][strip % std::ssize(spans[1])];
        const Columns through = spans[2][strip / std::ssize(spans[1])];
        for (const Columns down : spans[0]) {
          const Index before =
              through.first * extent_.area() + through.count * (across.first * lengths[0] + across.count * down.first);
          visit({{down.first, across.first, through.first},
                 {down.count, across.count, through.count},
                 tiling * cols() + before},
                values, scratch);
        }
      }
    });
  }
}

template <class Visit>
void BlockCosines::forSamples(const Tile& tile, Columns block, Visit visit) const {
  for (Index k = 0, at = 0; k < tile.size[2]; ++k) {
    for (Index j = 0; j < tile.size[1]; ++j) {
      const Index first =
          (tile.first[2] + k) * extent_.area() + (tile.first[1] + j) * extent_.height + tile.first[0] - block.first;
      for (Index i = first; i < first + tile.size[0]; ++i, ++at) {
        if (i >= 0 && i < block.count) visit(at, i);
      }
    }
  }
}

// Each pass transforms the slowest axis and makes it the fastest, so three bring the order back.
void BlockCosines::turn(const Tile& tile, bool forward, Vector& values, Vector& scratch) const {
  static const Matrix kColours = colourMixing();
  const Index size = tile.size[0] * tile.size[1] * tile.size[2];
  for (int axis = 2; axis >= 0; --axis) {
    const Index length = tile.size[axis];
    if (length == 1) continue;
    const Matrix& matrix = axis == 2 && isColour_ ? kColours : cosines_[length];
    const auto in = Matrix::Map(values.data(), size / length, length);
    auto out = Matrix::Map(scratch.data(), length, size / length);
    if (length == kUsualSide && size % (kUsualSide * kUsualSide) == 0) {
      turnUsualSide(matrix, forward, size / length, values.data(), scratch.data());
    } else if (forward) {
      out.transpose().noalias() = in.lazyProduct(matrix.transpose());
    } else {
      out.transpose().noalias() = in.lazyProduct(matrix);
    }
    values.swap(scratch);
  }
}

void BlockCosines::transform(Columns block, const ConstView& t, const TakeWindow& take) const {
  forTiles(block, [&](const Tile& tile, Vector& values, Vector& scratch) {
    values.setZero();
    forSamples(tile, block, [&](Index at, Index j) { values[at] = t[j] / std::sqrt(kTilings); });
    turn(tile, true, values, scratch);
    take(tile.row, values.head(tile.size[0] * tile.size[1] * tile.size[2]));
  });
}

void BlockCosines::addAdjoint(Columns block, const ConstView& y, double scale, View out) const {
  forTiles(block, [&](const Tile& tile, Vector& values, Vector& scratch) {
    const Index size = tile.size[0] * tile.size[1] * tile.size[2];
    values.head(size) = scale / std::sqrt(kTilings) * y.segment(tile.row, size);
    turn(tile, false, values, scratch);
    forSamples(tile, block, [&](Index at, Index j) { out[j] += values[at]; });
  });
}

Vector BlockCosines::ofFrequencies(const std::function<double(double)>& function) const {
  const auto ofTile = [&](const std::array<Index, 3>& size) {
    return Vector(Vector::NullaryExpr(size[0] * size[1] * size[2], [&](Index at) {
      const auto along = [&](Index place, int axis) {
        return static_cast<double>(place) / static_cast<double>(size[axis]);
      };
      return function(Eigen::Vector3d(along(at % size[0], 0), along(at / size[0] % size[1], 1),
                                      extent_.isVolume ? along(at / size[0] / size[1], 2) : 0)
                          .norm());
    }));
  };
  const Vector ofWhole = ofTile(sides_);
  Vector values = allocateVector(rows());
  forTiles(all(), [&](const Tile& tile, Vector& /*samples*/, Vector& /*scratch*/) {
    auto own = values.segment(tile.row, tile.size[0] * tile.size[1] * tile.size[2]);
    if (tile.size == sides_) {
      own = ofWhole;
    } else {
      own = ofTile(tile.size);
    }
  });
  return values;
}

}  // namespace pdscope

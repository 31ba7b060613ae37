#include "core/measurements/picture_tiles.h"

#include "core/base/error.h"
#include "core/signals/holes.h"

namespace pdscope {
namespace {

using Box = PictureTiles::Box;
using Tile = PictureTiles::Tile;

struct TileConstants {
  Index samplesOfTile = 1'200'000;
  /// Tiles start at multiples of the widest window, so that they have the windows of the whole picture.
  Index grain = 16;
  Index leastMargin = 32;
  Index widestMargin = 256;
  /// A few copies of the picture, for reading and writing it.
  double bytesForWhole = 40;
};
constexpr TileConstants kTiles;

constexpr const char* kTilesMember = "sample_tiles";

template <class Samples>
auto blockOf(Samples& samples, Extent extent, const Box& box, Index channel) {
  return Matrix::Map(samples.data() + channel * extent.area(), extent.height, extent.width)
      .block(box.top, box.left, box.height, box.width);
}

Signal cutOut(const Signal& picture, const Box& box) {
  const Extent extent{box.height, box.width, picture.extent.channels};
  Signal piece{extent, Vector(extent.size()), picture.medium, picture.bits};
  for (Index channel = 0; channel < extent.channels; ++channel)
    blockOf(piece.samples, extent, {0, 0, box.height, box.width}, channel) =
        blockOf(picture.samples, picture.extent, box, channel);
  return piece;
}

bool liesWithin(const Box& inner, const Box& outer) {
  return inner.height > 0 && inner.width > 0 && inner.top >= outer.top && inner.left >= outer.left &&
         inner.top + inner.height <= outer.top + outer.height && inner.left + inner.width <= outer.left + outer.width;
}

Index roundedUp(Index length) { return (length + kTiles.grain - 1) / kTiles.grain * kTiles.grain; }

std::vector<Tile> tilesOver(Extent extent, Index margin) {
  const Index most = std::lround(std::sqrt(kTiles.samplesOfTile / extent.channels));
  const auto evenSide = [most](Index length) {
    const Index count = (length + most - 1) / most;
    return roundedUp((length + count - 1) / count);
  };
  const Index height = evenSide(extent.height);
  const Index width = evenSide(extent.width);
  std::vector<Tile> tiles;
  for (Index left = 0; left < extent.width; left += width) {
    for (Index top = 0; top < extent.height; top += height) {
      const auto grownBy = [&](Index by) {
        const Index row = std::max<Index>(top - by, 0);
        const Index column = std::max<Index>(left - by, 0);
        return Box{row, column, std::min(top + height + by, extent.height) - row,
                   std::min(left + width + by, extent.width) - column};
      };
      tiles.push_back({grownBy(margin), grownBy(0)});
    }
  }
  return tiles;
}

// The mean size of the steps between known neighbours.
double roughnessOf(const Signal& picture, const Box& box) {
  const auto pixels = blockOf(picture.samples, picture.extent, box, 0);
  const Eigen::ArrayXXd steps = (pixels.bottomRows(box.height - 1) - pixels.topRows(box.height - 1)).array().abs();
  return steps.isFinite().select(steps, 0).sum() / static_cast<double>(1 + steps.isFinite().count());
}

// The noise and λ are found on the first tile, so that should be neither plain sky nor the busiest part.
void putTypicalFirst(std::vector<Tile>& tiles, const Signal& picture) {
  std::vector<std::pair<double, std::size_t>> ranking;
  ranking.reserve(tiles.size());
  for (const Tile& tile : tiles) ranking.emplace_back(roughnessOf(picture, tile.own), ranking.size());
  std::ranges::sort(ranking);
  std::swap(tiles[0], tiles[ranking[ranking.size() / 2].second]);
}

}  // namespace

std::shared_ptr<PictureTiles> PictureTiles::of(Signal& picture, std::optional<Signal>& original, bool isNoisy) {
  if (!picture.isImage() || picture.extent.isVolume || picture.extent.size() <= kMostSamplesAtOnce) return nullptr;
  const PixelMarks missing = missingPixels(picture);
  const Index margin = std::max(kTiles.leastMargin, roundedUp(sideOfLargestHole(missing) + 4));
  std::vector<Tile> tiles = tilesOver(picture.extent, margin);
  const auto shareMissing = [&](const Box& box) {
    return missing.block(box.top, box.left, box.height, box.width).cast<double>().mean();
  };
  if (!isNoisy) std::erase_if(tiles, [&](const Tile& tile) { return shareMissing(tile.own) == 0; });
  if (tiles.empty() || margin > kTiles.widestMargin ||
      std::ranges::any_of(tiles, [&](const Tile& tile) { return shareMissing(tile.seen) == 1; }))
    return nullptr;
  putTypicalFirst(tiles, picture);
  return std::make_shared<PictureTiles>(std::move(picture), std::move(original), std::move(tiles));
}

std::shared_ptr<PictureTiles> PictureTiles::stored(const Dataset& dataset, Signal& picture,
                                                   std::optional<Signal>& original, Progress& progress) {
  const Array* member = dataset.find(kTilesMember);
  if (member == nullptr) return nullptr;
  const auto require = [&](bool holds) {
    if (!holds) throw InputError("{}: {} is damaged", dataset.path.string(), kTilesMember);
  };
  const Matrix numbers = *member->dense(progress);
  require(numbers.rows() > 0 && numbers.cols() == 8 &&
          (numbers.array().abs() <= static_cast<double>(picture.extent.area())).all());
  std::vector<Tile> tiles;
  for (Index i = 0; i < numbers.rows(); ++i) {
    const Eigen::Matrix<Index, 1, 8> row = numbers.row(i).cast<Index>();
    const Tile tile{{row[0], row[1], row[2], row[3]}, {row[4], row[5], row[6], row[7]}};
    require(liesWithin(tile.seen, {0, 0, picture.extent.height, picture.extent.width}) &&
            liesWithin(tile.own, tile.seen));
    tiles.push_back(tile);
  }
  return std::make_shared<PictureTiles>(std::move(picture), std::move(original), std::move(tiles));
}

std::vector<Array> PictureTiles::arrays() const {
  Eigen::Matrix<Index, Eigen::Dynamic, 8> numbers(std::ssize(tiles_), 8);
  for (Index i = 0; const auto& [seen, own] : tiles_)
    numbers.row(i++) << seen.top, seen.left, seen.height, seen.width, own.top, own.left, own.height, own.width;
  std::vector<Array> members = Measurement::arrays();
  members.push_back(Array::ofMatrix(kTilesMember, numbers.cast<double>()));
  return members;
}

PictureTiles::PictureTiles(Signal picture, std::optional<Signal> original, std::vector<Tile> tiles)
    : Measurement(std::move(picture), std::move(original), BasisKind::Dct, true, kTiles.bytesForWhole),
      tiles_(std::move(tiles)),
      first_(measurementOf(tiles_[0])) {}

std::shared_ptr<const Measurement> PictureTiles::measurementOf(const Tile& tile) const {
  return std::make_shared<Measurement>(cutOut(measured(), tile.seen),
                                       original() ? std::optional(cutOut(*original(), tile.seen)) : std::nullopt,
                                       BasisKind::Dct, true);
}

void PictureTiles::paste(const Tile& tile, const Vector& x, Vector& samples) const {
  const auto& [seen, own] = tile;
  const Extent whole = measured().extent;
  for (Index channel = 0; channel < whole.channels; ++channel)
    blockOf(samples, whole, own, channel) = blockOf(
        x, {seen.height, seen.width}, {own.top - seen.top, own.left - seen.left, own.height, own.width}, channel);
}

std::shared_ptr<const PictureTiles> PictureTiles::withOtherTiles(Vector solved, Vector plain) const {
  const auto copy = std::make_shared<PictureTiles>(*this);
  copy->solved_ = std::move(solved);
  copy->plain_ = std::move(plain);
  return copy;
}

Vector PictureTiles::unknownsOf(const Signal& signal) const { return cutOut(signal, tiles_[0].seen).samples; }

Vector PictureTiles::pasted(const Vector& x, const Vector& others) const {
  Vector samples = others.size() > 0 ? others : measured().samples;
  paste(tiles_[0], x, samples);
  return samples;
}

}  // namespace pdscope

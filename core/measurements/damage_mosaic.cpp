#include "core/measurements/damage_mosaic.h"

#include "core/measurements/picture_tiles.h"
#include "core/signals/holes.h"

namespace pdscope {
namespace {

// The pixels of the picture that a mosaic shows.
struct MosaicLayout {
  // One row of the mosaic. It answers for the gaps in `core` columns from `coreLeft` on, unless it is only a margin.
  struct Row {
    Index row;
    Index left;
    Index coreLeft;
    bool isMargin;
  };

  Index width = 0;
  Index core = 0;
  std::vector<Row> rows = {};
};

// The picture is cut into upright strips, and each keeps its rows that lie near damage. A margin is wider than any
// hole, so a gap always sees known pixels on all its sides.
MosaicLayout layoutAround(const PixelMarks& missing) {
  const Index margin = std::max<Index>(12, sideOfLargestHole(missing) + 4);
  MosaicLayout layout{.width = std::min(6 * margin, missing.cols()), .core = 4 * margin};
  for (Index first = 0; first < missing.cols(); first += layout.core) {
    const Eigen::ArrayX<bool> isDamaged =
        missing.middleCols(first, std::min(layout.core, missing.cols() - first)).rowwise().any();
    const Index left = std::clamp<Index>(first - margin, 0, missing.cols() - layout.width);
    for (Index i = 0, next = -margin; i < missing.rows(); ++i) {
      if (!isDamaged[i]) continue;
      // Past the picture's edge the rows are mirrored, so that no gap touches another piece.
      for (next = std::max(next, i - margin); next <= i + margin; ++next)
        layout.rows.push_back({mirrored(next, missing.rows()), left, first, next < 0 || next >= missing.rows()});
    }
  }
  return layout;
}

class DamageMosaic final : public Measurement {
 public:
  DamageMosaic(Signal picture, std::optional<Signal> original, MosaicLayout layout)
      : Measurement(std::move(picture), std::move(original), BasisKind::Dct, true, kBytesForWhole),
        layout_(std::move(layout)),
        pieces_(piecesOf(measured()), std::nullopt, BasisKind::Dct, true) {}

  std::vector<Array> arrays() const override {
    std::vector<Array> members = Measurement::arrays();
    members.push_back(Array::ofScalar(kMosaicMember, 1));
    return members;
  }
  Domain domain() const override { return pieces_.domain(); }
  std::shared_ptr<const LinearSystem> system(Progress& progress) const override { return pieces_.system(progress); }
  std::shared_ptr<const Vector> estimate(const LinearSystem& system, Progress& progress) const override {
    return pieces_.estimate(system, progress);
  }
  Vector unknownsOf(const Signal& signal) const override { return piecesOf(signal).samples; }

  Vector samplesOf(Vector x) const override {
    Vector samples = measured().samples;
    forPixels([&](Index inMosaic, Index inPicture, bool isOwn) {
      if (isOwn && std::isnan(samples[inPicture])) samples[inPicture] = x[inMosaic];
    });
    return samples;
  }

 private:
  // A few copies of the picture, for reading and writing it.
  static constexpr double kBytesForWhole = 32;

  template <class Visit>
  void forPixels(Visit visit) const {
    const Extent& whole = measured().extent;
    for (Index channel = 0, at = 0; channel < whole.channels; ++channel) {
      for (Index j = 0; j < layout_.width; ++j) {
        for (const auto& [row, left, coreLeft, isMargin] : layout_.rows)
          visit(at++, channel * whole.area() + (left + j) * whole.height + row,
                !isMargin && left + j >= coreLeft && left + j < coreLeft + layout_.core);
      }
    }
  }

  Signal piecesOf(const Signal& picture) const {
    const Extent extent{std::ssize(layout_.rows), layout_.width, picture.extent.channels};
    Signal mosaic{extent, Vector(extent.size()), measured().medium, measured().bits};
    forPixels([&](Index inMosaic, Index inPicture, bool /*isOwn*/) {
      mosaic.samples[inMosaic] = picture.samples[inPicture];
    });
    return mosaic;
  }

  MosaicLayout layout_;
  Measurement pieces_;
};

}  // namespace

std::shared_ptr<Measurement> mosaicOfDamage(Signal& picture, std::optional<Signal>& original) {
  constexpr Index kLeastPixels = 500'000;
  const Extent extent = picture.extent;
  if (!picture.isImage() || extent.isVolume || extent.area() < kLeastPixels) return nullptr;
  PixelMarks missing = missingPixels(picture);
  // A very large picture may be opened without damage, to paint some. Until then, only one corner is solved for.
  if (extent.size() > kMostSamplesAtOnce && !missing.any()) missing(0, 0) = true;
  MosaicLayout layout = layoutAround(missing);
  if (layout.rows.empty() || 2 * std::ssize(layout.rows) * layout.width > extent.area()) return nullptr;
  return std::make_shared<DamageMosaic>(std::move(picture), std::move(original), std::move(layout));
}

}  // namespace pdscope

#include "core/measurements/gap_folds.h"

#include "core/base/random.h"
#include "core/signals/holes.h"

namespace pdscope {
namespace {

using Marks = Eigen::Array<bool, Eigen::Dynamic, 1>;
using Place = Eigen::Array3<Index>;

// The channels that are solved for, after their times where those are uneven.
struct Excerpt {
  Signal withTimes(const Vector& own) const {
    Signal signal{
        .extent = extent, .samples = own, .medium = Signal::Medium::Sound};  // a sound never has a column of times
    if (times.size() == 0) return signal;
    signal.samples = (Vector(times.size() + own.size()) << times, own).finished();
    ++signal.extent.channels;
    signal.medium = Signal::Medium::Numbers;
    return signal;
  }
  Place sides() const { return {extent.height, extent.width, extent.channels}; }
  Place placeOf(Index at) const { return {at % extent.height, at / extent.height % extent.width, at / extent.area()}; }
  Index indexOf(const Place& place) const { return place[0] + extent.height * place[1] + extent.area() * place[2]; }
  Indices gaps() const { return supportOf(samples.array().isNaN().cast<double>()); }

  Extent extent;
  Vector samples;
  Vector times;
};

Excerpt partToSolve(const Measurement& measurement) {
  const Domain domain = measurement.domain();
  return {domain.extent, measurement.unknownsOf(measurement.measured()), domain.times ? *domain.times : Vector()};
}

// How many samples of each channel of a series are missing before its first known one, and after its last.
struct EndGaps {
  explicit EndGaps(const Excerpt& part) : head(part.extent.channels), tail(part.extent.channels) {
    const Index length = part.extent.height;
    for (Index c = 0; c < part.extent.channels && part.extent.width == 1; ++c) {
      std::tie(head[c], tail[c]) = missingAtEnds(part.samples.segment(c * length, length));
      share += static_cast<double>(head[c] + tail[c]);
    }
    if (share > 0) share /= static_cast<double>(part.samples.array().isNaN().count());
  }

  Indices head;
  Indices tail;
  double share = 0;  ///< of all missing samples
};

// The start and the end of a long series whose gaps lie mostly there. They are short enough for many folds.
std::optional<Excerpt> excerptOfEnds(const Excerpt& whole) {
  const EndGaps ends(whole);
  const auto lengthFor = [](const Indices& gaps) {
    const Index longest = std::ranges::max(gaps);
    return longest > 0 ? std::max<Index>(12 * longest, 5000) : 0;
  };
  const Index head = lengthFor(ends.head);
  const Index tail = lengthFor(ends.tail);
  if (ends.share < 0.5 || 2 * (head + tail) > whole.extent.height) return std::nullopt;
  Indices rows(head + tail);
  for (Index i = 0; i < head + tail; ++i) rows[i] = i < head ? i : whole.extent.height - head - tail + i;
  const Matrix table = whole.samples.reshaped(whole.extent.height, whole.extent.channels);
  return Excerpt{{head + tail, 1, whole.extent.channels},
                 Matrix(table(IndexSpan(rows), Eigen::indexing::all)).reshaped(),
                 whole.times.size() > 0 ? Vector(whole.times(rows)) : Vector()};
}

// Boxes around some of the gaps, one under another.
Excerpt excerptOf(const Excerpt& whole, Index mostSamples, Random& random) {
  const Extent& extent = whole.extent;
  const Index channels = extent.isVolume
                             ? extent.channels
                             : std::min<Index>(extent.channels, extent.width > 1 ? 4 : 1 + mostSamples / extent.height);
  if ((extent.isVolume ? extent.size() : extent.area()) <= mostSamples)
    return {{extent.height, extent.width, channels, extent.isVolume},
            whole.samples.head(channels * extent.area()),
            whole.times};
  const Index count = whole.times.size() > 0 || extent.isVolume ? 1 : 4;
  const Index side = std::min<Index>(80, std::lround(std::sqrt(mostSamples / count)));
  const Place box = whole.sides().min(extent.isVolume    ? Place(40, 40, 40)
                                      : extent.width > 1 ? Place(side, side, channels)
                                                         : Place(mostSamples / count, 1, 1));
  Excerpt excerpt{{count * box[0], box[1], box[2], extent.isVolume}, Vector(count * box.prod()), {}};
  const Indices gaps = whole.gaps();
  for (Index piece = 0; piece < count; ++piece) {
    // Each comes from its own part of the signal. A box in a wide gap would tell nothing.
    Place corner = Place::Zero();
    Index mostKnown = -1;
    for (int attempt = 0; attempt < 20 && 5 * mostKnown < box.prod(); ++attempt) {
      const Index choices = gaps.empty() ? extent.size() : std::ssize(gaps);
      const Index choice =
          attempt < 10 ? (piece * choices + random.below(choices)) / count : random.below(extent.size());
      Place first = (whole.placeOf(gaps.empty() || attempt >= 10 ? choice : gaps[choice]) - box / 2)
                        .min(whole.sides() - box)
                        .max(0);
      if (extent.width > 1 && !extent.isVolume) first[2] = 0;
      const Excerpt own{{box[0], box[1], box[2]}, {}, {}};
      const Vector values = Vector::NullaryExpr(
          box.prod(), [&](Index at) { return whole.samples[whole.indexOf(first + own.placeOf(at))]; });
      if (const Index known = values.array().isFinite().count(); known > mostKnown) {
        mostKnown = known;
        corner = first;
        for (Index at = 0; at < values.size(); ++at)
          excerpt.samples[excerpt.indexOf(own.placeOf(at) + Place(piece * box[0], 0, 0))] = values[at];
      }
    }
    if (whole.times.size() > 0) excerpt.times = whole.times.segment(corner[0], box[0]);
  }
  return excerpt;
}

// Whether a gap makes its neighbour no more likely to be one. Then a known sample has the surroundings of a missing
// one.
bool areScattered(const Excerpt& part) {
  const Marks missing = part.samples.array().isNaN();
  const auto share = static_cast<double>(missing.count()) / static_cast<double>(missing.size());
  for (const Index stride : {Index{1}, part.extent.height, part.extent.area()}) {
    const Index count = missing.size() - stride;
    const bool isAxis = stride == 1 || (stride == part.extent.height ? part.extent.width > 1 : part.extent.isVolume);
    if (isAxis && static_cast<double>((missing.head(count) && missing.tail(count)).count()) >
                      (share + 0.3 * (1 - share)) * static_cast<double>(missing.count()))
      return false;
  }
  return true;
}

// Where the gaps near one of them lie, from that one.
std::vector<Place> shapeOfGap(const Excerpt& part, Index gap) {
  const Place middle = part.placeOf(gap);
  const auto isGap = [&](const Place& offset) {
    return (middle + offset >= 0).all() && (middle + offset < part.sides()).all() &&
           std::isnan(part.samples[part.indexOf(middle + offset)]);
  };
  std::vector<Place> shape;
  if (part.extent.width == 1) {
    for (const Index way : {-1, 1}) {
      for (Index step = way > 0 ? 0 : -1; std::ssize(shape) <= part.extent.height / 8 && isGap({step, 0, 0});
           step += way)
        shape.emplace_back(step, 0, 0);
    }
    return shape;
  }
  const Index reach = part.extent.isVolume ? 5 : 10;
  for (Index k = part.extent.isVolume ? -reach : 0; k <= (part.extent.isVolume ? reach : 0); ++k) {
    for (Index j = -reach; j <= reach; ++j) {
      for (Index i = -reach; i <= reach; ++i) {
        if (isGap({i, j, k})) shape.emplace_back(i, j, k);
      }
    }
  }
  return shape;
}

// Hides about a tenth of what is known, away from the ends of a series. Returns the number of pieces.
Index hideSome(const Excerpt& part, const Indices& gaps, Random& random, Vector& left) {
  const Extent& extent = part.extent;
  const Index layers = extent.isVolume ? 1 : extent.channels;
  const Index wanted = part.samples.array().isFinite().count() / 10;
  Index pieces = 0;
  for (Index hidden = 0, attempts = 0; hidden < wanted && attempts < 100 * wanted; ++attempts) {
    const Place place = part.placeOf(random.below(extent.size() / layers));
    const Index before = hidden;
    for (const Place& offset :
         gaps.empty() ? std::vector{Place(0, 0, 0)} : shapeOfGap(part, gaps[random.below(std::ssize(gaps))])) {
      const Place at = place + offset;
      if ((at < 0).any() || (at >= part.sides()).any() ||
          (extent.width == 1 && (at[0] < 2 || at[0] >= extent.height - 2)))
        continue;
      for (Index layer = 0; layer < layers; ++layer)
        hidden += std::isnan(std::exchange(left[part.indexOf(at) + layer * extent.area()], kNaN)) ? 0 : 1;
    }
    pieces += hidden > before ? 1 : 0;
  }
  return pieces;
}

// A gap at an end has samples on one side only, and a prior that bridges well may extrapolate badly. So each fold
// lengthens that gap by another amount. Returns the hidden samples that lie as far out as the real gap's do.
Indices hideEnds(const Excerpt& part, const EndGaps& ends, Index fold, Vector& left) {
  const Index length = part.extent.height;
  Indices scored;
  for (Index c = 0; c < part.extent.channels; ++c) {
    const Index room = (length - ends.head[c] - ends.tail[c]) / (ends.head[c] > 0 && ends.tail[c] > 0 ? 6 : 4);
    for (const bool isTail : {false, true}) {
      const Index gap = isTail ? ends.tail[c] : ends.head[c];
      const Index count = std::min(gap, room);
      const Index shift = count > 0 ? fold * std::clamp<Index>(room / 11, 1, count) % (room + 1) : 0;
      for (Index k = 0; k < shift + count; ++k) {
        const Index at = c * length + (isTail ? length - 1 - gap - k : gap + k);
        left[at] = kNaN;
        if (k >= shift && !std::isnan(part.samples[at])) scored.push_back(at);
      }
    }
  }
  return scored;
}

std::vector<HeldOut> foldsOfExcerpt(const Excerpt& part, Index mostFolds, Random& random) {
  constexpr Index kEnoughPieces = 600;
  constexpr double kNegligibleShare = 0.02;  // of the gaps, at the ends
  constexpr Index kWork = 140'000;           // samples in all folds together
  const Extent& extent = part.extent;
  const auto byLayer = [&](const Vector& samples) {
    return samples.reshaped(extent.isVolume ? extent.size() : extent.area(), extent.isVolume ? 1 : extent.channels);
  };
  // The channels of a table may have units of their own, and count alike.
  Vector weights = Vector::Ones(part.samples.size());
  if (extent.width == 1) {
    const Vector spreads = Vector::NullaryExpr(extent.channels, [&](Index c) {
      const auto channel = part.samples.segment(c * extent.height, extent.height);
      return channel.maxCoeff<Eigen::PropagateNumbers>() - channel.minCoeff<Eigen::PropagateNumbers>();
    });
    for (Index c = 0; c < extent.channels; ++c)
      weights.segment(c * extent.height, extent.height).fill(spreads[c] > 0 ? spreads.maxCoeff() / spreads[c] : 1);
  }
  const Indices gaps = areScattered(part) ? Indices() : part.gaps();
  const EndGaps ends(part);
  std::vector<HeldOut> folds;
  for (Index pieces = 0, count = 0;
       count < std::clamp<Index>(kWork / extent.size(), 1, mostFolds) && pieces < kEnoughPieces; ++count) {
    Vector left = part.samples;
    const Indices atEnds = ends.share > kNegligibleShare ? hideEnds(part, ends, count, left) : Indices();
    const Marks wasKnown = left.array().isFinite();
    const Index inside = hideSome(part, gaps, random, left);
    Indices hidden = supportOf((left.array().isNaN() && wasKnown).cast<double>());
    if (inside + std::ssize(atEnds) == 0 || byLayer(left).array().isFinite().colwise().count().minCoeff() < 4) continue;
    // The ends count by their share of the real gaps. The inside always keeps a say, since it shows the noise.
    const double ofEnds = atEnds.empty() ? 0 : inside == 0 ? 1 : std::min(ends.share, 0.9);
    const auto own = static_cast<Index>(
        std::lround(1 / (ofEnds * ofEnds + std::pow(1 - ofEnds, 2) / static_cast<double>(std::max<Index>(inside, 1)))));
    pieces += own;
    Vector scales(hidden.size() + atEnds.size());
    scales << weights(hidden) * std::sqrt((1 - ofEnds) / static_cast<double>(hidden.size())),
        weights(atEnds) * std::sqrt(ofEnds / static_cast<double>(atEnds.size()));
    hidden.insert(hidden.end(), atEnds.begin(), atEnds.end());
    const auto errorOf = [hidden, wanted = Vector(part.samples(hidden)), scales](const Vector& x) {
      return (x(hidden) - wanted).cwiseProduct(scales).squaredNorm();
    };
    folds.push_back(
        {std::make_shared<Measurement>(part.withTimes(left), std::nullopt, BasisKind::Dct, true), errorOf, own});
  }
  return folds;
}

}  // namespace

std::vector<HeldOut> foldsOfGaps(const Measurement& measurement, Index mostSamples, Index mostFolds) {
  Random random(0);
  const Excerpt whole = partToSolve(measurement);
  return foldsOfExcerpt(excerptOf(excerptOfEnds(whole).value_or(whole), mostSamples, random), mostFolds, random);
}

std::vector<HeldOut> foldOfFirstChannel(const Measurement& measurement) {
  Excerpt part = partToSolve(measurement);
  if (!part.extent.isVolume) part.extent.channels = 1;
  part.samples.conservativeResize(part.extent.size());
  Random random(0);
  return foldsOfExcerpt(part, 1, random);
}

}  // namespace pdscope

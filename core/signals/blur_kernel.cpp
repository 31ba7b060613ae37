#include "core/signals/blur_kernel.h"

#include <numbers>
#include <numeric>

#include "core/base/error.h"

namespace pdscope {
namespace {

// How a kernel's weight is spread along one of its axes.
struct KernelProfile {
  explicit KernelProfile(const Vector& sums) : shares(sums / sums.sum()) {
    const Eigen::ArrayXd places = Eigen::ArrayXd::LinSpaced(size(), 0, static_cast<double>(size() - 1));
    centroid = (places * shares.array()).sum();
    deviation = std::sqrt(((places - centroid).square() * shares.array()).sum());
  }

  Index size() const { return shares.size(); }
  double pastMiddle() const { return centroid - static_cast<double>(size() - 1) / 2; }
  bool isOffCentre() const {
    return std::abs(pastMiddle()) > std::max({static_cast<double>(size()) / 5, deviation, 1.0});
  }
  // A kernel made for the FFT has its centre at the first entry, and continues at the far end.
  bool wrapsAround() const {
    const Index last = size() - 1;
    const double largest = shares.maxCoeff();
    return size() >= 5 && std::min(shares[0], shares[last]) > 0.05 * largest && shares[1] > 0.02 * largest &&
           shares[size() / 2] < 0.25 * std::min(shares[0], shares[last]);
  }
  // Of the two middle entries of an even side, the one that the weight is centred on.
  Index middle() const { return pastMiddle() > 0.2 ? size() / 2 : (size() - 1) / 2; }

  Vector shares;
  double centroid = 0;
  double deviation = 0;
};

std::array<KernelProfile, 2> profilesOf(const Matrix& weights) {
  return {KernelProfile(weights.cwiseAbs().rowwise().sum()), KernelProfile(weights.cwiseAbs().colwise().sum())};
}

// Of equal entries, as in a disc, the one nearest to the centroid.
BlurKernel withOriginAtPeak(Matrix weights) {
  const std::array<KernelProfile, 2> axes = profilesOf(weights);
  const double peak = maxAbs(weights.reshaped());
  BlurKernel kernel;
  Matrix::NullaryExpr(weights.rows(), weights.cols(),
                      [&](Index i, Index j) {
                        return std::abs(weights(i, j)) < (1 - 1e-9) * peak
                                   ? kInfinity
                                   : std::hypot(static_cast<double>(i) - axes[0].centroid,
                                                static_cast<double>(j) - axes[1].centroid);
                      })
      .eval()
      .minCoeff(&kernel.originRow, &kernel.originColumn);
  kernel.weights = std::move(weights);
  return kernel;
}

BlurKernel unwrapped(const Matrix& weights) {
  const Index rows = weights.rows();
  const Index cols = weights.cols();
  return {Matrix::NullaryExpr(
              rows, cols,
              [&](Index i, Index j) { return weights((i + rows - rows / 2) % rows, (j + cols - cols / 2) % cols); }),
          rows / 2, cols / 2};
}

BlurKernel withLikelyOrigin(Matrix weights, std::vector<std::string>& notes) {
  const auto [down, across] = profilesOf(weights);
  BlurKernel atPeak = withOriginAtPeak(weights);
  const auto length = static_cast<double>(down.size());
  if (weights.cols() == 1 && 4 * atPeak.originRow < down.size() - 1 && down.pastMiddle() < -0.05 * length &&
      down.centroid - static_cast<double>(atPeak.originRow) > 0.15 * down.deviation) {
    notes.emplace_back(
        "The kernel rises at its start and then decays, so its first entry was taken as its origin. If the result is "
        "shifted, give --blur-origin middle or peak.");
    return {std::move(weights), 0, 0};
  }
  if (down.isOffCentre() || across.isOffCentre()) {
    notes.emplace_back(
        "The kernel lies far from the middle of its array, so its peak was taken as its origin. If the result is "
        "shifted, give --blur-origin middle or first.");
    return atPeak;
  }
  if (down.size() % 2 == 0 || across.size() % 2 == 0) {
    notes.push_back(fmt::format(
        "The kernel has a side of even length, and so no middle entry. Its origin was taken at {} (counted from 1). If "
        "the result is shifted, give --blur-origin.",
        weights.cols() == 1 ? fmt::format("entry {}", down.middle() + 1)
                            : fmt::format("row {}, column {}", down.middle() + 1, across.middle() + 1)));
  } else if (const double off = std::hypot(down.pastMiddle(), across.pastMiddle()); off > 0.9) {
    notes.push_back(
        fmt::format("The kernel's origin is its middle entry, but its weight is centred {:.1f} samples away. If the "
                    "result is shifted, give --blur-origin peak.",
                    off));
  }
  return {std::move(weights), down.middle(), across.middle()};
}

struct KernelBackground {
  double level = 0;
  double noise = 0;
};

// The tail of a real kernel goes on falling. A background is the same in the `count` farthest entries as in as many
// before them, to within `fall` times the kernel's height.
KernelBackground flatOutskirtsOf(const Matrix& weights, Index depth, Index count, double fall) {
  if (count < 3) return {};
  const BlurKernel peak = withOriginAtPeak(weights);
  Indices places(weights.size());
  std::iota(places.begin(), places.end(), 0);
  std::ranges::stable_sort(places, std::greater(), [&](Index at) {
    const Index width = weights.cols() / depth;
    const Index column = at / weights.rows();
    return Eigen::Vector3<Index>(at % weights.rows() - peak.originRow, column % width - peak.originColumn % width,
                                 column / width - peak.originColumn / width)
        .squaredNorm();
  });
  const Vector farthestFirst = weights.reshaped()(places);
  const double level = farthestFirst.head(count).mean();
  const double noise = std::sqrt((farthestFirst.head(count).array() - level).square().mean());
  const double doubt = 3 * noise / std::sqrt(count);
  const double height = weights.maxCoeff() - level;
  const bool isFlat =
      std::abs(farthestFirst.segment(count, count).mean() - level) < std::min(0.15 * level, fall * height) + doubt;
  const bool matters = level > 2 * doubt && level * static_cast<double>(weights.size()) > 0.02 * weights.sum();
  // The sparse entries of a thin stroke are no noise: a background has few entries near zero.
  const bool isEverywhere = 4 * (farthestFirst.head(count).array() <= 0).count() < count;
  return isFlat && matters && isEverywhere && height > 10 * noise && height > 0.02 * level
             ? KernelBackground{level, noise}
             : KernelBackground();
}

// A kernel that was cut out tightly shows its background only in its corners.
KernelBackground backgroundOf(const Matrix& weights, Index depth) {
  const KernelBackground wide = flatOutskirtsOf(weights, depth, weights.size() / 4, 1);
  return wide.level != 0 ? wide : flatOutskirtsOf(weights, depth, weights.size() / 8, 0.01);
}

}  // namespace

BlurKernel withOrigin(Matrix weights, std::optional<BlurOrigin> given, std::vector<std::string>& notes) {
  if (given == BlurOrigin::Middle || !weights.allFinite() || weights.isZero(0))
    return BlurKernel::centred(std::move(weights));
  if (std::ranges::any_of(profilesOf(weights), &KernelProfile::wrapsAround)) {
    notes.emplace_back(
        "The kernel is centred on its first entry and wraps around its edges, as for an FFT, so it was put back "
        "together. To take it as it stands, give --blur-origin middle.");
    BlurKernel whole = unwrapped(weights);
    return given == BlurOrigin::Peak ? withOriginAtPeak(std::move(whole.weights)) : whole;
  }
  if (given == BlurOrigin::First) return {std::move(weights), 0, 0};
  return given ? withOriginAtPeak(std::move(weights)) : withLikelyOrigin(std::move(weights), notes);
}

std::string BlurKernel::sizeText() const {
  return fmt::format("{}×{}{}", weights.rows(), width(), depth > 1 ? fmt::format("×{}", depth) : "");
}

BlurKernel withOriginInDepth(Matrix weights, Index depth, std::optional<BlurOrigin> given,
                             std::vector<std::string>& notes) {
  const Eigen::Array3<Index> sides(weights.rows(), weights.cols() / depth, depth);
  Eigen::Array3<Index> origin = (sides - 1) / 2;
  Index row = 0;
  Index column = 0;
  const double highest = weights.maxCoeff(&row, &column);
  const bool isOffCentre = weights(origin[0], origin[2] * sides[1] + origin[1]) < (1 - 1e-9) * highest;
  if (given == BlurOrigin::First) origin.setZero();
  if (isOffCentre && given.value_or(BlurOrigin::Peak) == BlurOrigin::Peak)
    origin << row, column % sides[1], column / sides[1];
  if (isOffCentre && !given)
    notes.emplace_back(
        "The kernel's peak is not its middle entry, and the peak was taken as its origin. If the result is shifted, "
        "give --blur-origin middle.");
  return {std::move(weights), origin[0], origin[1], depth, origin[2]};
}

bool subtractBackground(Matrix& weights, Index depth, std::optional<double> given, std::vector<std::string>& notes) {
  if (!weights.allFinite()) return false;
  const auto [level, noise] = given ? KernelBackground{*given, 0} : backgroundOf(weights, depth);
  if (level == 0) return false;
  weights.array() -= level;
  if (given) return true;
  weights = (weights.array() > 3 * noise).select(weights, 0);
  notes.push_back(
      fmt::format("The kernel stands on a flat background of {:.4g}, as from a camera's offset, which was subtracted. "
                  "To keep it, give --blur-background 0.",
                  level));
  return true;
}

BlurKernel withoutPadding(BlurKernel kernel, Extent signal) {
  if (!kernel.weights.allFinite() || kernel.weights.isZero(0)) return kernel;
  const auto partToKeep = [](const KernelProfile& axis, Index origin, Index ofSignal) {
    if (3 * axis.size() <= ofSignal) return Columns{0, axis.size()};
    const Indices used = supportOf((axis.shares.array() > 1e-9).cast<double>());
    const Index first = std::min(used.front(), origin);
    return Columns{first, std::max(used.back(), origin) + 1 - first};
  };
  const auto [down, across] = profilesOf(kernel.weights);
  const Columns rows = partToKeep(down, kernel.originRow, signal.height);
  const Columns cols = partToKeep(across, kernel.originColumn, signal.width);
  return {kernel.weights.block(rows.first, cols.first, rows.count, cols.count), kernel.originRow - rows.first,
          kernel.originColumn - cols.first};
}

Matrix blurKernel(BlurShape shape, double size, double angle, bool isImage) {
  if (!(size >= 1 && size <= 1000))
    throw InputError("the size of a blur must be from 1 to 1000 samples, not {:g}", size);
  const auto reach = static_cast<Index>(std::ceil(shape == BlurShape::Gaussian ? 1.3 * size : size / 2));
  const double turn = isImage ? angle * std::numbers::pi / 180 : std::numbers::pi / 2;
  const auto edge = [](double inside) { return std::clamp(inside + 0.5, 0.0, 1.0); };
  const Matrix kernel = Matrix::NullaryExpr(2 * reach + 1, isImage ? 2 * reach + 1 : 1, [&](Index row, Index column) {
    const auto up = static_cast<double>(reach - row);
    const auto right = static_cast<double>(isImage ? column - reach : 0);
    if (shape == BlurShape::Gaussian) return std::exp2(-4 * (up * up + right * right) / (size * size));
    if (shape == BlurShape::Disc) return edge(size / 2 - std::hypot(up, right));
    return edge(size / 2 - std::abs(right * std::cos(turn) + up * std::sin(turn))) *
           edge(0.5 - std::abs(up * std::cos(turn) - right * std::sin(turn)));
  });
  return kernel / kernel.sum();
}

}  // namespace pdscope

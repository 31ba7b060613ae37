#include "core/operators/projector.h"

#include "core/base/parallel.h"
#include "core/linalg/basis.h"
#include "core/linalg/ray_kernels.h"
#include "core/operators/norms.h"

namespace pdscope {
namespace {

// Zeros on each side of a line of pixels, so that a ray may pass just outside it.
constexpr Index kRayMargin = 4;

// The weights of Rays::forRays() in a fan beam, for a column of pixels at once and without a branch.
class FanShadows {
 public:
  /// Zeros on each side of the detector. No shadow of the disc reaches past them.
  static Index marginFor(Index side) { return side + 2 * kRayMargin; }

  explicit FanShadows(const Rays& rays)
      : rays_(rays), place_(rays.scan.side), sharpness_(rays.scan.side), height_(rays.scan.side) {}

  /// Calls visit(pixel of the column's chord, column of the detector, weight), where a weight may be zero.
  template <class Visitor>
  void forEach(const Rays::Direction& view, Index column, Visitor visit) {
    const ScanGeometry& scan = rays_.scan;
    const auto [top, count] = rays_.chords[column];
    if (count <= 0) return;
    const auto across = static_cast<double>(column - rays_.centre());
    const auto start = static_cast<double>(top - rays_.centre());
    const double inverse = 1 / scan.sourceToDetector;
    auto place = place_.head(count);
    auto sharpness = sharpness_.head(count);
    auto height = height_.head(count);
    place.setLinSpaced(start, start + static_cast<double>(count - 1));
    sharpness = 1 - inverse * (across * view.sin + place * view.cos);
    place = (across * view.cos - place * view.sin) / sharpness;
    height = (view.cos + inverse * view.sin * place).abs().max((view.sin - inverse * view.cos * place).abs()).inverse();
    sharpness *= height;
    height *= (1 + (inverse * place).square()).sqrt() * (inverse * scan.sourceToAxis);

    const double reach = 1 / sharpness.minCoeff();
    const auto taps = static_cast<Index>(std::ceil(2 * reach));
    const Index margin = marginFor(scan.side);
    for (Index i = 0; i < count; ++i) {
      const double middle = place[i] + scan.axis;
      // Adding the margin keeps the number positive, so that cutting it rounds down.
      const Index first = static_cast<Index>(middle - reach + static_cast<double>(margin)) - margin + 1;
      double offset = static_cast<double>(first) - middle;
      for (Index t = first; t < first + taps; ++t, offset += 1) {
        const double share = 1 - sharpness[i] * std::abs(offset);
        visit(i, t, height[i] * (share + std::abs(share)) / 2);
      }
    }
  }

 private:
  const Rays& rays_;
  Eigen::ArrayXd place_;
  Eigen::ArrayXd sharpness_;
  Eigen::ArrayXd height_;
};

// Aᵀ, for a method that takes some of the rays at a time.
class BackProjector final : public Operator {
 public:
  explicit BackProjector(const ScanGeometry& scan) : projector_(scan), perView_(scan.side * scan.slices) {}

  Index rows() const override { return projector_.cols(); }
  Index cols() const override { return projector_.rows(); }

  void adjoint(Columns rays, const ConstView& x, View out) const override {
    const Columns views = viewsOf(rays);
    Vector whole = Vector::Zero(views.count * perView_);
    projector_.addViews(views, x, whole);
    out = whole.segment(rays.first % perView_, rays.count);
  }

  void addProduct(Columns rays, const ConstView& y, View out) const override {
    const Columns views = viewsOf(rays);
    Vector whole = Vector::Zero(views.count * perView_);
    whole.segment(rays.first % perView_, rays.count) = y;
    projector_.addBackProjection(views, whole, out);
  }

  OperatorStatistics statistics(const Vector& b, Progress& /*progress*/) const override {
    return {projector_.product(Vector::Ones(rows())).cwiseSqrt(), adjointProduct(b), nullptr, false};
  }
  // Since no entry is negative, a constant is close to the top singular vector, and a few steps find it.
  std::optional<double> knownSquaredNorm(Columns rays, Progress& /*progress*/) const override {
    Vector y = Vector::Ones(rays.count);
    double estimate = 0;
    for (int step = 0; step < 3; ++step) {
      Vector image = Vector::Zero(rows());
      addProduct(rays, y.normalized(), image);
      adjoint(rays, image, y);
      estimate = y.norm();
    }
    return 1.03 * estimate;
  }
  double passCost() const override { return projector_.passCost(); }

 private:
  Columns viewsOf(Columns rays) const {
    return {rays.first / perView_, (rays.first + rays.count - 1) / perView_ - rays.first / perView_ + 1};
  }

  Projector projector_;
  Index perView_;
};

}  // namespace

Vector Projector::withinDisc(const ConstView& x) const {
  Vector kept = Vector::Zero(cols());
  for (Index line = 0; line < scan().side * scan().slices; ++line) {
    const auto [first, count] = chord(line % scan().side);
    kept.segment(line * scan().side + first, count) = x.segment(line * scan().side + first, count);
  }
  return kept;
}

void Projector::addViews(Columns views, const ConstView& x, View out) const {
  scan().isFan() ? addFanViews(views, x, out) : addParallelViews(views, x, out);
}

// A steep ray takes a value from each row of pixels, and a flat one from each column.
void Projector::addParallelViews(Columns views, const ConstView& x, View out) const {
  const Rays& rays = rule();
  const Index side = scan().side;
  const auto centre = static_cast<double>(rays.centre());
  std::array<Matrix, 2> lines{Matrix::Zero(side + 2 * kRayMargin, side), Matrix::Zero(side + 2 * kRayMargin, side)};
  for (Index slice = 0; slice < scan().slices; ++slice) {
    const auto image = Matrix::Map(x.data() + slice * side * side, side, side);
    parallelFor(side, 64, [&](Index first, Index count) {
      for (Index j = first; j < first + count; ++j) {
        const auto [top, length] = chord(j);
        lines[0].col(j).segment(kRayMargin + top, length) = image.col(j).segment(top, length);
        lines[1].col(j).segment(kRayMargin + top, length) = image.row(j).segment(top, length);
      }
    });
    parallelFor(views.count, 1, [&](Index k, Index /*count*/) {
      const auto [cos, sin] = rays.views[views.first + k];
      const bool byRows = std::abs(cos) >= std::abs(sin);
      // A pixel of a line falls on the column axis + along·(its place − centre) + across·(the line − centre).
      const double along = byRows ? cos : -sin;
      const double across = byRows ? -sin : cos;
      double* detector = &out[(k * scan().slices + slice) * side];
      for (Index line = 0; line < side; ++line) {
        const double origin = scan().axis + across * (static_cast<double>(line) - centre) - along * centre;
        const auto [low, high] =
            std::minmax({origin + along * static_cast<double>(chord(line).first - 1),
                         origin + along * static_cast<double>(chord(line).first + chord(line).count)});
        const auto first = static_cast<Index>(std::ceil(std::max(low, 0.0)));
        const Index end = std::min(static_cast<Index>(std::floor(high)) + 1, side);
        if (end <= first) continue;
        kernels::addResampled(
            &lines[byRows ? 1 : 0](0, line),
            {kRayMargin + (static_cast<double>(first) - origin) / along, 1 / along, 1, 1 / std::abs(along)},
            detector + first, end - first);
      }
    });
  }
}

void Projector::addFanViews(Columns views, const ConstView& x, View out) const {
  const Rays& rays = rule();
  const Index side = scan().side;
  parallelFor(views.count * scan().slices, 1, [&](Index k, Index /*count*/) {
    const double* image = x.data() + k % scan().slices * side * side;
    const Rays::Direction view = rays.views[views.first + k / scan().slices];
    const Index margin = FanShadows::marginFor(side);
    Vector padded = Vector::Zero(side + 2 * margin);
    double* detector = &padded[margin];
    FanShadows shadows(rays);
    for (Index j = 0; j < side; ++j) {
      const double* pixels = image + j * side + chord(j).first;
      shadows.forEach(view, j, [=](Index i, Index t, double weight) { detector[t] += weight * pixels[i]; });
    }
    out.segment(k * side, side) += padded.segment(margin, side);
  });
}

void Projector::addBackProjection(Columns views, const ConstView& y, View out) const {
  const Rays& rays = rule();
  const Index side = scan().side;
  // The disc may reach past both ends of the detector.
  const Index margin = scan().isFan() ? FanShadows::marginFor(side) : side / 2 + kRayMargin;
  Matrix padded = Matrix::Zero(side + 2 * margin, views.count * scan().slices);
  padded.middleRows(margin, side) = Matrix::Map(y.data(), side, padded.cols());
  parallelFor(side * scan().slices, 16, [&](Index first, Index count) {
    FanShadows shadows(rays);
    for (Index k = 0; k < views.count; ++k) {
      const Rays::Direction view = rays.views[views.first + k];
      for (Index line = first; line < first + count; ++line) {
        const double* detector = &padded(0, k * scan().slices + line / side);
        const Columns pixels = chord(line % side);
        const auto down = static_cast<double>(pixels.first - rays.centre());
        const auto across = static_cast<double>(line % side - rays.centre());
        double* column = &out[line * side + pixels.first];
        if (!scan().isFan()) {
          const double start = static_cast<double>(margin) + scan().axis + across * view.cos - down * view.sin;
          kernels::addResampled(detector, {start, -view.sin, 1 / view.reach(), 1 / view.reach()}, column, pixels.count);
          continue;
        }
        shadows.forEach(view, line % side,
                        [=](Index i, Index t, double weight) { column[i] += weight * detector[margin + t]; });
      }
    }
  });
}

void Projector::adjoint(Columns block, const ConstView& y, View out) const {
  block.count == cols() ? addBackProjection(allViews(), y, out.setZero()) : StructuredOperator::adjoint(block, y, out);
}

void Projector::addProduct(Columns block, const ConstView& t, View out) const {
  block.count == cols() ? addViews(allViews(), t, out) : StructuredOperator::addProduct(block, t, out);
}

void Projector::adjointOfPair(Columns block, DualPair& y, View out) const {
  if (block.count < cols()) return StructuredOperator::adjointOfPair(block, y, out);
  adjoint(block, y.ofV(rows()) + y.k * y.ofU(rows()), out);
}

void Projector::addProductToPair(Columns block, const ConstView& t, double vScale, double uScale, DualPair& y) const {
  if (block.count < cols()) return StructuredOperator::addProductToPair(block, t, vScale, uScale, y);
  const Vector views = product(t);
  y.ofV(rows()) += vScale * views;
  y.ofU(rows()) += uScale * views;
}

// All pixels are about alike, so one near the axis stands for them.
OperatorStatistics Projector::statistics(const Vector& b, Progress& /*progress*/) const {
  const Indices pixel{(rule().centre() + scan().side / 7) * scan().side + rule().centre() + scan().side / 11};
  return {Vector::Constant(cols(), std::sqrt(gram(pixel, pixel).value())), adjointProduct(b), nullptr, false};
}

std::optional<double> Projector::knownSquaredNorm(Columns block, Progress& progress) const {
  if (block.count < cols()) return std::nullopt;
  std::call_once(normMeasured_, [&] { squaredNorm_ = squaredNorm(BackProjector(scan()), {0, rows()}, progress); });
  return squaredNorm_;
}

std::shared_ptr<const Operator> Projector::transposed(Progress& /*progress*/) const {
  return std::make_shared<BackProjector>(scan());
}

Vector Projector::filtered(Vector y, const Vector& gains) const {
  const Basis cosines(BasisKind::Dct, {scan().side, 1, y.size() / scan().side});
  cosines.analyze(y);
  y.reshaped(scan().side, y.size() / scan().side).array().colwise() *= gains.array();
  cosines.synthesize(y);
  return y;
}

// Neighbouring views share their low frequencies, which the ramp of filtered back-projection allows for. Higher ones
// belong to one view alone, and need no more gain.
const Vector& Projector::whiteningGains() const {
  std::call_once(gainsMeasured_, [this] {
    constexpr Index kLanczosSteps = 6;
    constexpr double kMargin = 1.12;
    const auto views = static_cast<double>(scan().degrees.size());
    const double arc = scan().arc();
    const double knee = views * 180 / std::clamp(arc, 1.0, 180.0) / (arc > 270 ? 2 : 1);
    gains_ = Vector::LinSpaced(scan().side, 0, static_cast<double>(scan().side - 1)).cwiseMax(1.2).cwiseMin(knee);
    ScanGeometry one = scan();
    one.slices = 1;
    const Projector slice(one);
    gains_ /= kMargin * largestEigenvalue(
                            slice.cols(),
                            [&](const Vector& x) { return slice.adjointProduct(filtered(slice.product(x), gains_)); },
                            kLanczosSteps);
  });
  return gains_;
}

}  // namespace pdscope

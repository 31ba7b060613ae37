#include "core/studies/geometry.h"

#include <Eigen/Geometry>

#include <charconv>

#include "core/algorithms/primal_dual/block_order.h"
#include "core/algorithms/primal_dual/primal_dual.h"
#include "core/algorithms/step_sizes.h"
#include "core/base/error.h"
#include "core/functions/weighted_l1.h"
#include "core/operators/dense_operator.h"

namespace pdscope {
namespace {

std::vector<Geometry::Point> pathOfIterates(const LinearSystem& system, Index width, double sigma, Progress& progress) {
  constexpr Index kMostEpochs = 2000;
  const Index n = system.cols();
  const WeightedL1 g(Vector::Ones(n));
  const Partition blocks{n, width};
  sigma /= static_cast<double>(blocks.count());
  PrimalDual method(system, g, blocks, sigma, blockSteps({}, sigma, system.blockNorms(blocks, progress).squared));
  BlockOrder order(Order::Shuffle, blocks.count(), 0);
  std::vector<Geometry::Point> path{{}};
  for (Index epoch = 0; epoch < kMostEpochs; ++epoch) {
    for (const Index block : order.nextEpoch()) {
      method.update(block);
      Vector::Map(path.emplace_back().data(), n) = method.x();
    }
    const double stationarity = maxAbs(g.stationarity(method.x(), system.a().adjointProduct(method.y())));
    if (std::max(maxAbs(method.residual()), stationarity) < 1e-6) break;
  }
  return path;
}

// As "1.5,0.25", with as many numbers as there are unknowns.
void declarePoint(Parameters& all, Geometry::Point& point, Parameter parameter) {
  parameter.type = Parameter::Type::Text;
  parameter.get = [&point] { return Parameter::Value(fmt::format("{},{},{}", point[0], point[1], point[2])); };
  parameter.set = [&point, flag = parameter.flagName()](const Parameter::Value& value) {
    const std::string text = textOf(value);
    point = {};
    const char* end = text.data() + text.size();
    const char* at = text.data();
    for (std::size_t axis = 0; axis < point.size(); ++axis) {
      const auto [next, error] = std::from_chars(at, end, point[axis]);
      if (error == std::errc() && next == end && axis > 0) return;
      if (error != std::errc() || next == end || *next != ',') break;
      at = next + 1;
    }
    throw InputError("{} must be two or three numbers, such as 1.5,0.25, not \"{}\"", flag, text);
  };
  all.push_back(std::move(parameter));
}

}  // namespace

std::pair<Matrix, Vector> Geometry::constraint() const {
  const Vector along = (vectorOf(second) - vectorOf(first)).normalized();
  Matrix a(unknowns - 1, unknowns);
  if (unknowns == 2) {
    a << -along[1], along[0];
  } else {
    const Eigen::Vector3d across = Eigen::Vector3d(along).unitOrthogonal();
    a << across.transpose(), Eigen::Vector3d(along).cross(across).transpose();
  }
  return {a, a * vectorOf(first)};
}

Vector Geometry::optimum() const {
  const Vector start = vectorOf(first);
  const Vector along = vectorOf(second) - start;
  Vector best = start;
  for (Index j = 0; j < unknowns; ++j) {
    if (along[j] == 0) continue;
    Vector crossing = start - start[j] / along[j] * along;
    crossing[j] = 0;
    if (crossing.lpNorm<1>() <= best.lpNorm<1>()) best = crossing;
  }
  return best;
}

void Geometry::run(const Problem& /*problem*/, Progress& progress, const std::function<void()>& advanced) {
  constexpr double kSigma = 2;
  validate();
  const auto [a, b] = constraint();
  const LinearSystem system(std::make_shared<DenseOperator>(a), b, progress);
  pda = pathOfIterates(system, unknowns, kSigma * sigmaRatio, progress);
  coordinate = pathOfIterates(system, 1, kSigma * sigmaRatio, progress);
  advanced();
}

Parameters Geometry::parameters() {
  Parameters all;
  declare(all, unknowns,
          {.key = "unknowns",
           .flag = "--unknowns N",
           .name = "the number of unknowns",
           .help = "Two, with one equation; or three, with two.",
           .caption = "Unknowns",
           .least = 2,
           .most = 3});
  declarePoint(all, first,
               {.key = "first", .flag = "--through X,Y[,Z]", .help = "A point of the line on which Ax = b."});
  declarePoint(all, second, {.key = "second", .flag = "--and X,Y[,Z]", .help = "Another point of that line."});
  declare(all, sigmaRatio,
          {.key = "sigma_ratio",
           .flag = "--sigma-ratio R",
           .name = "the ratio of σ",
           .help = "σ is this times 2/p, for p blocks.",
           .least = 1e-3,
           .most = 1e3});
  declare(all, turn,
          {.key = "turn",
           .flag = "--turn DEGREES",
           .name = "the turn",
           .help = "Turns the picture of three unknowns.",
           .least = -360,
           .most = 360,
           .acts = unknowns == 3,
           .isFor = "--unknowns 3"});
  return all;
}

void Geometry::validate() const {
  Study::validate();
  if (!(std::max(maxAbs(vectorOf(first)), maxAbs(vectorOf(second))) <= 1e3))
    throw InputError("the line's points must lie within 1000 of zero");
  if ((vectorOf(first) - vectorOf(second)).norm() < 1e-6) throw InputError("the line needs two different points");
}

Array Geometry::table() const {
  const Index split = std::ssize(pda);
  return tableWith("paths", {"blocks", "step", "x1", "x2", "x3"}, split + std::ssize(coordinate), [&](Index i) {
    const Index step = i < split ? i : i - split;
    const Point& x = (i < split ? pda : coordinate)[step];
    return std::tuple(i < split ? 1 : unknowns, step, x[0], x[1], unknowns == 3 ? x[2] : kNaN);
  });
}

}  // namespace pdscope

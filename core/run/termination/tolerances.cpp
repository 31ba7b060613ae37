#include "core/run/termination/tolerances.h"

namespace pdscope {

double tightenedTolerance(double tolerance, const ConstView& terms) {
  constexpr Index kFew = 4;
  constexpr double kMostDominance = 10;
  // The few largest are kept apart while summing, since subtracting them afterwards would cancel the rest.
  std::array<double, kFew> room{};
  const auto largest = std::span(room).first(std::min(kFew, terms.size() / 2));
  double rest = 0;
  for (const double term : terms) {
    double size = std::abs(term);
    if (!largest.empty() && size > largest.back()) {
      for (double& kept : largest) {
        if (size > kept) std::swap(size, kept);
      }
    }
    rest += size;
  }
  const double whole = rest + room[0] + room[1] + room[2] + room[3];
  if (!(whole > kMostDominance * rest)) return tolerance;
  return std::min(tolerance, std::max({tolerance * kMostDominance * rest / whole, tolerance * tolerance, 1e-14}));
}

Vector contributionsOf(const LinearSystem& system, const ConstView& x, Index group) {
  Vector entries = x.cwiseAbs().cwiseProduct(system.columnNorms().head(x.size()));
  return group == 1 ? entries : Vector(entries.reshaped(group, x.size() / group).colwise().norm());
}

Vector stationarityUnits(const LinearSystem& system, const Prox& g, const ConstView& x) {
  const Vector slopes = g.slopes(x);
  const Vector prices = slopes.cwiseQuotient(system.columnNorms());
  // Either the entries in use or all the others may have huge weights.
  const double ofAll = typicalSize(prices, 0);
  const double price = std::min(ofAll, typicalSize((x.array() != 0).select(prices, 0), ofAll));
  return slopes.cwiseMax(price * system.columnNorms());
}

}  // namespace pdscope

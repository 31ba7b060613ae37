#include "core/signals/scan_checks.h"

#include "core/base/error.h"

namespace pdscope {
namespace {

// Of the finite values; NaN for none.
double quantileOfScan(const Matrix& values, double share) {
  std::vector<double> finite;
  std::ranges::copy_if(values.reshaped(), std::back_inserter(finite),
                       [](double value) { return std::isfinite(value); });
  if (finite.empty()) return kNaN;
  const auto place = finite.begin() + static_cast<Index>(share * static_cast<double>(finite.size() - 1));
  std::ranges::nth_element(finite, place);
  return *place;
}

std::pair<double, double> levelsOfEdges(const Matrix& views) {
  const Index edge = std::max<Index>(views.rows() / 50, 2);
  return std::minmax({quantileOfScan(views.topRows(edge), 0.5), quantileOfScan(views.bottomRows(edge), 0.5)});
}

}  // namespace

double openBeamOf(const Matrix& views) { return levelsOfEdges(views).second; }

Index mendDeadPixels(Matrix& views) {
  // The thinnest wire casts a shadow too, but none that is deeper than most of the scan's whole range.
  const double jump = 0.75 * (quantileOfScan(views, 0.99) - quantileOfScan(views, 0.01));
  const Index side = views.rows();
  const bool isSparse = !(quantileOfScan(views, 0.9) - quantileOfScan(views, 0.01) > jump / 4);
  Index mended = 0;
  for (auto view : views.colwise()) {
    for (Index t = 1; t + 1 < side && !isSparse; ++t) {
      if (view[t] > std::max(view[t - 1], view[t + 1]) + jump || view[t] < std::min(view[t - 1], view[t + 1]) - jump)
        view[t] = kNaN;
    }
    for (Index first = 0, end = 0; first < side; first = ++end) {
      while (end < side && !std::isfinite(view[end])) ++end;
      if (end == first) continue;
      if (first == 0 && end == side)
        throw InputError(
            "a whole view is missing, or counts nothing above the dark field. Leave it out, with its angle");
      const double before = view[first > 0 ? first - 1 : end];
      const double after = view[end < side ? end : first - 1];
      for (Index t = first; t < end; ++t)
        view[t] = std::lerp(before, after, static_cast<double>(t - first + 1) / static_cast<double>(end - first + 1));
      mended += end - first;
    }
  }
  return mended;
}

// An object attenuates, so line integrals are low at the edges of the detector, and intensities are high.
void requireLineIntegrals(const Matrix& views) {
  const double edges = levelsOfEdges(views).first;
  const double low = quantileOfScan(views, 0.02);
  const double high = quantileOfScan(views, 0.98);
  if (low >= 0 && edges > low + 0.7 * (high - low))
    throw InputError(
        "the sinogram is brightest at the edges of the detector, so it looks like intensities and not like line "
        "integrals. Give the flat field with --flat, or use --intensities. If it has a column for each angle, as "
        "from scikit-image's radon, transpose it");
}

// Every view sees the whole mass of the object, so the views have about the same sum. The columns do not.
void requireRowForEachAngle(const Matrix& views) {
  const auto unevenness = [](const Vector& sums) {
    return (sums.array() - sums.mean()).abs().mean() / std::abs(sums.mean());
  };
  if (const double ofViews = unevenness(views.colwise().sum());
      ofViews > 0.15 && ofViews > 5 * unevenness(views.rowwise().sum()))
    throw InputError(
        "the sinogram seems to be transposed: its columns have equal sums, as views do, and its rows do not. It needs "
        "a row for each angle");
}

}  // namespace pdscope

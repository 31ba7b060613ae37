#include "ui/plots/heat_map.h"

#include "ui/plots/theme.h"

namespace pdscope {
namespace {

ColorBar barThrough(double low, double high, const QList<QRgb>& stops) {
  constexpr int levels = 255;  // odd, so that zero has a level of its own
  ColorBar bar{low, high > low ? high : low + std::max(std::abs(low), 1.0), {}};
  const auto spans = static_cast<int>(stops.size() - 1);
  for (int level = 0; level < levels; ++level) {
    const float place = static_cast<float>(level * spans) / (levels - 1);
    const int span = std::min(static_cast<int>(place), spans - 1);
    bar.colors << blend(stops[span], stops[span + 1], place - static_cast<float>(span)).rgb();
  }
  return bar;
}

}  // namespace

ColorBar barFor(double low, double high) {
  if (low > 0 || high < 0 || (low == 0) != (high == 0))
    return barThrough(low, high, {0xfff8e8, 0xf0a848, 0xb83838, 0x301040});
  const double reach = high == 0 ? 1 : std::max(-low, high);
  return barThrough(-reach, reach, {0x0a3570, 0x3f8fd0, 0xfafafa, 0xe0653c, 0x700c20});
}

ColorBar greyBar(double low, double high) { return barThrough(low, high, {0x000000, 0xffffff}); }

ColorBar sequentialBar(double low, double high) {
  return barThrough(low, high, {0x38205c, 0x34608c, 0x28a080, 0x98d048, 0xf8e850});
}

}  // namespace pdscope

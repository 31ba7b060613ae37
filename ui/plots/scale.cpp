#include "ui/plots/scale.h"

#include <algorithm>

namespace pdscope {
namespace {

constexpr double largest = std::numeric_limits<double>::max();
constexpr double smallest = 1e-305;  // leaves room for tick steps above the denormals
constexpr double finest = 1e-10;     // the narrowest span, relative to its ends

}  // namespace

Scale::Scale(Span span, bool logarithmic) : logarithmic_(logarithmic) {
  if (!(span.low <= span.high)) span = logarithmic ? Span{1, 10} : Span{0, 1};
  const double floor = logarithmic ? smallest : -largest;
  double high = std::clamp(span.high, floor, largest);
  double low = std::clamp(span.low, floor, largest);
  const double least = std::max(finest * std::max(std::abs(low), std::abs(high)), smallest);
  if (high - low < least) {
    if (low < largest / 2) {
      high = low + least;
    } else {
      low = high - least;
    }
  }
  span_ = {low, high};
  halfLow_ = (logarithmic ? std::log10(low) : low) / 2;
  halfHigh_ = (logarithmic ? std::log10(high) : high) / 2;
}

double Scale::fractionOf(double value) const {
  constexpr double far = 1e9;
  const double half = (logarithmic_ ? std::log10(value) : value) / 2;
  return std::clamp((half - halfLow_) / (halfHigh_ - halfLow_), -far, far);
}

double Scale::valueAt(double fraction) const {
  if (fraction == 0) return span_.low;
  if (fraction == 1) return span_.high;
  const double value = 2 * (halfLow_ + fraction * (halfHigh_ - halfLow_));
  return logarithmic_ ? std::clamp(std::pow(10.0, value), smallest, largest) : std::clamp(value, -largest, largest);
}

Span Scale::between(double from, double to) const {
  return Scale({valueAt(std::min(from, to)), valueAt(std::max(from, to))}, logarithmic_).span();
}

double roundStep(double least) {
  least = std::min(least, 1e308);
  const double power = std::pow(10.0, std::floor(std::log10(least)));
  for (const double factor : {1, 2, 5}) {
    if (factor * power >= least * (1 - 1e-9)) return factor * power;
  }
  return 10 * power;
}

}  // namespace pdscope

#include "ui/plots/ticks.h"

#include <QLocale>

#include <algorithm>
#include <array>

namespace pdscope {
namespace {

constexpr double slack = 1e-9;  // a tick at the very end survives rounding

int exponentOf(double value) { return static_cast<int>(std::floor(std::log10(std::abs(value)) + 1e-12)); }

QString decimal(double value, int places, bool grouped = false) {
  static const QLocale english(QLocale::English, QLocale::UnitedStates);
  places = std::max(places, 0);
  QString text = grouped ? english.toString(value, 'f', places) : QString::number(value, 'f', places);
  return text.replace(u'-', u'−');
}

/// `lastDigit` is the power of ten of the last digit to show.
Tick scientific(double value, int exponent, int lastDigit) {
  if (value == 0) return {0, "0"};
  return {value, decimal(value / std::pow(10.0, exponent), exponent - lastDigit) + "×10", decimal(exponent, 0)};
}

bool readsAsDecimal(int exponent, bool wholeNumbers) { return exponent >= -3 && exponent <= (wholeNumbers ? 8 : 5); }

std::vector<Tick> multiplesOf(double step, Span span, bool wholeNumbers) {
  const auto first = static_cast<long long>(std::ceil(span.low / step - slack));
  const auto last = static_cast<long long>(std::floor(span.high / step + slack));
  const double top = std::max({std::abs(first * step), std::abs(last * step), step});
  if (first > last || !std::isfinite(top)) return {};
  const int exponent = exponentOf(top);
  std::vector<Tick> ticks;
  for (long long i = first; i <= last; ++i) {
    const double value = i * step;
    ticks.push_back(readsAsDecimal(exponent, wholeNumbers)
                        ? Tick{value, decimal(value, -exponentOf(step), exponent >= 4)}
                        : scientific(value, exponent, exponentOf(step)));
  }
  return ticks;
}

std::vector<Tick> evenTicks(Span span, int wanted, bool wholeNumbers) {
  const double leastStep = wholeNumbers ? 1 : 0;
  double step = std::max(roundStep(span.high / wanted - span.low / wanted), leastStep);
  std::vector<Tick> ticks = multiplesOf(step, span, wholeNumbers);
  while (ticks.size() < 3 && step > leastStep) {
    step = roundStep(step * 0.4);
    ticks = multiplesOf(step, span, wholeNumbers);
  }
  return ticks;
}

std::vector<Tick> decadeTicks(Span span, int wanted, bool wholeNumbers) {
  int first = static_cast<int>(std::ceil(std::log10(span.low) - slack));
  const int last = static_cast<int>(std::floor(std::log10(span.high) + slack));
  if (wholeNumbers) first = std::max(first, 0);
  std::vector<Tick> best;
  for (const int stride : {1, 2, 3, 4, 5, 10, 20, 50, 100, 200}) {
    std::vector<Tick> ticks;
    for (int power = first; power <= last; ++power) {
      if (power % stride != 0) continue;
      const double value = std::pow(10.0, power);
      ticks.push_back(wholeNumbers && last <= 5 ? Tick{value, decimal(value, 0, last >= 4)}
                                                : Tick{value, "10", decimal(power, 0)});
    }
    if (ticks.size() >= 3) best = std::move(ticks);
    if (std::ssize(best) <= wanted) break;
  }
  return best;
}

/// For a logarithmic span of a decade or two: 1, 3, 10, 30…, or 1, 2, 4, 8…, or 1, 1.6, 2.5, 4…, each evenly spaced.
std::vector<Tick> geometricTicks(Span span, const std::vector<double>& factors, int decadesPerRound,
                                 bool wholeNumbers) {
  const int first = exponentOf(span.low);
  const int last = exponentOf(span.high);
  const bool plain = readsAsDecimal(first, wholeNumbers) && readsAsDecimal(last, wholeNumbers);
  std::vector<Tick> ticks;
  for (int power = wholeNumbers ? std::max(first, 0) : first; power <= last; power += decadesPerRound) {
    for (const double factor : factors) {
      const double value = factor * std::pow(10.0, power);
      if (!(value / span.low > 1 - 1e-14 && value / span.high < 1 + 1e-14)) continue;
      const int lastDigit = factor == std::round(factor) ? power : power - 1;
      if (wholeNumbers && lastDigit < 0) return {};
      ticks.push_back(plain         ? Tick{value, decimal(value, -lastDigit, last >= 4)}
                      : factor == 1 ? Tick{value, "10", decimal(power, 0)}
                                    : scientific(value, power + exponentOf(factor), lastDigit));
    }
  }
  return ticks;
}

}  // namespace

std::vector<Tick> ticksOf(const Scale& scale, int wanted, bool wholeNumbers) {
  wanted = std::max(wanted, 3);
  const Span span = scale.span();
  const double decades = scale.logarithmic() ? std::log10(span.high) - std::log10(span.low) : 0;
  // Over so short a span, a logarithmic axis is nearly linear.
  if (decades < 0.25) return evenTicks(span, wanted, wholeNumbers);
  if (std::vector<Tick> powers = decadeTicks(span, wanted, wholeNumbers); powers.size() > 2) return powers;
  static const std::array<std::pair<std::vector<double>, int>, 4> kSeries{
      {{{1, 3}, 1},
       {{1, 2, 4, 8, 16, 32, 64, 128, 256}, 3},
       {{1, 1.6, 2.5, 4, 6.3}, 1},
       {{1, 1.3, 1.6, 2, 2.5, 3.2, 4, 5, 6.3, 8}, 1}}};
  for (const auto& [factors, decadesPerRound] : kSeries) {
    if (std::vector<Tick> ticks = geometricTicks(span, factors, decadesPerRound, wholeNumbers); ticks.size() > 2)
      return ticks;
  }
  return evenTicks(span, wanted, wholeNumbers);
}

}  // namespace pdscope

#include "ui/plots/ticks.h"

#include <QLocale>

#include <algorithm>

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

/// 1, 2, 5, 10, 20…, for a logarithmic span of a decade or two.
std::vector<Tick> oneTwoFiveTicks(Span span, bool wholeNumbers) {
  const int first = exponentOf(span.low);
  const int last = exponentOf(span.high);
  const bool plain = readsAsDecimal(first, wholeNumbers) && readsAsDecimal(last, wholeNumbers);
  std::vector<Tick> ticks;
  for (int power = wholeNumbers ? std::max(first, 0) : first; power <= last; ++power) {
    for (const double factor : {1, 2, 5}) {
      const double value = factor * std::pow(10.0, power);
      if (value / span.low < 1 - 1e-14 || value / span.high > 1 + 1e-14) continue;
      if (plain) {
        ticks.push_back({value, decimal(value, -power, last >= 4)});
      } else {
        ticks.push_back(factor == 1 ? Tick{value, "10", decimal(power, 0)} : scientific(value, power, power));
      }
    }
  }
  return ticks;
}

}  // namespace

std::vector<Tick> ticksOf(const Scale& scale, int wanted, bool wholeNumbers) {
  wanted = std::max(wanted, 3);
  const Span span = scale.span();
  const double decades = scale.logarithmic() ? std::log10(span.high) - std::log10(span.low) : 0;
  if (decades < 0.9) return evenTicks(span, wanted, wholeNumbers);

  std::vector<Tick> powers = decadeTicks(span, wanted, wholeNumbers);
  if (powers.size() > 2) return powers;
  std::vector<Tick> finer = oneTwoFiveTicks(span, wholeNumbers);

  if (std::ssize(finer) > wanted + 1) {
    std::vector<Tick> halved;
    for (std::size_t i = 0; i < finer.size(); i += 2) halved.push_back(finer[i]);
    return halved;
  }
  return finer.size() >= 3 ? finer : evenTicks(span, wanted, wholeNumbers);
}

}  // namespace pdscope

#include "core/arrays/precision.h"

#include <bit>
#include <charconv>
#include <set>

namespace pdscope {
namespace {

constexpr int kFewestRoundedDigits = 5;
constexpr int kMostRoundedDigits = 14;
// A product computed in single precision is off by a few units in its last place.
constexpr double kSinglePrecisionError = 4 * 0x1p-24;

// A number with the fewest decimal digits that read back as it.
struct Decimal {
  template <class Number>
  explicit Decimal(Number number) {
    std::array<char, 32> text{};
    char* end = std::to_chars(text.begin(), text.end(), std::abs(number), std::chars_format::scientific).ptr;
    char* mark = std::find(text.data(), end, 'e');
    digits = std::max(static_cast<int>(mark - text.data()) - 1, 1);
    std::from_chars(mark + (mark[1] == '+' ? 2 : 1), end, exponent);
    std::from_chars(text.data(), end, value);
  }

  int digits = 0;
  int exponent = 0;
  double value = 0;
};

void addSample(std::span<const double> values, std::vector<double>& sample) {
  constexpr std::size_t kSampleSize = 1024;
  // Where the sample comes up short, as among many zeros, the next pass takes the neighbours.
  const std::size_t stride = values.size() / kSampleSize | 1;
  const std::size_t enough = sample.size() + kSampleSize / 4;
  for (std::size_t first = 0; first < std::min<std::size_t>(stride, 64) && sample.size() < enough; ++first) {
    for (std::size_t at = first; at < values.size(); at += stride) {
      if (values[at] != 0 && std::isfinite(values[at])) sample.push_back(std::abs(values[at]));
    }
  }
}

bool isSingle(double value) { return value < 1e38 && static_cast<float>(value) == value; }

// Also as a program prints it: in the fewest digits, or in nine.
bool isPrintedSingle(double value) {
  if (!(value < 1e38)) return false;
  const auto single = static_cast<float>(value);
  const Decimal decimal(value);
  return Decimal(single).value == value ||
         (decimal.digits <= 9 && std::abs(single - value) <= 0.51 * std::pow(10.0, decimal.exponent - 8));
}

bool needsMostOfSingle(double value) { return std::countr_zero(std::bit_cast<std::uint64_t>(value)) < 33; }

Rounding roundingOfSample(const std::vector<double>& sample, bool isHalf) {
  if (std::ranges::all_of(sample, [](double value) { return value == std::floor(value); })) return {};
  if (isHalf) return {2 * 0x1p-11, "half precision"};
  if (std::ranges::all_of(sample, isSingle))
    return std::ranges::any_of(sample, needsMostOfSingle) ? Rounding{kSinglePrecisionError, "single precision"}
                                                          : Rounding();

  int digits = 0;
  int lastPlace = 400;
  for (const double value : sample) {
    const Decimal decimal(value);
    digits = std::max(digits, decimal.digits);
    if (digits > kMostRoundedDigits) return {};
    lastPlace = std::min(lastPlace, decimal.exponent - decimal.digits + 1);
  }
  if (digits < kFewestRoundedDigits) return {};
  if (digits >= 8 && std::ranges::all_of(sample, isPrintedSingle)) return {kSinglePrecisionError, "single precision"};

  // A format fixes either the count of digits or the last place. The unit of that place is twice the largest error.
  const double largest = std::ranges::max(sample);
  double errors = 0;
  double sizes = 0;
  for (const double value : sample) {
    errors += std::pow(std::pow(10.0, std::max(Decimal(value).exponent - digits + 1, lastPlace)) / largest, 2);
    sizes += std::pow(value / largest, 2);
  }
  return {std::sqrt(errors / sizes), fmt::format("{} digits", digits)};
}

}  // namespace

bool isConstantButForRounding(const ConstView& values) {
  if (values.size() == 0) return true;
  const double lowest = values.minCoeff();
  const double highest = values.maxCoeff();
  const double size = std::max(-lowest, highest);
  const double range = highest - lowest;
  if (range == 0) return true;
  const auto all = [&](auto test) { return std::all_of(values.begin(), values.end(), test); };
  // What is left when equal numbers cancel has only a few bits. Data in small units has them all.
  if (size < 1e-10 && all([](double value) { return std::countr_zero(std::bit_cast<std::uint64_t>(value)) >= 42; }))
    return true;
  // Whole numbers, such as Unix times, are exact.
  if (!(range <= 4e-6 * size) || (size < 0x1p53 && all([](double value) { return value == std::floor(value); })))
    return false;
  if (range <= 1e-13 * size) return true;
  // Rounding gives few different values, also where it comes from larger numbers that have cancelled.
  constexpr std::size_t kFewValues = 32;
  std::set<double> distinct;
  if (!all([&](double value) { return !distinct.insert(std::abs(value)).second || distinct.size() <= kFewValues; }))
    return false;
  const double ofFile = roundingOfSample({distinct.begin(), distinct.end()}, false).error;
  const bool repeats = 2 * std::ssize(distinct) <= values.size();
  return range <= (ofFile <= 1e-6 ? 4 * ofFile : 0) * size || (repeats && range <= 1e-11 * size);
}

Rounding roundingOf(const Array& array) {
  std::vector<double> sample;
  if (const auto* sparse = std::get_if<Array::Sparse>(&array.content))
    addSample(std::span((*sparse)->valuePtr(), (*sparse)->nonZeros()), sample);
  if (const auto* lent = std::get_if<Array::Lent>(&array.content); lent != nullptr && !(*lent)->isTransform()) {
    for (Index j = 0; j < array.cols(); j += 1 + array.cols() / 8) {
      const Vector column = (*lent)->column(j);
      addSample(std::span(column.data(), column.size()), sample);
    }
  }
  const auto* dense = std::get_if<Array::Dense>(&array.content);
  for (const Array::Dense& part : {dense != nullptr ? *dense : nullptr, array.imaginary}) {
    if (part) addSample(std::span(part->data(), part->size()), sample);
  }
  return roundingOfSample(sample, array.storedAs == "float16");
}

}  // namespace pdscope

#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

/// The inner loops, compiled for several instruction sets and chosen at run time. Vectors hold `size` numbers.
namespace pdscope::kernels {

using Size = std::ptrdiff_t;
template <class T>
using Vectors = std::span<const T* const>;

/// The instruction set in use, such as "AVX2".
const char* instructionSet();

/// aᵀb
double dot(const double* a, const double* b, Size size);

/// aᵀ(v + k·u)
double dotWithSum(const double* a, const double* v, double k, const double* u, Size size);
double dotWithSum(const std::int16_t* a, const double* v, double k, const double* u, Size size);

/// out[i + j·stride] += left[i]ᵀ right[j]
void addDots(Vectors<double> left, Vectors<double> right, Size size, double* out, Size stride);
/// In single precision, for no more than kLongestSingleSum products at a time.
inline constexpr Size kLongestSingleSum = 1024;
void addDots(Vectors<std::int16_t> left, Vectors<float> right, Size size, double* out, Size stride);

/// v += vScale·a and u += uScale·a
void addToPair(const double* a, double vScale, double* v, double uScale, double* u, Size size);

/// out += Σᵢ weights[i]·columns[i]
void addCombination(Vectors<double> columns, const double* weights, double* out, Size size);

/// targets[j] += Σᵢ weights[i + j·stride]·columns[i]
void addCombinations(Vectors<double> columns, const double* weights, Size stride, std::span<double* const> targets,
                     Size size);

/// (a, b) = (c·a + s·b, c·b − s·a)
void rotate(double* a, double* b, double c, double s, Size size);

struct ColumnSummary {
  double squaredNorm;
  double maxAbs;
  double dot;
};
ColumnSummary summarize(const double* a, const double* b, Size size);

struct Least {
  Size place;
  double value;
};
/// The first of the least a[i] + b[i]. There must be one, and no NaN.
Least leastSum(const double* a, const double* b, Size size);

/// out = round(scale·a), which must fit in 16 bits.
void quantize(const double* a, double scale, std::int16_t* out, Size size);

/// out[i] = table[(multiples[i]·factor) mod period], for whole numbers whose products stay under 2⁵³.
void gatherPeriodic(const double* table, double period, const double* multiples, double factor, double* out, Size size);

}  // namespace pdscope::kernels

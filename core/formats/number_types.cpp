#include "core/formats/number_types.h"

#include <cstring>

namespace pdscope {
namespace {

template <class Number>
void convert(const char* bytes, Index stride, Index count, double* out) {
  for (Index i = 0; i < count; ++i) {
    Number value{};
    std::memcpy(static_cast<void*>(&value), bytes + i * stride, sizeof value);
    out[i] = static_cast<double>(value);
  }
}

constexpr auto kNumberTypes = std::to_array<NumberType>({
    {'b', 1, "bool", convert<std::uint8_t>},
    {'i', 1, "int8", convert<std::int8_t>},
    {'i', 2, "int16", convert<std::int16_t>},
    {'i', 4, "int32", convert<std::int32_t>},
    {'i', 8, "int64", convert<std::int64_t>},
    {'u', 1, "uint8", convert<std::uint8_t>},
    {'u', 2, "uint16", convert<std::uint16_t>},
    {'u', 4, "uint32", convert<std::uint32_t>},
    {'u', 8, "uint64", convert<std::uint64_t>},
    {'f', 2, "float16", convert<Eigen::half>},
    {'f', 4, "float32", convert<float>},
    {'f', 8, "float64", convert<double>},
    {'f', sizeof(long double), "longdouble", convert<long double>},
    {'c', 8, "complex64", convert<float>},
    {'c', 16, "complex128", convert<double>},
    {'c', 2 * sizeof(long double), "clongdouble", convert<long double>},
});

}  // namespace

const NumberType* findNumberType(char kind, Index size) {
  const auto found = std::ranges::find_if(
      kNumberTypes, [&](const NumberType& type) { return type.kind == kind && type.size == size; });
  return found == kNumberTypes.end() ? nullptr : &*found;
}

}  // namespace pdscope

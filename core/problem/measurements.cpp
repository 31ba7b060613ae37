#include "core/problem/measurements.h"

namespace pdscope {

// clang-format off
#define PDSCOPE_MEASUREMENTS(add) \
  add(convolution)
// clang-format on

#define PDSCOPE_DECLARE_MEASUREMENT(name) MeasurementKind name##Measurement();
#define PDSCOPE_LIST_MEASUREMENT(name) name##Measurement(),

PDSCOPE_MEASUREMENTS(PDSCOPE_DECLARE_MEASUREMENT)

std::span<const MeasurementKind> measurementKinds() {
  static const std::vector<MeasurementKind> kKinds{PDSCOPE_MEASUREMENTS(PDSCOPE_LIST_MEASUREMENT)};
  return kKinds;
}

const MeasurementKind* measurementIn(const Dataset& members) {
  for (const MeasurementKind& kind : measurementKinds()) {
    if (members.find(kind.member) != nullptr) return &kind;
  }
  return nullptr;
}

}  // namespace pdscope

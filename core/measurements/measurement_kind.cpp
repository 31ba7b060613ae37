#include "core/measurements/measurement_kind.h"

#include "core/base/registry.h"

namespace pdscope {

// Gaps come last: they are what is left when no other kind is asked for.
PDSCOPE_REGISTRY(MeasurementKind, measurementKinds, blurMeasurement, kSpaceMeasurement, tomographyMeasurement,
                 clippingMeasurement, gapsMeasurement)

std::shared_ptr<const Measurement> readMeasurement(SignalSource source, SignalReader& reader) {
  for (const Parameter& parameter : parametersOf(source)) parameter.validate();
  const MeasurementKind* chosen = nullptr;
  for (const MeasurementKind& kind : measurementKinds().first(measurementKinds().size() - 1)) {
    if (!kind.isAskedFor(source)) continue;
    if (chosen != nullptr) throw InputError("{} and {} exclude each other", chosen->name, kind.name);
    chosen = &kind;
  }
  return (chosen != nullptr ? *chosen : measurementKinds().back()).read(source, reader);
}

std::shared_ptr<const Measurement> storedMeasurement(const Dataset& dataset, Progress& progress) {
  if (dataset.find(measurementKinds().back().storedMember) == nullptr) return nullptr;
  Signal measured = storedSignal(dataset, "samples", progress);
  std::optional<Signal> original;
  if (const Array* stored = dataset.find("original")) {
    original = measured;
    original->samples = stored->dense(progress)->reshaped();
    if (original->samples.size() != measured.samples.size())
      throw InputError("{}: original and samples differ in size", dataset.path.string());
  }
  const MeasurementKind& kind = *std::ranges::find_if(
      measurementKinds(), [&](const MeasurementKind& each) { return dataset.find(each.storedMember) != nullptr; });
  const std::shared_ptr<Measurement> measurement =
      kind.stored(dataset, std::move(measured), std::move(original), progress);
  measurement->takeStoredLevels(dataset, progress);
  return measurement;
}

const OperatorMember* operatorMemberIn(const Dataset& members) {
  for (const MeasurementKind& kind : measurementKinds()) {
    if (kind.stated.member != nullptr && members.find(kind.stated.member) != nullptr) return &kind.stated;
  }
  return nullptr;
}

}  // namespace pdscope

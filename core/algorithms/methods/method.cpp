#include "core/algorithms/methods/method.h"

#include "core/base/error.h"
#include "core/base/registry.h"

namespace pdscope {

// Those that the public Method names come first, in its order.
PDSCOPE_REGISTRY(MethodEntry, methods, autoMethod, pdaMethod, blockMethod, coordinateMethod, linesearchMethod,
                 spdhgMethod, douglasRachfordMethod, fistaMethod, kaczmarzMethod)

MethodEntry autoMethod() {
  return {"auto", "Auto", "Chooses and adapts the steps itself. σ is only where it starts.",
          MethodEntry::Blocks::AsItsAlgorithm};
}

const MethodEntry& methodEntry(Method method) {
  const auto place = static_cast<std::size_t>(method);
  if (place >= methods().size()) throw InputError("there is no method with the number {}", static_cast<int>(method));
  return methods()[place];
}

Method methodNamed(std::string_view name) {
  if (const std::optional<Method> method = fromName<Method>(name)) return *method;
  std::string known;
  for (const MethodEntry& entry : methods()) known.append(known.empty() ? "" : ", ").append(entry.name);
  throw InputError("there is no method called \"{}\"; there are {}", name, known);
}

template <>
std::span<const Named<Method>> namesOf<Method>() {
  static const auto kMethods = [] {
    std::vector<Named<Method>> names;
    for (const MethodEntry& entry : methods())
      names.push_back({static_cast<Method>(names.size()), entry.name, entry.label});
    return names;
  }();
  return kMethods;
}

}  // namespace pdscope

#include "core/base/parameter.h"

#include "core/base/error.h"

namespace pdscope {

void Parameter::validate() const {
  const Value value = get();
  const auto* count = std::get_if<Index>(&value);
  const auto* number = std::get_if<double>(&value);
  if (count != nullptr || number != nullptr) {
    const double size = count != nullptr ? static_cast<double>(*count) : *number;
    if (size >= least && size <= most) return;
    if (std::isinf(most)) throw InputError("{} must be at least {:g}, not {:g}", name, least, size);
    throw InputError("{} must be between {:g} and {:g}, not {:g}", name, least, most, size);
  }
  if (const auto* text = std::get_if<std::string>(&value);
      text != nullptr && type == Type::Choice && std::ranges::find(choices, *text, &Choice::name) == choices.end())
    throw InputError("{} cannot be \"{}\"", name, *text);
}

std::string textOf(const Parameter::Value& value) {
  return std::visit(
      []<class T>(const T& held) -> std::string {
        if constexpr (std::is_same_v<T, std::monostate>) {
          return {};
        } else if constexpr (std::is_same_v<T, ArrayLocation>) {
          return held.text();
        } else {
          return fmt::to_string(held);
        }
      },
      value);
}

const Parameter& parameterWithKey(const Parameters& parameters, std::string_view key) {
  return parameters.at(std::ranges::find(parameters, key, &Parameter::key) - parameters.begin());
}

}  // namespace pdscope

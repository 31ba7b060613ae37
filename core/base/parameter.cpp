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

std::vector<std::string> warningsOnIdle(const Parameters& parameters, const GivenFlags& given) {
  std::vector<std::string> warnings;
  for (const Parameter& parameter : parameters) {
    if (!parameter.acts && given.contains(parameter.flagName()))
      warnings.push_back(
          fmt::format("warning: {} has no effect here; it is for {}", parameter.flagName(), parameter.isFor));
  }
  return warnings;
}

std::string respelled(std::string_view message, const Parameters& parameters,
                      const std::function<std::string(const Parameter&)>& wordFor) {
  std::string text(message);
  for (std::size_t at = text.find("--"); at != std::string::npos; at = text.find("--", at + 2)) {
    // A user's own text, such as a column's name, stands in quotation marks.
    if (std::count(text.begin(), text.begin() + static_cast<Index>(at), '"') % 2 == 1) continue;
    const std::string name = text.substr(at, text.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-", at) - at);
    const auto named = std::ranges::find(parameters, name, &Parameter::flagName);
    if (const std::string word = named != parameters.end() ? wordFor(*named) : ""; !word.empty())
      text.replace(at, name.size(), word);
  }
  return text;
}

}  // namespace pdscope

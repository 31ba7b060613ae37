#pragma once

#include <array>
#include <optional>
#include <string_view>

namespace pdscope {

/// A value of an enumeration, with its name in flags and files and its label in the window.
template <class Enum>
struct Named {
  Enum value;
  std::string_view name;
  std::string_view label;
};

/// Specialise with a std::array of Named<Enum> in the enumeration's order.
template <class Enum>
inline constexpr auto kNames = nullptr;

template <class Enum>
constexpr std::string_view nameOf(Enum value) {
  return kNames<Enum>[static_cast<std::size_t>(value)].name;
}

template <class Enum>
constexpr std::string_view labelOf(Enum value) {
  return kNames<Enum>[static_cast<std::size_t>(value)].label;
}

template <class Enum>
constexpr std::optional<Enum> fromName(std::string_view name) {
  for (const auto& entry : kNames<Enum>) {
    if (entry.name == name) return entry.value;
  }
  return std::nullopt;
}

}  // namespace pdscope

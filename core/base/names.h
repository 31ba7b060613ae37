#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <span>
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

/// Specialise this instead for an enumeration whose values stand for the entries of a registry.
template <class Enum>
std::span<const Named<Enum>> namesOf() {
  return kNames<Enum>;
}

template <class Enum>
std::string_view nameOf(Enum value) {
  return std::ranges::find(namesOf<Enum>(), value, &Named<Enum>::value)->name;
}

template <class Enum>
std::string_view labelOf(Enum value) {
  return std::ranges::find(namesOf<Enum>(), value, &Named<Enum>::value)->label;
}

template <class Enum>
std::optional<Enum> fromName(std::string_view name) {
  const auto found = std::ranges::find(namesOf<Enum>(), name, &Named<Enum>::name);
  return found != namesOf<Enum>().end() ? std::optional(found->value) : std::nullopt;
}

}  // namespace pdscope

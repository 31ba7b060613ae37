#pragma once

#include <functional>
#include <set>
#include <variant>

#include "core/base/array_location.h"
#include "core/base/names.h"
#include "core/base/types.h"

namespace pdscope {

/// One thing that users can set, declared once and bound to the member that holds it. Its flag, its key in a workspace,
/// its validation, its field in the window and its part of Copy as Command all follow from this.
struct Parameter {
  enum class Type { Switch, Count, Seed, Number, Choice, Text, Location };
  /// Empty for an optional member that is not set. A choice is its name.
  using Value = std::variant<std::monostate, bool, Index, std::uint64_t, double, std::string, ArrayLocation>;
  struct Choice {
    std::string_view name;
    std::string_view label;
  };

  std::string key;        ///< in a workspace, where "a/b" is b within a; empty if it is not saved
  std::string flag = {};  ///< such as "--tol T", or "-o,--output FILE"; empty for none
  std::string name = {};  ///< in messages, and for screen readers
  std::string help = {};
  std::string caption = {};  ///< beside its field, where that is not the name
  double least = -kInfinity;
  double most = kInfinity;
  /// Whether the problem at hand takes it. If not, its field is hidden and a value is refused.
  bool applies = true;
  /// Whether the other settings let it act. If not, its field is hidden and a value gets a note.
  bool acts = true;
  std::string isFor = {};  ///< completes "it is for …", for both

  // These follow from the member's type.
  std::vector<Choice> choices = {};
  Type type = Type::Switch;
  bool isOptional = false;
  std::function<Value()> get = nullptr;
  std::function<void(const Value&)> set = nullptr;

  /// The flag without its placeholder and its aliases.
  std::string flagName() const { return flag.substr(0, flag.find_first_of(" ,")); }
  /// Throws an InputError for a number out of range, or a name that is no choice.
  void validate() const;
};

using Parameters = std::vector<Parameter>;

/// The parameters that the user has set, by Parameter::flagName.
using GivenFlags = std::set<std::string, std::less<>>;

/// A warning for each that was given, and that the other settings leave without effect.
std::vector<std::string> warningsOnIdle(const Parameters& parameters, const GivenFlags& given);

/// Messages name a parameter by its Parameter::flagName, which the command line shows as it is. This puts another
/// front end's word for each of `parameters` in its place; where that word is empty, the name stays.
std::string respelled(std::string_view message, const Parameters& parameters,
                      const std::function<std::string(const Parameter&)>& wordFor);

/// As a flag takes it.
std::string textOf(const Parameter::Value& value);

/// The one with that key, which must be there.
const Parameter& parameterWithKey(const Parameters& parameters, std::string_view key);

namespace detail {

template <class T>
Parameter::Value toValue(const T& member) {
  if constexpr (std::is_enum_v<T>) {
    return std::string(nameOf(member));
  } else if constexpr (std::is_same_v<T, std::filesystem::path>) {
    return member.string();
  } else {
    return member;
  }
}

template <class T>
T fromValue(const Parameter::Value& value) {
  if constexpr (std::is_enum_v<T>) {
    return fromName<T>(std::get<std::string>(value)).value_or(T{});
  } else {
    return std::get<std::conditional_t<std::is_same_v<T, std::filesystem::path>, std::string, T>>(value);
  }
}

template <class T>
void describeType(Parameter& parameter) {
  using enum Parameter::Type;
  if constexpr (std::is_enum_v<T>) {
    for (const auto& entry : namesOf<T>()) parameter.choices.push_back({entry.name, entry.label});
  }
  parameter.type = !parameter.choices.empty()         ? Choice
                   : std::is_same_v<T, bool>          ? Switch
                   : std::is_same_v<T, Index>         ? Count
                   : std::is_same_v<T, std::uint64_t> ? Seed
                   : std::is_same_v<T, double>        ? Number
                   : std::is_same_v<T, ArrayLocation> ? Location
                                                      : Text;
}

}  // namespace detail

/// Appends the declaration, bound to a member that must outlive it.
template <class T>
void declare(Parameters& all, T& member, Parameter parameter) {
  detail::describeType<T>(parameter);
  parameter.get = [&member] { return detail::toValue(member); };
  parameter.set = [&member](const Parameter::Value& value) { member = detail::fromValue<T>(value); };
  all.push_back(std::move(parameter));
}

template <class T>
void declare(Parameters& all, std::optional<T>& member, Parameter parameter) {
  detail::describeType<T>(parameter);
  parameter.isOptional = true;
  parameter.get = [&member] { return member ? detail::toValue(*member) : Parameter::Value(); };
  parameter.set = [&member](const Parameter::Value& value) {
    member = value.index() == 0 ? std::nullopt : std::optional(detail::fromValue<T>(value));
  };
  all.push_back(std::move(parameter));
}

}  // namespace pdscope

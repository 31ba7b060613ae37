#include "ui/session/json_fields.h"

namespace pdscope::json {
namespace {

// A key "a/b" is b within a. Any other has an empty group.
std::pair<QString, QString> groupAndName(const std::string& key) {
  const QStringList parts = toQString(key).split('/');
  return {parts.size() > 1 ? parts.first() : QString(), parts.last()};
}

Parameter::Value blankOf(Parameter::Type type) {
  switch (type) {
    case Parameter::Type::Switch:
      return false;
    case Parameter::Type::Count:
      return Index();
    case Parameter::Type::Seed:
      return std::uint64_t();
    case Parameter::Type::Number:
      return 0.0;
    case Parameter::Type::Location:
      return ArrayLocation();
    default:
      return std::string();
  }
}

}  // namespace

QJsonObject encodeParameters(const Parameters& parameters) {
  const auto encodeHeld = []<class T>(const T& held) {
    if constexpr (std::is_same_v<T, std::monostate>) {
      return QJsonValue();
    } else {
      return encode(held);
    }
  };
  QJsonObject object;
  for (const Parameter& parameter : parameters) {
    if (parameter.key.empty()) continue;
    const auto [group, name] = groupAndName(parameter.key);
    const QJsonValue value = std::visit(encodeHeld, parameter.get());
    if (group.isEmpty()) {
      object[name] = value;
    } else {
      QJsonObject inner = object[group].toObject();
      inner[name] = value;
      object[group] = inner;
    }
  }
  return object;
}

void decodeParameters(const QJsonObject& object, const Parameters& parameters) {
  for (const Parameter& parameter : parameters) {
    const auto [group, name] = groupAndName(parameter.key);
    const char* key = parameter.key.c_str();
    expect(group.isEmpty() || !object.contains(group) || object[group].isObject(), key, "within an object");
    const QJsonValue source = group.isEmpty() ? object[name] : object[group][name];
    if (parameter.key.empty() || source.isUndefined()) continue;
    Parameter::Value value = parameter.isOptional && source.isNull() ? Parameter::Value() : blankOf(parameter.type);
    std::visit(
        [&]<class T>(T& held) {
          if constexpr (!std::is_same_v<T, std::monostate>) decode(source, key, held);
        },
        value);
    if (parameter.type == Parameter::Type::Choice && value.index() > 0)
      expect(std::ranges::count(parameter.choices, textOf(value), &Parameter::Choice::name) > 0, key, "a known name");
    parameter.set(value);
  }
}

}  // namespace pdscope::json

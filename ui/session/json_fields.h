#pragma once

#include <QColor>
#include <QJsonArray>
#include <QJsonObject>

#include <cmath>
#include <vector>

#include "core/base/error.h"
#include "core/base/parameter.h"
#include "ui/text.h"

/// Structs to JSON and back, from one list of their fields. A struct S gives its list by specialising Fields<S> with
/// `static void visit(auto& value, auto field)`, which calls `field(key, member)` for each member. One that declares
/// its Parameters needs none.
namespace pdscope::json {

template <class Struct>
struct Fields;

template <class T>
inline constexpr bool kIsOptional = false;
template <class T>
inline constexpr bool kIsOptional<std::optional<T>> = true;
template <class T>
inline constexpr bool kIsVector = false;
template <class T>
inline constexpr bool kIsVector<std::vector<T>> = true;

template <>
struct Fields<ArrayLocation> {
  static void visit(auto& location, auto field) {
    field("path", location.path);
    field("name", location.name);
  }
};

template <class T>
concept Declared = requires(T value) {
  parametersOf(value);
};

QJsonObject encodeParameters(const Parameters& parameters);
void decodeParameters(const QJsonObject& object, const Parameters& parameters);

/// Every count in a file is at most this, so that it is exact as a double and safe to add to.
inline constexpr double kLargestCount = 1e15;

template <class T>
QJsonValue encode(const T& value) {
  if constexpr (std::is_same_v<T, bool> || std::is_same_v<T, QString>) {
    return value;
  } else if constexpr (std::is_floating_point_v<T>) {
    return std::isfinite(value) ? QJsonValue(value) : QJsonValue(QString::number(value));
  } else if constexpr (std::is_integral_v<T>) {
    const auto count = static_cast<double>(value);
    // A seed needs all of its 64 bits.
    if (std::is_unsigned_v<T> && count > kLargestCount) return QString::number(value);
    return std::min(count, kLargestCount);
  } else if constexpr (std::is_enum_v<T>) {
    return toQString(nameOf(value));
  } else if constexpr (std::is_same_v<T, std::string>) {
    return toQString(value);
  } else if constexpr (std::is_same_v<T, std::filesystem::path>) {
    return textOfPath(value);
  } else if constexpr (std::is_same_v<T, QColor>) {
    return value.name();
  } else if constexpr (kIsOptional<T>) {
    return value ? encode(*value) : QJsonValue();
  } else if constexpr (kIsVector<T>) {
    QJsonArray array;
    for (const auto& item : value) array.append(encode(item));
    return array;
  } else if constexpr (Declared<T>) {
    T copy = value;
    return encodeParameters(parametersOf(copy));
  } else {
    QJsonObject object;
    Fields<T>::visit(value, [&](const char* key, const auto& member) { object[key] = encode(member); });
    return object;
  }
}

inline void expect(bool holds, const char* key, const char* what) {
  if (!holds) throw InputError("\"{}\" is not {}", key, what);
}

/// Throws an InputError that names `key`. A member that is left out keeps its default.
template <class T>
void decode(const QJsonValue& source, const char* key, T& value) {
  if constexpr (std::is_same_v<T, bool>) {
    expect(source.isBool(), key, "true or false");
    value = source.toBool();
  } else if constexpr (std::is_floating_point_v<T>) {
    bool isNumber = source.isDouble();
    value = isNumber ? source.toDouble() : source.toString().toDouble(&isNumber);
    expect(isNumber, key, "a number");
  } else if constexpr (std::is_integral_v<T>) {
    bool isSeed = false;
    if (std::is_unsigned_v<T>) value = static_cast<T>(source.toString().toULongLong(&isSeed));
    if (isSeed) return;
    const double count = source.toDouble(-1);
    expect(count >= 0 && count <= kLargestCount && count == std::floor(count), key, "a count");
    value = static_cast<T>(count);
  } else if constexpr (std::is_enum_v<T>) {
    const auto named = fromName<T>(source.toString().toStdString());
    expect(named.has_value(), key, "a known name");
    value = named.value_or(T{});
  } else if constexpr (std::is_same_v<T, QString>) {
    expect(source.isString(), key, "text");
    value = source.toString();
  } else if constexpr (std::is_same_v<T, std::string> || std::is_same_v<T, std::filesystem::path>) {
    expect(source.isString(), key, "text");
    value = std::is_same_v<T, std::string> ? source.toString().toStdString() : pathOfText(source.toString()).string();
  } else if constexpr (std::is_same_v<T, QColor>) {
    value = QColor::fromString(source.toString());
    expect(value.isValid(), key, "a colour");
  } else if constexpr (kIsOptional<T>) {
    value = source.isNull() ? T() : T(typename T::value_type{});
    if (value) decode(source, key, *value);
  } else if constexpr (kIsVector<T>) {
    expect(source.isArray(), key, "a list");
    for (const auto item : source.toArray()) decode(item, key, value.emplace_back());
  } else if constexpr (Declared<T>) {
    expect(source.isObject(), key, "an object");
    decodeParameters(source.toObject(), parametersOf(value));
  } else {
    expect(source.isObject(), key, "an object");
    const QJsonObject object = source.toObject();
    Fields<T>::visit(value, [&](const char* name, auto& member) {
      if (object.contains(name)) decode(object[name], name, member);
    });
  }
}

}  // namespace pdscope::json

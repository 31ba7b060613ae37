#pragma once

#include "ui/session/document_fields.h"

namespace pdscope {

namespace json {

template <>
struct Fields<Outcome> {
  static void visit(auto& outcome, auto field) {
    field("status", outcome.status);
    field("epochs", outcome.epochs);
    field("passes", outcome.passes);
    field("seconds", outcome.seconds);
    field("signal_error", outcome.signalError);
  }
};

}  // namespace json

/// Saves the study's declared parameters, and the members that json::Fields<Kind> lists.
template <class Kind>
StudyEntry::Saving savedUnder(const char* key) {
  const auto encode = [](const Study& study) {
    Kind own = static_cast<const Kind&>(study);
    QJsonObject object = json::encode(own).toObject();
    const QJsonObject declared = json::encodeParameters(own.parameters());
    for (const QString& name : declared.keys()) object[name] = declared[name];
    return object;
  };
  const auto decode = [](const QJsonObject& object) -> std::unique_ptr<Study> {
    auto study = std::make_unique<Kind>();
    json::decode(object, "study", *study);
    json::decodeParameters(object, study->parameters());
    return study;
  };
  return {key, encode, decode};
}

}  // namespace pdscope

#include "app/cli/json.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <fmt/format.h>

#include "app/cli/terminal.h"

namespace pdscope {

void addFields(QJsonObject& object, const ReportFields& fields) {
  for (const auto& [key, value] : fields) {
    const auto* count = std::get_if<Index>(&value);
    const auto* number = std::get_if<double>(&value);
    object[toQString(key)] = value.index() == 0  ? QJsonValue()
                             : count != nullptr  ? QJsonValue(qint64{*count})
                             : number != nullptr ? QJsonValue(*number)
                                                 : toQString(textOf(value));
  }
}

QJsonObject toJson(const Report& report) {
  QJsonArray events;
  for (const Event& event : report.events) {
    events.append(QJsonObject{
        {"epoch", qint64{event.epoch}}, {"kind", toQString(nameOf(event.kind))}, {"text", toQString(event.text)}});
  }
  QJsonObject object{{"events", events}};
  addFields(object, fieldsOf(report));
  return object;
}

void printJson(QJsonObject object) {
  QJsonArray notes = object["notes"].toArray();
  for (const std::string& note : notesPrinted()) notes.append(toQString(note));
  object["notes"] = notes;
  fmt::print("{}", QJsonDocument(object).toJson().toStdString());
}

QJsonArray toJson(const Array& column) {
  QJsonArray values;
  for (const double value : std::get<Array::Dense>(column.content)->col(0)) values.append(value);
  return values;
}

}  // namespace pdscope

#include "app/cli/json.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <fmt/format.h>

#include "app/cli/terminal.h"

namespace pdscope {

QJsonObject toJson(const Report& report) {
  QJsonArray events;
  for (const Event& event : report.events) {
    events.append(QJsonObject{
        {"epoch", qint64{event.epoch}}, {"kind", toQString(nameOf(event.kind))}, {"text", toQString(event.text)}});
  }
  QJsonObject object{{"status", toQString(nameOf(report.status))},
                     {"model", toQString(report.model)},
                     {"method", toQString(nameOf(report.method))},
                     {"algorithm", toQString(report.algorithm)},
                     {"epochs", qint64{report.epochs}},
                     {"seconds", report.seconds},
                     {"sigma", report.sigma},
                     {"suggested_sigma", report.suggestedSigma},
                     {"least_signal_error", report.leastError},
                     {"noise_level", report.noiseLevel},
                     {"events", events},
                     {"advice", report.advice.empty() ? QJsonValue() : toQString(report.advice)}};
  for (const auto& quantity : kNames<Quantity>) object[toQString(quantity.name)] = report.measures[quantity.value];
  if (!std::isnan(report.svds)) {
    object["svds"] = report.svds;
    object["iterations"] = qint64{report.epochs * report.blocks};
  }
  return object;
}

void printJson(QJsonObject object) {
  QJsonArray notes = object["notes"].toArray();
  for (const std::string& note : notesPrinted()) notes.append(toQString(note));
  object["notes"] = notes;
  fmt::print("{}", QJsonDocument(object).toJson().toStdString());
}

}  // namespace pdscope

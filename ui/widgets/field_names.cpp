#include "ui/widgets/field_names.h"

#include <QRegularExpression>

#include "core/measurements/signal_source.h"
#include "core/settings/settings.h"
#include "ui/text.h"

namespace pdscope {

QString withFieldNames(const QString& message) {
  if (!message.contains("--")) return message;
  Settings settings;
  SignalSource source;
  Parameters parameters = parametersOf(settings);
  std::ranges::move(parametersOf(source), std::back_inserter(parameters));
  const auto fieldOf = [](const Parameter& parameter) {
    const std::string& name =
        parameter.caption.empty() && parameter.type == Parameter::Type::Switch ? parameter.name : parameter.caption;
    return name.empty() ? name : "“" + name + "”";
  };
  // A flag that is only a hint in brackets, and has no field, is of no use in the window.
  static const QRegularExpression hint(R"( \(--[a-z-]+\))");
  return toQString(respelled(message.toStdString(), parameters, fieldOf)).replace("”=", "” ").remove(hint);
}

}  // namespace pdscope

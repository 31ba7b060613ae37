#include "ui/panels/settings_panel.h"

#include "core/base/error.h"

namespace pdscope {
namespace {

// Its get and set are not to be called.
Parameter declarationOf(const std::string& key) {
  Settings settings;
  return parameterWithKey(parametersOf(settings), key);
}

QString captionOf(const Parameter& parameter) {
  return parameter.caption.empty() ? titleOf(parameter) : toQString(parameter.caption);
}

void assign(Settings& settings, const std::string& key, const Parameter::Value& value,
            const std::function<void(Settings&)>& also) {
  const Parameter parameter = parameterWithKey(parametersOf(settings), key);
  if (parameter.get() == value) return;
  parameter.set(value);
  if (also) also(settings);
}

}  // namespace

SettingsPanel::SettingsPanel(Workspace& workspace, const QString& heading)
    : workspace_(workspace), form_(new Form(this, heading)) {
  connect(&workspace, &Workspace::settingsChanged, this, &SettingsPanel::refresh);
}

Capabilities SettingsPanel::capabilities() const {
  const LoadedProblem* loaded = workspace_.loaded();
  return loaded != nullptr ? loaded->capabilities(workspace_.settings())
                           : Capabilities{.nonnegative = true, .earlyStop = true, .paperStop = true};
}

void SettingsPanel::refresh() {
  setEnabled(!workspace_.lacksMatrix());
  Settings settings = workspace_.settings();
  const Parameters parameters = parametersOf(settings, capabilities());
  for (const Field& field : fields_) {
    const Parameter& parameter = parameterWithKey(parameters, field.key);
    Form::show(field.widget, parameter.applies && parameter.acts);
    field.show(parameter.get());
  }
  showSettings();
}

void SettingsPanel::edit(const Change& change, int gesture) {
  edit(change, [&](const Settings& settings) { workspace_.setSettings(settings, gesture); });
}

void SettingsPanel::edit(const Change& change, const std::function<void(const Settings&)>& take) {
  try {
    Settings settings = workspace_.settings();
    change(settings);
    if (const LoadedProblem* loaded = workspace_.loaded()) {
      settings = withinCapabilities(loaded->problem, settings);
      if (settings.model != workspace_.settings().model) settings = loaded->withSuitableMethod(settings);
    }
    take(settings);
  } catch (const InputError& error) {
    emit workspace_.failed(toQString(error.what()));
  }
  refresh();
}

void SettingsPanel::add(std::optional<Form::Side> side, const Parameter& parameter, Field field) {
  describe(field.widget, titleOf(parameter), toQString(parameter.help));
  if (parameter.type != Parameter::Type::Switch) {
    side ? form_->addField(*side, captionOf(parameter), field.widget)
         : form_->addWideField(captionOf(parameter), field.widget);
  } else {
    side ? form_->addHalf(*side, field.widget) : form_->addRow(field.widget);
  }
  fields_.push_back(std::move(field));
}

NumberField* SettingsPanel::addNumber(Form::Side side, const std::string& key, const Change& also) {
  const Parameter parameter = declarationOf(key);
  const bool whole = parameter.type == Parameter::Type::Count;
  auto* field = new NumberField({.least = parameter.least,
                                 .most = whole ? NumberField::Rules().most : parameter.most,
                                 .whole = whole,
                                 .mayBeEmpty = parameter.isOptional});
  const auto show = [field](const Parameter::Value& value) {
    const auto* count = std::get_if<Index>(&value);
    const auto* number = std::get_if<double>(&value);
    field->setValue(count != nullptr    ? static_cast<double>(*count)
                    : number != nullptr ? std::optional(*number)
                                        : std::nullopt);
  };
  add(side, parameter, {key, field, show});
  bind(field, &NumberField::edited, [=](Settings& settings) {
    Parameter::Value value;
    if (const std::optional<double> typed = field->value())
      value = whole ? Parameter::Value(static_cast<Index>(*typed)) : *typed;
    assign(settings, key, value, also);
  });
  return field;
}

QComboBox* SettingsPanel::addChoice(std::optional<Form::Side> side, const std::string& key, const Change& also) {
  const Parameter parameter = declarationOf(key);
  auto* box = new QComboBox;
  for (const auto& [name, label] : parameter.choices) box->addItem(toQString(label), toQString(name));
  const auto show = [box](const Parameter::Value& value) {
    box->setCurrentIndex(box->findData(toQString(textOf(value))));
  };
  add(side, parameter, {key, box, show});
  bind(box, &QComboBox::activated, [=](Settings& settings) {
    const std::string name = box->currentData().toString().toStdString();
    assign(settings, key, name.empty() ? Parameter::Value() : name, also);
  });
  return box;
}

QCheckBox* SettingsPanel::addSwitch(std::optional<Form::Side> side, const std::string& key, const Change& also) {
  const Parameter parameter = declarationOf(key);
  auto* box = new QCheckBox(captionOf(parameter));
  add(side, parameter, {key, box, [box](const Parameter::Value& value) { box->setChecked(std::get<bool>(value)); }});
  bind(box, &QCheckBox::clicked, [=](Settings& settings) { assign(settings, key, box->isChecked(), also); });
  return box;
}

}  // namespace pdscope

#pragma once

#include <QCheckBox>

#include "ui/session/workspace.h"
#include "ui/widgets/form.h"
#include "ui/widgets/number_field.h"

namespace pdscope {

/// A panel that shows some of the workspace's settings and edits them. It keeps none of its own.
class SettingsPanel : public QWidget {
 protected:
  using Change = std::function<void(Settings&)>;

  SettingsPanel(Workspace& workspace, const QString& heading);

  /// Shows the present settings in the fields, and then calls showSettings().
  void refresh();
  /// Shows what the declarations do not cover.
  virtual void showSettings() = 0;

  /// These add the field of the Parameter with that key. Its name, help, range and value follow the declaration, and so
  /// does whether it is shown. `also` follows each change that the user makes in it.
  NumberField* addNumber(Form::Side side, const std::string& key, const Change& also = nullptr);
  QComboBox* addChoice(std::optional<Form::Side> side, const std::string& key, const Change& also = nullptr);
  QCheckBox* addSwitch(std::optional<Form::Side> side, const std::string& key, const Change& also = nullptr);

  /// When `control` emits `signal`, lets `change` edit the settings. Edits are undone together while `gesture` gives
  /// the same number.
  template <class Control, class Signal>
  void bind(Control* control, Signal signal, const Change& change, const std::function<int()>& gesture = nullptr) {
    connect(control, signal, this, [this, change, gesture] { edit(change, gesture ? gesture() : 0); });
  }

  void edit(const Change& change, int gesture = 0);
  /// Likewise, but `take` gets the changed settings in place of Workspace::setSettings().
  void edit(const Change& change, const std::function<void(const Settings&)>& take);
  /// Before there is a problem, those of basis pursuit.
  Capabilities capabilities() const;
  Workspace& workspace() const { return workspace_; }
  Form& form() const { return *form_; }

 private:
  struct Field {
    std::string key;
    QWidget* widget;
    std::function<void(const Parameter::Value&)> show;
  };

  void add(std::optional<Form::Side> side, const Parameter& parameter, Field field);

  Workspace& workspace_;
  Form* form_;
  std::vector<Field> fields_;
};

}  // namespace pdscope

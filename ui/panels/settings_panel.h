#pragma once

#include <QWidget>

#include "ui/session/workspace.h"

namespace pdscope {

/// A panel that shows some of the workspace's settings and edits them. It keeps none of its own.
class SettingsPanel : public QWidget {
 protected:
  explicit SettingsPanel(Workspace& workspace) : workspace_(workspace) {
    connect(&workspace, &Workspace::settingsChanged, this, [this] {
      setEnabled(!workspace_.lacksMatrix());
      showSettings();
    });
  }

  virtual void showSettings() = 0;

  /// When `control` emits `signal`, lets `change` edit the settings. Edits are undone together while `gesture` gives
  /// the same number.
  template <class Control, class Signal, class Change>
  void bind(Control* control, Signal signal, Change change, const std::function<int()>& gesture = nullptr) {
    connect(control, signal, this, [this, change, gesture] {
      Settings settings = workspace_.settings();
      change(settings);
      if (const LoadedProblem* loaded = workspace_.loaded()) settings = withinCapabilities(loaded->problem, settings);
      workspace_.setSettings(settings, gesture ? gesture() : 0);
      showSettings();
    });
  }

  /// Before there is a problem, that of basis pursuit.
  Capabilities capabilities() const {
    const LoadedProblem* loaded = workspace_.loaded();
    return loaded != nullptr ? loaded->capabilities(workspace_.settings())
                             : Capabilities{.nonnegative = true, .earlyStop = true, .paperStop = true};
  }

  Workspace& workspace() const { return workspace_; }

 private:
  Workspace& workspace_;
};

}  // namespace pdscope

#pragma once

#include <QHBoxLayout>
#include <QTimer>

#include "ui/panels/plot_pane.h"
#include "ui/widgets/note_label.h"

namespace pdscope {

/// The tab of one kind of study: its plots, over a field for each parameter that has a caption or is a choice. A
/// change in a field runs the study again.
class StudyPage : public QWidget {
 public:
  StudyKind kind() const { return kind_; }
  const std::vector<PlotPane*>& panes() const { return panes_; }

 protected:
  /// `blank` tells the kind and its parameters.
  StudyPage(Workspace& workspace, Study&& blank);

  /// Shows what the plots and the fields do not.
  virtual void showResults(const Study& /*study*/) {}
  void refresh();

  /// Runs a changed copy of the study.
  void rerun(const std::function<void(Study&)>& change);
  /// Null when the tab is closed.
  template <class Kind>
  const Kind* results() const {
    return workspace_.studies().results<Kind>();
  }

  Workspace& workspace() const { return workspace_; }
  /// Both are under the plots. The row has the fields, and then a stretch.
  QVBoxLayout& column() const { return *column_; }
  QHBoxLayout& row() const { return *row_; }

 private:
  void addField(const Parameter& parameter);

  Workspace& workspace_;
  StudyKind kind_;
  std::vector<PlotPane*> panes_;
  QVBoxLayout* column_;
  QHBoxLayout* row_ = new QHBoxLayout;
  std::vector<std::function<void(const Parameters&)>> showFields_;
  QLabel* count_ = new QLabel;  ///< how far the study has come
  QTimer redraw_;
};

template <class Page>
StudyPage* newPage(Workspace& workspace) {
  return new Page(workspace);
}

}  // namespace pdscope

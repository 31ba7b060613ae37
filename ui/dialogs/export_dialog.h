#pragma once

#include <QCheckBox>
#include <QComboBox>
#include <QDialog>
#include <QPushButton>
#include <QTimer>

#include "ui/dialogs/plot_choices.h"
#include "ui/plots/figure_options.h"
#include "ui/widgets/note_label.h"
#include "ui/widgets/number_field.h"

namespace pdscope {

/// Sets a figure's plots, titles and page with a preview, and saves or copies it. All of that is remembered for the
/// next one.
class ExportDialog : public QDialog {
  Q_OBJECT

 public:
  /// `only` is the place of the one plot to tick, in reading order.
  ExportDialog(Figure all, QWidget* parent, std::optional<int> only = {});

  /// As the controls have it. Throws an InputError where they ask for the impossible.
  Figure figure() const;

 signals:
  void exported(const QString& message);
  void animationRequested(const pdscope::Figure& layout, const QString& path);

 protected:
  void resizeEvent(QResizeEvent* event) override;

 private:
  void addTitleSwitches();
  void suitPlotsToPage();
  QWidget* makePageControls();
  QLayout* makeButtons();
  double millimetresPerUnit() const;
  void showPage();
  void drawPreview();
  void askWhereToSave(const QString& name, const QStringList& filters, const std::function<void(const QString&)>& save);
  /// Closes the dialog when `work` succeeds, and otherwise says why not.
  void deliver(const QString& message, const std::function<void()>& work);
  void remember() const;

  PlotChoices* plots_;
  FigureOptions options_;  ///< but for the plots and their titles
  QComboBox* preset_ = new QComboBox;
  QComboBox* unit_ = new QComboBox;
  NumberField* width_ = new NumberField({.least = 0.1, .most = 2000});
  NumberField* height_ = new NumberField({.least = 0.1, .most = 2000});
  NumberField* dpi_ = new NumberField({.least = 36, .most = 2400, .whole = true});
  NumberField* fontSize_ = new NumberField({.least = 4, .most = 48});
  NoteLabel* note_ = new NoteLabel("About the figure");
  QLabel* preview_ = new QLabel;
  QList<QPushButton*> pictureButtons_;
  QTimer redraw_;
};

}  // namespace pdscope

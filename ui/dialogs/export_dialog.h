#pragma once

#include <QComboBox>
#include <QDialog>
#include <QLabel>
#include <QPushButton>
#include <QTimer>

#include "ui/plots/figure.h"
#include "ui/widgets/note_label.h"
#include "ui/widgets/number_field.h"

namespace pdscope {

/// Sets a figure's page with a preview, and saves or copies it. The page is remembered for the next one.
class ExportDialog : public QDialog {
  Q_OBJECT

 public:
  ExportDialog(Figure all, QWidget* parent);

  /// As the controls have it.
  Figure figure() const;

 signals:
  void exported(const QString& message);

 protected:
  void resizeEvent(QResizeEvent* event) override;

 private:
  QWidget* makeControls();
  QLayout* makeButtons();
  double millimetresPerUnit() const;
  void showSize(QSizeF millimetres);
  void drawPreview();
  void askWhereToSave(const QString& name, const QStringList& filters, const std::function<void(const QString&)>& save);
  /// Closes the dialog when `work` succeeds, and otherwise says why not.
  void deliver(const QString& message, const std::function<void()>& work);

  Figure all_;
  QSizeF sizeMm_;
  QComboBox* plots_ = new QComboBox;
  QComboBox* unit_ = new QComboBox;
  NumberField* width_ = new NumberField({.least = 0.1, .most = 2000});
  NumberField* height_ = new NumberField({.least = 0.1, .most = 2000});
  NumberField* dpi_ = new NumberField({.least = 36, .most = 2400, .whole = true});
  NumberField* font_ = new NumberField({.least = 4, .most = 48});
  NoteLabel* note_ = new NoteLabel("About the figure");
  QLabel* preview_ = new QLabel;
  QList<QPushButton*> pictureButtons_;
  QTimer redraw_;
};

}  // namespace pdscope

#pragma once

#include <QDialog>
#include <QListWidget>
#include <QPushButton>
#include <QTextBrowser>

namespace pdscope {

/// Says where F1 leads from a widget and its children: a page of docs/, perhaps with a heading's anchor.
void setHelpTopic(QWidget& widget, const QString& topic);
/// That of the widget under the pointer or, failing that, of the one with the keyboard.
QString helpTopicIn(const QWidget& window);

/// The manual, which is built into the program, and a page of the window's shortcuts.
class ManualWindow : public QDialog {
  Q_OBJECT

 public:
  static constexpr const char* kShortcuts = "shortcuts";

  /// The window's own, made when it is first needed.
  static ManualWindow& of(QWidget& window);

  void showTopic(const QString& topic);

 protected:
  void resizeEvent(QResizeEvent* event) override;

 private:
  explicit ManualWindow(QWidget& window);

  QString markdownOf(const QString& page) const;
  void scrollToHeading(const QString& anchor);

  QListWidget* pages_ = new QListWidget;
  QTextBrowser* text_ = new QTextBrowser;
  QPushButton* back_ = new QPushButton("Back");
  QString page_;
  QList<std::pair<QString, int>> visited_;  ///< pages, and how far they were scrolled
};

}  // namespace pdscope

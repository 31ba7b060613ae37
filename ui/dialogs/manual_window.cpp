#include "ui/dialogs/manual_window.h"

#include <QAbstractTextDocumentLayout>
#include <QAction>
#include <QApplication>
#include <QFile>
#include <QGridLayout>
#include <QMenu>
#include <QMenuBar>
#include <QPushButton>
#include <QRegularExpression>
#include <QScrollBar>
#include <QTextBlock>
#include <QTextTable>

#include "ui/widgets/form.h"
#include "ui/widgets/note_label.h"

namespace pdscope {
namespace {

constexpr const char* kTopicProperty = "helpTopic";

constexpr auto kManualPages =
    std::to_array<std::pair<const char*, const char*>>({{"tutorial.md", "Tutorial"},
                                                        {"race.md", "Compare methods"},
                                                        {"python.md", "Use it from Python"},
                                                        {"signals.md", "Restore a signal"},
                                                        {"tomography.md", "Reconstruct a slice"},
                                                        {"fit.md", "Fit a table"},
                                                        {"window.md", "The window"},
                                                        {ManualWindow::kShortcuts, "Shortcuts"},
                                                        {"studies.md", "Studies"},
                                                        {"command-line.md", "Command line"},
                                                        {"flags.md", "Flags"},
                                                        {"models.md", "Models"},
                                                        {"robust-pca.md", "Robust PCA"},
                                                        {"method.md", "Method"},
                                                        {"rivals.md", "Rivals"},
                                                        {"restoration.md", "Restoration"},
                                                        {"regression.md", "Regression"},
                                                        {"formats.md", "File formats"},
                                                        {"library.md", "The library"},
                                                        {"cluster.md", "Beyond one machine"},
                                                        {"paper.md", "The paper's results"},
                                                        {"speed.md", "Speed"}});

// Qt's defaults leave tables and paragraphs cramped.
void typeset(QTextDocument& document, const QColor& rule) {
  for (QTextFrame* frame : document.rootFrame()->childFrames()) {
    auto* table = qobject_cast<QTextTable*>(frame);
    if (table == nullptr) continue;
    QTextTableFormat format = table->format();
    format.setBorder(0.5);
    format.setBorderBrush(rule);
    format.setBorderStyle(QTextFrameFormat::BorderStyle_Solid);
    format.setBorderCollapse(false);
    format.setCellSpacing(0);
    format.setCellPadding(5);
    format.setBottomMargin(10);
    table->setFormat(format);
  }
  for (QTextBlock block = document.begin(); block.isValid(); block = block.next()) {
    QTextBlockFormat format = block.blockFormat();
    format.setNonBreakableLines(false);
    if (format.headingLevel() > 0) format.setTopMargin(18);
    if (format.headingLevel() > 0) format.setBottomMargin(6);
    QTextCursor(block).setBlockFormat(format);
  }
}

// A row for each command with a shortcut.
QString rowsOf(const QMenu& menu) {
  QString rows;
  for (const QAction* action : menu.actions()) {
    if (action->menu() != nullptr) rows += rowsOf(*action->menu());
    if (!action->shortcut().isEmpty())
      rows +=
          QString("| %1 | %2 | %3 |\n")
              .arg(action->shortcut().toString(QKeySequence::NativeText), action->objectName(), action->whatsThis());
  }
  return rows;
}

void fitImages(QTextDocument& document, double width) {
  for (QTextCursor at = document.find(QChar(QChar::ObjectReplacementCharacter)); !at.isNull();
       at = document.find(QChar(QChar::ObjectReplacementCharacter), at)) {
    QTextImageFormat format = at.charFormat().toImageFormat();
    const QImage image(":/docs/" + format.name());
    if (image.isNull()) continue;
    const double ratio = qApp->devicePixelRatio();
    QImage fitted =
        image.scaledToWidth(qRound(std::min<double>(width, image.width()) * ratio), Qt::SmoothTransformation);
    fitted.setDevicePixelRatio(ratio);
    document.addResource(QTextDocument::ImageResource, format.name(), fitted);
    format.setWidth(fitted.width() / ratio);
    at.setCharFormat(format);
  }
}

}  // namespace

void setHelpTopic(QWidget& widget, const QString& topic) { widget.setProperty(kTopicProperty, topic); }

QString helpTopicIn(const QWidget& window) {
  const QWidget* pointed = window.underMouse() ? window.childAt(window.mapFromGlobal(QCursor::pos())) : nullptr;
  for (const QWidget* start : {pointed, static_cast<const QWidget*>(window.focusWidget())}) {
    for (const QWidget* widget = start; widget != nullptr; widget = widget->parentWidget()) {
      if (const QVariant topic = widget->property(kTopicProperty); topic.isValid()) return topic.toString();
    }
  }
  return kManualPages[0].first;
}

ManualWindow& ManualWindow::of(QWidget& window) {
  auto* manual = window.findChild<ManualWindow*>();
  return *(manual != nullptr ? manual : new ManualWindow(window));
}

ManualWindow::ManualWindow(QWidget& window) : QDialog(&window) {
  setWindowTitle("Manual");
  describe(pages_, "Pages", "The pages of the manual.");
  text_->setObjectName("Manual text");
  text_->setAccessibleName("Manual text");
  text_->setOpenLinks(false);
  text_->document()->setDocumentMargin(16);
  for (const auto& [file, title] : kManualPages) pages_->addItem(title);
  pages_->setSpacing(2);
  pages_->setFixedWidth(pages_->sizeHintForColumn(0) + 24);
  auto* citation = new NoteLabel("Citation");
  citation->say(
      "The method is that of D. Russell Luke and Yura Malitsky, “Block-coordinate primal-dual method for the nonsmooth "
      "minimization over linear constraints”.");
  citation->setTextInteractionFlags(Qt::TextSelectableByMouse);
  auto* grid = new QGridLayout(this);
  grid->addWidget(pages_, 0, 0);
  grid->addWidget(text_, 0, 1);
  grid->addWidget(back_, 1, 0);
  grid->addWidget(citation, 1, 1);
  describe(back_, "Back", "To where you were before the last link (Alt+Left).");
  back_->setShortcut(QKeySequence::Back);
  back_->setAutoDefault(false);
  connect(back_, &QPushButton::clicked, this, [this] {
    const auto [page, place] = visited_.takeLast();
    showTopic(page);
    text_->verticalScrollBar()->setValue(place);
  });
  resize(QSize(960, 700).boundedTo(window.size()));
  connect(pages_, &QListWidget::currentRowChanged, this, [this](int row) {
    if (row >= 0) showTopic(kManualPages[row].first);
  });
  connect(text_, &QTextBrowser::anchorClicked, this, [this](const QUrl& link) {
    visited_.emplaceBack(page_, text_->verticalScrollBar()->value());
    showTopic(link.toString());
  });
}

QString ManualWindow::markdownOf(const QString& page) const {
  if (page != kShortcuts) {
    QFile file(":/docs/" + page);
    return page.endsWith(".md") && file.open(QIODevice::ReadOnly)
               ? file.readAll()
               : "This is `" + page + "` among the installed documents.";
  }
  QString table = "# Shortcuts\n";
  for (const QAction* title : parentWidget()->findChild<QMenuBar*>()->actions()) {
    table +=
        "\n## " + title->iconText() + "\n\n| Key | Command | What it does |\n|---|---|---|\n" + rowsOf(*title->menu());
  }
  return table + "\nPlots have [keys of their own](window.md#look-closely).\n";
}

void ManualWindow::showTopic(const QString& topic) {
  show();
  raise();
  back_->setEnabled(!visited_.isEmpty());
  if (const QString page = topic.section('#', 0, 0); !page.isEmpty() && std::exchange(page_, page) != page) {
    text_->setMarkdown(markdownOf(page));
    // As one edit, or the page would be laid out again after each paragraph.
    QTextCursor edit(text_->document());
    edit.beginEditBlock();
    typeset(*text_->document(), palette().color(QPalette::Mid));
    fitImages(*text_->document(), text_->width() - 60);
    edit.endEditBlock();
    const QSignalBlocker quiet(pages_);
    pages_->setCurrentRow(
        static_cast<int>(std::ranges::find_if(kManualPages, [&](const auto& entry) { return page == entry.first; }) -
                         kManualPages.begin()));
  }
  scrollToHeading(topic.section('#', 1));
}

// Qt's Markdown makes no anchors, so they are worked out as GitHub does.
void ManualWindow::scrollToHeading(const QString& anchor) {
  static const QRegularExpression kPunctuation(R"([^\w\- ])", QRegularExpression::UseUnicodePropertiesOption);
  const QTextDocument& document = *text_->document();
  double top = 0;
  for (QTextBlock block = document.begin(); block.isValid(); block = block.next()) {
    if (block.blockFormat().headingLevel() == 0 ||
        block.text().toLower().remove(kPunctuation).replace(' ', '-') != anchor)
      continue;
    document.documentLayout()->documentSize();  // lays all of it out
    top = document.documentLayout()->blockBoundingRect(block).top() - 8;
    text_->setTextCursor(QTextCursor(block));
  }
  text_->verticalScrollBar()->setValue(qRound(top));
}

void ManualWindow::resizeEvent(QResizeEvent* event) {
  QDialog::resizeEvent(event);
  fitImages(*text_->document(), text_->width() - 60);
}

}  // namespace pdscope

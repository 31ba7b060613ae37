#include "ui/widgets/theme.h"

#include <QApplication>
#include <QIconEngine>
#include <QPainter>
#include <QProxyStyle>
#include <QSettings>
#include <QStyleOptionButton>
#include <QSvgRenderer>
#include <QToolTip>
#include <QWidget>

#include "ui/text.h"

namespace pdscope {
namespace {

constexpr const char* kThemeKey = "theme";

bool isDark(const QPalette& palette) { return palette.color(QPalette::Window).lightness() < 128; }

class FlatStyle : public QProxyStyle {
 public:
  FlatStyle() : QProxyStyle("Fusion") {}

  int styleHint(StyleHint hint, const QStyleOption* option, const QWidget* widget,
                QStyleHintReturn* data) const override {
    if (hint == SH_Slider_AbsoluteSetButtons) return Qt::LeftButton;  // a slider goes where it is clicked
    if (hint == SH_EtchDisabledText || hint == SH_DialogButtonBox_ButtonsHaveIcons) return 0;
    return QProxyStyle::styleHint(hint, option, widget, data);
  }

  // Fusion shows a chosen button only by a slightly darker grey.
  void drawControl(ControlElement element, const QStyleOption* option, QPainter* painter,
                   const QWidget* widget) const override {
    const auto* button = qstyleoption_cast<const QStyleOptionButton*>(option);
    if (element != CE_PushButton || button == nullptr || !button->state.testFlag(State_On)) {
      return QProxyStyle::drawControl(element, option, painter, widget);
    }
    QStyleOptionButton chosen = *button;
    chosen.palette.setColor(QPalette::ButtonText, button->palette.color(QPalette::HighlightedText));
    painter->save();
    painter->setRenderHint(QPainter::Antialiasing);
    painter->setPen(Qt::NoPen);
    painter->setBrush(button->palette.highlight());
    painter->drawRoundedRect(button->rect.adjusted(0, 1, 0, 0), 2.5, 2.5);
    painter->restore();
    chosen.features |= QStyleOptionButton::Flat;
    chosen.state &= ~(State_On | State_Sunken);
    QProxyStyle::drawControl(element, &chosen, painter, widget);
  }

  // An ellipsis needs no arrow to show that it opens a menu. A style sheet could hide the arrow too, but its widget
  // would keep the old colours when the theme changes.
  void drawComplexControl(ComplexControl control, const QStyleOptionComplex* option, QPainter* painter,
                          const QWidget* widget) const override {
    const auto* button = qstyleoption_cast<const QStyleOptionToolButton*>(option);
    if (button == nullptr || button->text != "…") {
      return QProxyStyle::drawComplexControl(control, option, painter, widget);
    }
    QStyleOptionToolButton plain = *button;
    plain.features &= ~QStyleOptionToolButton::HasMenu;
    QProxyStyle::drawComplexControl(control, &plain, painter, widget);
  }

  // Fusion outlines a check box or a field in a darker shade of the window, which vanishes on a dark one.
  void drawPrimitive(PrimitiveElement element, const QStyleOption* option, QPainter* painter,
                     const QWidget* widget) const override {
    const auto* frame = qstyleoption_cast<const QStyleOptionFrame*>(option);
    if (element == PE_FrameLineEdit && frame != nullptr && isDark(frame->palette)) {
      QStyleOptionFrame edged = *frame;
      edged.palette.setColor(QPalette::Window, frame->palette.color(QPalette::Disabled, QPalette::Text));
      return QProxyStyle::drawPrimitive(element, &edged, painter, widget);
    }
    const auto* box = qstyleoption_cast<const QStyleOptionButton*>(option);
    if (element != PE_IndicatorCheckBox || box == nullptr || !isDark(box->palette)) {
      return QProxyStyle::drawPrimitive(element, option, painter, widget);
    }
    QStyleOptionButton outlined = *box;
    outlined.palette.setColor(QPalette::Window, box->palette.color(QPalette::PlaceholderText));
    QProxyStyle::drawPrimitive(element, &outlined, painter, widget);
  }
};

class ThemedIconEngine : public QIconEngine {
 public:
  explicit ThemedIconEngine(QByteArray svg) : svg_(std::move(svg)) {}

  QIconEngine* clone() const override { return new ThemedIconEngine(svg_); }

  void paint(QPainter* painter, const QRect& rect, QIcon::Mode mode, QIcon::State /*state*/) override {
    const auto group = mode == QIcon::Disabled ? QPalette::Disabled : QPalette::Active;
    const QColor color = QApplication::palette().color(group, QPalette::ButtonText);
    QSvgRenderer(QByteArray(svg_).replace("currentColor", color.name().toLatin1())).render(painter, rect);
  }

  QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State state) override {
    QPixmap image(size);
    image.fill(Qt::transparent);
    QPainter painter(&image);
    paint(&painter, image.rect(), mode, state);
    painter.end();
    return image;
  }

 private:
  QByteArray svg_;
};

struct Shades {
  QColor window;
  QColor base;
  QColor button;
  QColor text;
  QColor faintText;
  QColor disabledText;
};

QPalette paletteOf(const Shades& shades) {
  QPalette palette(shades.button, shades.window);
  palette.setColor(QPalette::Base, shades.base);
  palette.setColor(QPalette::AlternateBase, shades.window);
  palette.setColor(QPalette::ToolTipBase, shades.base);
  palette.setColor(QPalette::ToolTipText, shades.text);
  palette.setColor(QPalette::Highlight, QColor(0x1376b8));
  palette.setColor(QPalette::HighlightedText, Qt::white);
  palette.setColor(QPalette::PlaceholderText, shades.faintText);
  for (const auto role : {QPalette::WindowText, QPalette::Text, QPalette::ButtonText}) {
    palette.setColor(role, shades.text);
    palette.setColor(QPalette::Disabled, role, shades.disabledText);
  }
  palette.setColor(QPalette::Disabled, QPalette::PlaceholderText, shades.disabledText);
  palette.setColor(QPalette::Disabled, QPalette::Highlight, shades.disabledText);
  palette.setColor(QPalette::Disabled, QPalette::Base, shades.window);
  return palette;
}

void apply(ThemeChoice theme) {
  static const Shades light{0xf3f4f6, 0xffffff, 0xf6f7f8, 0x1d2126, 0x69717b, 0xa4aab2};
  static const Shades dark{0x2b2e33, 0x1c1e22, 0x3a3e45, 0xe4e6e9, 0x9aa1aa, 0x6a7079};
  // A palette with nothing set gives the platform's own back.
  QPalette platform;
  platform.setResolveMask(0);
  QApplication::setPalette(theme == ThemeChoice::System ? platform
                                                        : paletteOf(theme == ThemeChoice::Dark ? dark : light));
  QToolTip::setPalette(QApplication::palette());
}

}  // namespace

void installStyle() {
  QApplication::setStyle(new FlatStyle);
  apply(chosenTheme());
}

ThemeChoice chosenTheme() {
  return fromName<ThemeChoice>(QSettings().value(kThemeKey).toString().toStdString()).value_or(ThemeChoice::System);
}

void chooseTheme(ThemeChoice theme) {
  QSettings().setValue(kThemeKey, toQString(nameOf(theme)));
  apply(theme);
}

QColor warningColor(const QPalette& palette) { return isDark(palette) ? QColor(0xff9270) : QColor(0xb3300b); }

void paintBanner(QWidget& widget, QColor color) {
  QPainter painter(&widget);
  painter.fillRect(0, 0, 4, widget.height(), color);
  color.setAlpha(24);
  painter.fillRect(widget.rect(), color);
}

QIcon themedIcon(const QString& name) {
  QFile file(":/icons/" + name + ".svg");
  return file.open(QIODevice::ReadOnly) ? QIcon(new ThemedIconEngine(file.readAll())) : QIcon();
}

}  // namespace pdscope

#include "ui/plots/theme.h"

#include <QFontInfo>
#include <QGuiApplication>

#include <algorithm>
#include <cmath>

namespace pdscope {
namespace {

Theme themeOf(const QColor& background, const QColor& text, QFont font, int fontSize) {
  Theme theme;
  theme.background = background;
  theme.text = text;
  theme.quietText = blend(background, text, 0.7F);
  theme.neutral = blend(background, text, 0.52F);
  theme.axis = blend(background, text, 0.36F);
  theme.grid = blend(background, text, 0.09F);
  // Sizes in pixels mean the same on every paint device; points do not.
  font.setPixelSize(fontSize);
  theme.font = theme.titleFont = theme.exponentFont = font;
  theme.titleFont.setBold(true);
  theme.exponentFont.setPixelSize(std::max(1, qRound(fontSize * 0.78)));
  return theme;
}

}  // namespace

Theme Theme::forScreen(const QPalette& palette, const QFont& font, double pixelRatio) {
  const int fontSize = std::max(qRound(QFontInfo(font).pixelSize() * 0.92), 8);
  Theme theme = themeOf(palette.color(QPalette::Base), palette.color(QPalette::Text), font, fontSize);
  theme.pixelRatio = pixelRatio;
  return theme;
}

Theme Theme::forPaper(const QString& family) {
  // The family's real name, since an alias such as "Sans Serif" means nothing in a file.
  QFont font(family.isEmpty() ? QFontInfo(QGuiApplication::font()).family() : family);
  font.setHintingPreference(QFont::PreferNoHinting);
  font.setStyleStrategy(QFont::NoSubpixelAntialias);
  Theme theme = themeOf(Qt::white, QColor(20, 20, 20), font, paperFontSize);
  theme.quietText = blend(theme.background, theme.text, 0.85F);
  theme.axis = blend(theme.background, theme.text, 0.55F);
  theme.grid = blend(theme.background, theme.text, 0.12F);
  return theme;
}

double Theme::hairline() const { return onScreen() ? std::max(std::floor(pixelRatio), 1.0) / pixelRatio : 0.75; }

double Theme::snapped(double coordinate) const {
  if (!onScreen()) return coordinate;
  const double half = hairline() / 2;
  return std::round((coordinate - half) * pixelRatio) / pixelRatio + half;
}

QColor blend(const QColor& ground, const QColor& color, float share) {
  return QColor::fromRgbF(std::lerp(ground.redF(), color.redF(), share),
                          std::lerp(ground.greenF(), color.greenF(), share),
                          std::lerp(ground.blueF(), color.blueF(), share));
}

}  // namespace pdscope

#pragma once

#include <QIcon>
#include <QPalette>

#include "core/base/names.h"

namespace pdscope {

enum class ThemeChoice { System, Light, Dark };
template <>
inline constexpr auto kNames<ThemeChoice> = std::to_array<Named<ThemeChoice>>({{ThemeChoice::System, "system",
                                                                                "System"},
                                                                               {ThemeChoice::Light, "light", "Light"},
                                                                               {ThemeChoice::Dark, "dark", "Dark"}});

/// Sets the application's style, and the theme that was chosen last. Call it once, before making widgets.
void installStyle();

ThemeChoice chosenTheme();
/// Applies the theme, and remembers it for the next start.
void chooseTheme(ThemeChoice theme);

/// A colour for text that tells of a fault, readable on the palette's background.
QColor warningColor(const QPalette& palette);

/// Tints a widget, with a bar at its left edge, to set a message apart. For its paint event.
void paintBanner(QWidget& widget, QColor color);

/// The icon resources/icons/NAME.svg, drawn in the palette's text colour.
QIcon themedIcon(const QString& name);

}  // namespace pdscope

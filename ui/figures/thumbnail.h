#pragma once

#include <QImage>

#include "ui/plots/plot.h"
#include "ui/plots/theme.h"
#include "ui/session/gallery.h"

namespace pdscope {

/// What an example looks like, from a small copy of it that is really solved. It takes a fraction of a second.
Plot miniatureOf(const Example& example, Progress& progress);

/// The data of a plot, with no words or axes.
QImage thumbnailOf(Plot plot, QSize size, const Theme& theme);

}  // namespace pdscope

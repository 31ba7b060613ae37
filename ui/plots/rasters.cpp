#include "ui/plots/rasters.h"

#include <algorithm>

#include "ui/plots/text.h"

namespace pdscope {
namespace {

constexpr double barGap = 5;
constexpr double barWidth = 9;
constexpr int fewestPixels = 4;

/// The first and the count of the whole pixels that a span covers, moved to lie inside the image.
std::pair<int, int> pixelsOf(Span span, int size) {
  if (span.automatic()) return {0, size};
  const double count = std::min<double>(std::max<double>(std::round(span.high - span.low), fewestPixels), size);
  const double first = std::clamp(std::round(span.low / 2 + span.high / 2 - count / 2), 0.0, size - count);
  return {static_cast<int>(first), static_cast<int>(count)};
}

void placeBar(const ColorBar& bar, Tile& tile, const Theme& theme, double room, std::vector<Label>& labels) {
  const double em = theme.font.pixelSize();
  tile.bar = {tile.image.right() + barGap, tile.image.top(), barWidth, tile.image.height()};
  const Scale scale({bar.low, bar.high}, false);
  for (const Tick& tick : ticksOf(scale, std::min(static_cast<int>(tile.bar.height() / (2.5 * em)), 5), false)) {
    const double width = QFontMetricsF(theme.font).horizontalAdvance(tick.text) +
                         QFontMetricsF(theme.exponentFont).horizontalAdvance(tick.exponent);
    const double middle = tile.bar.bottom() - scale.fractionOf(tick.value) * tile.bar.height();
    const double top = std::max(std::min(middle - em / 2, tile.bar.bottom() - em), tile.bar.top());
    if (width <= room) labels.push_back({tick.text, {tile.bar.right() + 3, top, width, em}, tick.exponent});
  }
}

std::optional<QPoint> pixelAt(const Layout& layout, QPointF position) {
  const QPointF at = inFirstTile(layout, position);
  if (!layout.viewport.area.contains(at)) return std::nullopt;
  const QPointF fractions = layout.viewport.fractionsAt(at);
  const QRect& pixels = layout.pixels;
  return QPoint(std::min(pixels.left() + static_cast<int>(fractions.x() * pixels.width()), pixels.right()),
                std::min(pixels.top() + static_cast<int>((1 - fractions.y()) * pixels.height()), pixels.bottom()));
}

QString valuesAt(const Raster& raster, QPoint pixel) {
  QStringList values;
  for (int channel = 0; channel < raster.channels; ++channel) {
    const double value = raster.value(pixel.y(), pixel.x(), channel);
    if (std::isnan(value)) return "missing";
    values << readingText(value);
  }
  return values.join(", ");
}

QString placeOfPixel(QPoint pixel) { return QString("Row %1, column %2").arg(pixel.y() + 1).arg(pixel.x() + 1); }

}  // namespace

Layout layOutRasters(const Plot& plot, const Zoom& zoom, const Theme& theme, QSizeF size) {
  const double em = theme.font.pixelSize();
  const double line = std::ceil(1.35 * em);
  const QRectF inside =
      QRectF({}, size).marginsRemoved(theme.onScreen() ? QMarginsF(8, 6, 8, 2) : QMarginsF(2, 2, 2, 2));
  Layout layout;
  layout.empty = false;
  layout.cramped = false;
  if (!plot.title.isEmpty())
    layout.title = fittedLabel(plot.title, theme.titleFont, inside.width() - 1, line, theme, layout.cramped);
  layout.title.box.translate(inside.topLeft());
  const double header = layout.title.box.height();

  const QSize whole = plot.rasters.front().image.size();
  const auto [left, columns] = pixelsOf(zoom.x, whole.width());
  const auto [bottom, rows] = pixelsOf(zoom.y, whole.height());
  layout.pixels = {left, whole.height() - bottom - rows, columns, rows};

  const auto count = static_cast<double>(plot.rasters.size());
  const double labelRoom = 4 * em;
  const double barRoom = plot.rasters.front().bar ? barGap + barWidth + 3 + labelRoom : 0;
  const double gap = barRoom > 0 ? 2 : em;
  const double roomAcross = (inside.width() + gap) / count - gap - barRoom;
  const auto captionOf = [&](const Raster& raster, double width) {
    return fittedLabel(raster.caption, theme.font, width, line, theme, layout.cramped);
  };
  double footer = line;
  for (const Raster& raster : plot.rasters)
    footer = std::max(footer, captionOf(raster, std::min(roomAcross, 14 * em)).box.height());
  const QSizeF room(roomAcross, inside.height() - header - footer - 6);
  layout.cramped |= room.width() < 2 * em || room.height() < 2 * em;
  QSizeF shown = room.expandedTo({2, 2});
  if (plot.squarePixels) shown = QSizeF(columns, rows).scaled(shown, Qt::KeepAspectRatio);
  shown = QSizeF(std::floor(shown.width()), std::floor(shown.height())).expandedTo({1, 1});
  // A narrow image still needs room for its caption.
  const double cell = std::max(shown.width(), std::min(room.width(), 14 * em)) + barRoom;
  const double start = inside.center().x() - (count * (cell + gap) - gap) / 2 + (cell - barRoom - shown.width()) / 2;
  const double top = std::round(inside.top() + header + 4 + std::max(room.height() - shown.height(), 0.0) / 2);

  for (const Raster& raster : plot.rasters) {
    Tile tile{
        {QPointF(std::round(start + static_cast<double>(layout.tiles.size()) * (cell + gap)), top), shown}, {}, {}};
    tile.caption = captionOf(raster, cell - barRoom);
    tile.caption.box = {tile.image.center().x() - (cell - barRoom) / 2, tile.image.bottom() + 2, cell - barRoom,
                        tile.caption.box.height()};
    if (raster.bar) placeBar(*raster.bar, tile, theme, labelRoom, layout.tickLabels);
    layout.tiles.push_back(std::move(tile));
  }
  layout.viewport = {layout.tiles.front().image, Scale({1.0 * left, 1.0 * left + columns}, false),
                     Scale({1.0 * bottom, 1.0 * bottom + rows}, false)};
  return layout;
}

std::vector<QImage> visibleParts(const Plot& plot, const Layout& layout, const Theme& theme) {
  constexpr double paperPixelsPerUnit = 6;  // about 650 dpi beside 8-point text
  const QSize most =
      (layout.viewport.area.size() * (theme.onScreen() ? theme.pixelRatio : paperPixelsPerUnit)).toSize();
  std::vector<QImage> parts;
  for (const Raster& raster : plot.rasters) {
    // Cut out here, as an SVG takes the whole image whatever part is asked for.
    const QImage part = layout.pixels == raster.image.rect() ? raster.image : raster.image.copy(layout.pixels);
    // A heat map shows some entries as they are: the means of neighbours would not be on its colour bar's scale.
    const auto mode = raster.bar ? Qt::FastTransformation : Qt::SmoothTransformation;
    parts.push_back(part.scaled(part.size().boundedTo(most), Qt::IgnoreAspectRatio, mode));
  }
  return parts;
}

void paintRasters(QPainter& painter, const Plot& plot, const std::vector<QImage>& parts, const Layout& layout,
                  const Theme& theme) {
  painter.setFont(theme.font);
  painter.setRenderHint(QPainter::LosslessImageRendering);
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const Tile& tile = layout.tiles[i];
    // Pixels stay crisp once they are large enough to be looked at one by one.
    painter.setRenderHint(QPainter::SmoothPixmapTransform,
                          tile.image.width() < 3 * parts[i].width() && tile.image.height() < 3 * parts[i].height());
    painter.drawImage(tile.image, parts[i]);
    painter.setBrush(Qt::NoBrush);
    painter.setPen(QPen(theme.axis, theme.hairline()));
    if (const auto& bar = plot.rasters[i].bar) {
      QImage strip(1, static_cast<int>(bar->colors.size()), QImage::Format_RGB32);
      for (int level = 0; level < strip.height(); ++level)
        strip.setPixel(0, strip.height() - 1 - level, bar->colors[level]);
      painter.drawImage(tile.bar, strip);
      const double out = theme.hairline() / 2;
      for (const QRectF& box : {tile.image, tile.bar}) painter.drawRect(box.adjusted(-out, -out, out, out));
    }
    painter.setPen(theme.text);
    drawLines(painter, tile.caption.box, tile.caption.text, true);
  }
}

QPointF inFirstTile(const Layout& layout, QPointF position) {
  if (layout.tiles.empty()) return position;
  const auto distance = [&](const Tile& tile) { return std::abs(tile.image.center().x() - position.x()); };
  return position - std::ranges::min_element(layout.tiles, {}, distance)->image.topLeft() +
         layout.viewport.area.topLeft();
}

QString readingOfRasters(const Plot& plot, const Layout& layout, QPointF position) {
  const std::optional<QPoint> pixel = pixelAt(layout, position);
  if (!pixel) return {};
  QStringList lines{placeOfPixel(*pixel)};
  for (const Raster& raster : plot.rasters) lines << singleLine(raster.caption) + ": " + valuesAt(raster, *pixel);
  return lines.join(u'\n');
}

void paintRasterReading(QPainter& painter, const Plot& plot, const Layout& layout, const Theme& theme,
                        QPointF position) {
  const std::optional<QPoint> pixel = pixelAt(layout, position);
  if (!pixel) return;
  const QFontMetricsF metrics(theme.font);
  const QPointF offset = inFirstTile(layout, position) - layout.viewport.area.topLeft();
  painter.setFont(theme.font);
  painter.setBrush(Qt::NoBrush);
  for (std::size_t i = 0; i < layout.tiles.size(); ++i) {
    const Tile& tile = layout.tiles[i];
    for (const auto& [color, width] : {std::pair{Qt::black, 3.0}, {Qt::white, 1.5}}) {
      painter.setPen(QPen(color, width));
      painter.drawEllipse(tile.image.topLeft() + offset, 5, 5);
    }
    const QString text = elided(valuesAt(plot.rasters[i], *pixel), metrics, tile.caption.box.width());
    painter.fillRect(tile.caption.box, theme.background);
    painter.setPen(theme.text);
    drawLabel(painter, tile.caption.box.center() - QPointF(metrics.horizontalAdvance(text) / 2, 0), text);
  }
  painter.setPen(theme.quietText);
  drawLabel(painter, {layout.title.box.right() + 12, layout.title.box.center().y()}, placeOfPixel(*pixel));
}

}  // namespace pdscope

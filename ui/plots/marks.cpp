#include "ui/plots/marks.h"

#include <algorithm>

#include "ui/plots/text.h"

namespace pdscope {
namespace {

struct PlacedMark {
  double x;
  const Mark* mark;
};

// From left to right.
std::vector<PlacedMark> marksInView(const std::vector<Mark>& marks, const Viewport& viewport) {
  std::vector<PlacedMark> placed;
  for (const Mark& mark : marks) {
    if (viewport.x.accepts(mark.x) && viewport.contains({viewport.left(mark.x), viewport.area.top()}))
      placed.push_back({viewport.left(mark.x), &mark});
  }
  std::ranges::stable_sort(placed, {}, &PlacedMark::x);
  return placed;
}

}  // namespace

void paintMarks(QPainter& painter, const std::vector<Mark>& marks, const Viewport& viewport, const Theme& theme) {
  constexpr double kNotch = 6;
  const QRectF& area = viewport.area;
  std::vector<PlacedMark> lines;
  for (const auto& [place, mark] : marksInView(marks, viewport)) {
    const double x = theme.snapped(place);
    const bool isRepeat = std::ranges::any_of(lines, [own = mark](const PlacedMark& line) {
      return line.mark->label == own->label && line.mark->color == own->color;
    });
    const QColor color = blend(theme.background, theme.orNeutral(mark->color), isRepeat ? 1 : 0.6F);
    painter.setPen(QPen(color, theme.hairline(), Qt::SolidLine, Qt::FlatCap));
    painter.drawLine(QPointF(x, isRepeat ? area.bottom() - kNotch : area.top()), QPointF(x, area.bottom()));
    if (!isRepeat) lines.push_back({x, mark});
  }

  const QFontMetricsF metrics(theme.font);
  const double height = 1.3 * theme.font.pixelSize();
  if (area.height() <= 5 * height) return;  // a label would hide the data
  painter.setFont(theme.font);
  double takenUpTo = area.left();
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const auto [x, mark] = lines[i];
    const bool last = i + 1 == lines.size();
    // A label stands after its line. Only the last may stand before it, or it would seem to be its neighbour's.
    const QString text = singleLine(mark->label);
    const double width = metrics.horizontalAdvance(text) + 6;
    const bool after = x + 1 + width < (last ? area.right() : lines[i + 1].x);
    if (!text.isEmpty() && (after || (last && x - 1 - width > takenUpTo))) {
      const QRectF box(after ? x + 1 : x - 1 - width, area.top() + 1, width, height);
      QColor veil = theme.background;
      veil.setAlphaF(0.8F);
      painter.fillRect(box, veil);
      painter.setPen(blend(theme.text, theme.orNeutral(mark->color), 0.75F));
      drawLabel(painter, {box.left() + 3, box.center().y()}, text);
      takenUpTo = box.right();
    }
    takenUpTo = std::max(takenUpTo, x);
  }
}

QString explanationOfMarks(const std::vector<Mark>& marks, const Viewport& viewport, QPointF position) {
  constexpr double kReach = 5;
  constexpr qsizetype kMostLines = 4;
  QStringList lines;
  const bool overLabels = position.y() < viewport.area.top() + 18;
  for (const auto& [x, mark] : marksInView(marks, viewport)) {
    if (std::abs(x - position.x()) <= (overLabels ? 10 * kReach : kReach)) lines << mark->explanation;
  }
  if (!viewport.area.adjusted(-kReach, 0, kReach, 0).contains(position)) return {};
  if (lines.size() > kMostLines)
    lines = lines.first(kMostLines) << QString("… and %1 more").arg(lines.size() - kMostLines);
  return lines.join(u'\n');
}

}  // namespace pdscope

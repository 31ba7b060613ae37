#include "ui/plots/layout.h"

#include <algorithm>

#include "ui/plots/cell_map.h"
#include "ui/plots/text.h"

namespace pdscope {
namespace {

constexpr int kFewestTicks = 3;
constexpr double tickGap = 7;  // from an axis to its labels

/// Fills a Layout from the outside in.
class Arranger {
 public:
  Arranger(const Plot& plot, const Theme& theme, QSizeF size)
      : plot_(plot),
        theme_(theme),
        metrics_(theme.font),
        exponentMetrics_(theme.exponentFont),
        em_(theme.font.pixelSize()),
        line_(std::ceil(1.35 * em_)),
        inside_(QRectF({}, size).marginsRemoved(theme.onScreen() ? QMarginsF(8, 6, 8, 4) : QMarginsF(2, 2, 2, 2))) {}

  Layout arrange(const Fit& fit, QSizeF size, const QMarginsF& least) {
    layout_.empty = fit.empty;
    layout_.cramped = false;
    Viewport& viewport = layout_.viewport;
    viewport.x = fit.x;
    viewport.y = fit.y;
    // In a very small view the data matters more than the axes' names.
    const bool xNamed = !plot_.x.label.isEmpty() && (inside_.height() > 9 * em_ || !theme_.onScreen());
    const bool hasRoomForY =
        inside_.width() > 16 * em_ && inside_.height() > 6 * em_ + metrics_.horizontalAdvance(plot_.y.label) / 2;
    const bool yNamed = !plot_.y.label.isEmpty() && (hasRoomForY || !theme_.onScreen());

    const double top = std::max(placeHeader() + 0.6 * em_, least.top());
    // The width is not known yet, so the name of x gets room as if the labels of y were wide.
    if (xNamed) layout_.xLabel = fitted(plot_.x.label, theme_.font, inside_.width() - 4 * em_);
    const double below =
        std::max(size.height() - inside_.bottom() + 5 + line_ + layout_.xLabel.box.height(), least.bottom());
    const double height = size.height() - below - top;
    // The name of y may reach down beside the labels of x.
    if (yNamed)
      layout_.yLabel =
          fittedLabel(plot_.y.label, theme_.font, inside_.bottom() - top - 1, line_, theme_, layout_.cramped, 2);

    std::vector<Tick> yTicks;
    if (!fit.empty) yTicks = ticksOf(fit.y, static_cast<int>(height / (2.3 * em_)), plot_.y.wholeNumbers);
    // A floor keeps the area still while the labels change.
    double widest = !theme_.onScreen() ? 0 : plot_.y.logarithmic ? widthOf({0, "10", "−16"}) : 2.6 * em_;
    for (const Tick& tick : yTicks) widest = std::max(widest, widthOf(tick));
    const double named = yNamed ? layout_.yLabel.box.height() + 3 : 0;
    const double left = std::max(inside_.left() + named + std::ceil(widest) + tickGap, least.left());
    const double width = inside_.right() - (plot_.map ? roomForBar(*plot_.map, theme_) : 0.7 * em_) - left;
    layout_.cramped |= width < 4 * em_ || height < 2.5 * em_;
    viewport.area =
        QRectF(QPointF(theme_.snapped(left), theme_.snapped(top)),
               QPointF(theme_.snapped(left + std::max(width, 2.0)), theme_.snapped(top + std::max(height, 2.0))));
    if (fit.empty) {
      layout_.xLabel = layout_.yLabel = {};
      return layout_;
    }
    placeYTicks(yTicks);
    placeXTicks();
    placeAxisNames();
    return layout_;
  }

 private:
  Label fitted(const QString& text, const QFont& font, double width) {
    return fittedLabel(text, font, width, line_, theme_, layout_.cramped);
  }

  double widthOf(const Tick& tick) const {
    return metrics_.horizontalAdvance(tick.text) + exponentMetrics_.horizontalAdvance(tick.exponent);
  }

  /// Returns the header's bottom. The legend shares the title's row where it fits whole, or where height is scarce.
  double placeHeader() {
    if (!plot_.title.isEmpty()) layout_.title = fitted(plot_.title, theme_.titleFont, inside_.width() - 1);
    layout_.title.box.translate(inside_.topLeft());
    const double titleWidth = layout_.title.box.width();
    const int titleRows = qRound(layout_.title.box.height() / line_);
    // On screen, a plot of ordinary height has two rows, which a race with all rivals needs. A narrow one has more.
    const double heightInEms = inside_.height() / em_;
    const int spareRows =
        std::clamp(static_cast<int>(!theme_.onScreen() ? heightInEms / 4.5
                                    : heightInEms < 11
                                        ? 0
                                        : std::max(heightInEms / 8, inside_.width() < 36 * em_ ? heightInEms / 5 : 0)),
                   0, 8);

    Legend& legend = layout_.legend;
    const double beside = inside_.width() - titleWidth - 2.2 * em_;
    legend = layOutLegend(plot_, theme_, {beside, line_}, 1);
    QPointF origin = inside_.topLeft();
    int rows = std::max(titleRows, legend.rows);
    if (legend.abridged && spareRows > 0) {
      legend = layOutLegend(plot_, theme_, {inside_.width(), line_}, spareRows);
      origin.ry() += titleRows * (line_ + 1);
      rows = titleRows + legend.rows;
    } else if (!legend.entries.empty()) {
      origin.setX(inside_.right() - 0.7 * em_ - legend.entries.back().box.right());
    }
    layout_.cramped |= legend.abridged && !theme_.onScreen();
    for (LegendEntry& entry : legend.entries) entry.box.translate(origin);
    return inside_.top() + rows * line_ + 1;
  }

  void placeYTicks(const std::vector<Tick>& ticks) {
    const Viewport& viewport = layout_.viewport;
    double previousTop = std::numeric_limits<double>::infinity();
    for (const Tick& tick : ticks) {
      const double y = theme_.snapped(viewport.top(tick.value));
      layout_.yGrid.push_back(y);
      const double width = widthOf(tick);
      const QRectF box(viewport.area.left() - tickGap - width, y - em_ / 2, width, em_);
      if (box.bottom() > previousTop) continue;
      layout_.tickLabels.push_back({tick.text, box, tick.exponent});
      previousTop = box.top();
    }
    layout_.cramped |= std::ssize(layout_.tickLabels) < std::min<qsizetype>(kFewestTicks, std::ssize(ticks));
  }

  /// Only if every name in view has room.
  bool placeNames() {
    const Viewport& viewport = layout_.viewport;
    const double count = static_cast<double>(plot_.x.names.size());
    const double first = std::max(std::ceil(viewport.x.span().low), 1.0);
    const double last = std::min(std::floor(viewport.x.span().high), count);
    const double room = viewport.left(2) - viewport.left(1) - 0.5 * em_;
    if (plot_.x.logarithmic || first > last || room < 3 * em_) return false;
    for (int place = static_cast<int>(first); place <= last && !theme_.onScreen(); ++place) {
      if (metrics_.horizontalAdvance(singleLine(plot_.x.names[place - 1])) > room) return false;
    }
    for (int place = static_cast<int>(first); place <= last; ++place) {
      const double x = theme_.snapped(viewport.left(place));
      const double half = theme_.onScreen() ? std::min({room / 2, x - inside_.left(), inside_.right() - x}) : room / 2;
      const QString text = elided(plot_.x.names[place - 1], metrics_, 2 * half);
      const double width = metrics_.horizontalAdvance(text);
      layout_.xGrid.push_back(x);
      layout_.tickLabels.push_back({text, {x - width / 2, viewport.area.bottom() + tickGap, width, em_}});
    }
    return true;
  }

  void placeXTicks() {
    const Viewport& viewport = layout_.viewport;
    if (placeNames()) return;
    std::vector<Label> labels;
    for (int wanted = std::max(static_cast<int>(viewport.area.width() / (5.5 * em_)), kFewestTicks);
         wanted >= kFewestTicks; --wanted) {
      layout_.xGrid.clear();
      labels.clear();
      for (const Tick& tick : ticksOf(viewport.x, wanted, plot_.x.wholeNumbers)) {
        const double x = theme_.snapped(viewport.left(tick.value));
        layout_.xGrid.push_back(x);
        const double width = widthOf(tick);
        const double left = std::max(std::min(x - width / 2, inside_.right() - width), inside_.left());
        const QRectF box(left, viewport.area.bottom() + tickGap, width, em_);
        if (width <= inside_.width() &&
            (labels.empty() || box.left() > labels.back().box.right() + (wanted > kFewestTicks ? 0.9 : 0.4) * em_)) {
          labels.push_back({tick.text, box, tick.exponent});
        }
      }
      if (labels.size() == layout_.xGrid.size()) break;
    }
    layout_.cramped |= labels.size() < std::min<std::size_t>(kFewestTicks, layout_.xGrid.size());
    layout_.tickLabels.insert(layout_.tickLabels.end(), labels.begin(), labels.end());
  }

  void placeAxisNames() {
    const QRectF& area = layout_.viewport.area;
    QRectF& x = layout_.xLabel.box;
    if (!x.isEmpty())
      x.moveTo(std::min(area.center().x() - x.width() / 2, inside_.right() - x.width()), area.bottom() + 5 + line_);
    QRectF& y = layout_.yLabel.box;
    if (!y.isEmpty())
      y = {inside_.left(), std::max(area.center().y() - y.width() / 2, area.top()), y.height(), y.width()};
  }

  const Plot& plot_;
  const Theme& theme_;
  QFontMetricsF metrics_;
  QFontMetricsF exponentMetrics_;
  double em_;
  double line_;
  QRectF inside_;
  Layout layout_;
};

}  // namespace

Label fittedLabel(const QString& text, const QFont& font, double width, double line, const Theme& theme, bool& cramped,
                  int linesOnScreen) {
  const int mostLines = theme.onScreen() ? linesOnScreen : 3;
  const QFontMetricsF metrics(font);
  std::optional<QStringList> lines = mostLines == 1 ? std::nullopt : wrapped(text, metrics, width);
  if (!lines || lines->size() > mostLines) {
    cramped |= !theme.onScreen();
    lines = QStringList(elided(text, metrics, width));
  }
  double widest = 0;
  for (const QString& each : *lines) widest = std::max(widest, metrics.horizontalAdvance(each));
  return {lines->join(u'\n'),
          {0, 0, std::min(widest, std::max(width, 0.0)), line * static_cast<double>(lines->size())}};
}

Layout layOut(const Plot& plot, const Fit& fit, const Theme& theme, QSizeF size, const QMarginsF& leastMargins) {
  return Arranger(plot, theme, size).arrange(fit, size, leastMargins);
}

}  // namespace pdscope

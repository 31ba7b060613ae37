#include "ui/plots/plot_view.h"

#include <QApplication>
#include <QKeyEvent>
#include <QMouseEvent>

#include <algorithm>

#include "ui/plots/crosshair.h"
#include "ui/plots/marks.h"
#include "ui/plots/rasters.h"

namespace pdscope {
namespace {

constexpr double zoomStep = 0.8;  // of the span is left after a notch of the wheel
constexpr double thinnestBox = 8;

Span scaledAbout(const Scale& scale, double fraction, double factor) {
  fraction = std::clamp(fraction, 0.0, 1.0);
  return scale.between(fraction * (1 - factor), fraction + (1 - fraction) * factor);
}

/// Moves the view by fractions of itself. An axis that does not move stays as it is, automatic or not.
Zoom shifted(Zoom zoom, const Viewport& viewport, QPointF by) {
  if (by.x() != 0 || !zoom.x.automatic()) zoom.x = viewport.x.between(by.x(), 1 + by.x());
  if (by.y() != 0 || !zoom.y.automatic()) zoom.y = viewport.y.between(by.y(), 1 + by.y());
  return zoom;
}

/// Without a radius, as a band over the plot's whole height.
void paintStroke(QPainter& painter, const QPolygonF& stroke, const Viewport& viewport, double radius, QColor color) {
  color.setAlphaF(radius > 0 ? 0.8F : 0.25F);
  if (radius == 0)
    return painter.fillRect(
        QRectF(QPointF(stroke.front().x(), viewport.area.top()), QPointF(stroke.back().x(), viewport.area.bottom()))
                .normalized() &
            viewport.area,
        color);
  painter.setPen(QPen(color, viewport.left(2 * radius) - viewport.left(0), Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
  painter.drawPolyline(stroke + QPolygonF({stroke.back() + QPointF(0.01, 0)}));
}

QPointF directionOf(int key) {
  return {key == Qt::Key_Right  ? 1.0
          : key == Qt::Key_Left ? -1.0
                                : 0.0,
          key == Qt::Key_Up     ? 1.0
          : key == Qt::Key_Down ? -1.0
                                : 0.0};
}

}  // namespace

struct PlotView::Drag {
  Qt::MouseButton button;
  bool pans;
  QPointF from;
  QPointF to;
  Viewport start;
  bool moved = false;
  QPolygonF stroke = {};                  ///< of the brush; empty without one
  std::optional<PointIndex> handle = {};  ///< that the drag moves, in place of zooming

  /// A flat or narrow box zooms one axis only.
  bool spansX() const { return std::abs(to.x() - from.x()) >= thinnestBox; }
  bool spansY() const { return std::abs(to.y() - from.y()) >= thinnestBox; }
  QRectF box(const QRectF& area) const {
    const QRectF dragged = QRectF(from, to).normalized();
    return area &
           QRectF(QPointF(spansX() ? dragged.left() : area.left(), spansY() ? dragged.top() : area.top()),
                  QPointF(spansX() ? dragged.right() : area.right(), spansY() ? dragged.bottom() : area.bottom()));
  }
};

struct PlotView::State {
  PlotChart chart;
  Crosshair crosshair{chart};
  std::optional<Drag> drag;
  double magnification = 1;
  double brush = 0;
  bool themeStale = true;
  bool keyboardInUse = false;

  /// A hidden widget gets no resize events, and none says that the screen's density changed: so ask each time.
  const Layout& layoutFor(const QWidget& widget) {
    const double ratio = widget.devicePixelRatioF() * magnification;
    if (std::exchange(themeStale, false) || chart.theme().pixelRatio != ratio) {
      chart.setTheme(Theme::forScreen(widget.palette(), widget.font(), ratio));
    }
    if (const QSizeF size = QSizeF(widget.size()) / magnification; chart.size() != size) chart.setSize(size);
    return chart.layout();
  }
};

PlotView::PlotView(QWidget* parent) : QWidget(parent), state_(std::make_unique<State>()) {
  setAttribute(Qt::WA_OpaquePaintEvent);
  setMouseTracking(true);
  setFocusPolicy(Qt::StrongFocus);
  setContextMenuPolicy(Qt::PreventContextMenu);  // the right button pans
  setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
  setAccessibleDescription(
      tr("Left and Right read values. Plus and minus zoom, Shift with an arrow pans, 0 shows all."));
}

PlotView::~PlotView() = default;

void PlotView::setPlot(Plot plot) {
  if (plot.title != this->plot().title) setAccessibleName(plot.title);
  state_->chart.setPlot(std::move(plot));
  update();
}

const Plot& PlotView::plot() const { return state_->chart.plot(); }

Zoom PlotView::zoom() const { return state_->chart.zoom(); }

void PlotView::setZoom(Zoom zoom) {
  state_->chart.setZoom(zoom);
  update();
}

void PlotView::zoomByUser(const Zoom& zoom) {
  setZoom(zoom);
  emit zoomChanged(zoom);
}

void PlotView::setMagnification(double factor) {
  state_->magnification = factor;
  update();
}

void PlotView::setBrush(double radius) { state_->brush = radius; }

Zoom PlotView::limits() const {
  const Layout& layout = state_->layoutFor(*this);
  return layout.empty ? Zoom() : Zoom{layout.viewport.x.span(), layout.viewport.y.span()};
}

QString PlotView::explanationAt(QPointF position) const {
  const Layout& layout = state_->layoutFor(*this);
  position /= state_->magnification;
  for (const LegendEntry& entry : layout.legend.entries) {
    if (entry.series >= 0 && entry.box.contains(position)) return plot().series[entry.series].explanation;
  }
  return layout.empty ? QString() : explanationOfMarks(plot().marks, layout.viewport, position);
}

QPointF PlotView::chartPosition(const QSinglePointEvent* event) const {
  return event->position() / state_->magnification;
}

QPointF PlotView::positionOf(double x, double y) const {
  return state_->layoutFor(*this).viewport.positionOf(x, y) * state_->magnification;
}

QString PlotView::readout() const {
  state_->layoutFor(*this);
  return state_->crosshair.text();
}

QSize PlotView::sizeHint() const { return {480, 280}; }

QSize PlotView::minimumSizeHint() const { return {10 * fontMetrics().height(), 6 * fontMetrics().height()}; }

void PlotView::paintEvent(QPaintEvent* /*event*/) {
  state_->layoutFor(*this);
  const Theme& theme = state_->chart.theme();
  QPainter painter(this);
  painter.setLayoutDirection(Qt::LeftToRight);
  painter.fillRect(rect(), theme.background);
  painter.scale(state_->magnification, state_->magnification);
  state_->chart.paint(painter);

  painter.setRenderHint(QPainter::Antialiasing);
  const QColor accent = palette().color(QPalette::Active, QPalette::Highlight);
  if (const auto& drag = state_->drag; drag && !drag->stroke.isEmpty()) {
    paintStroke(painter, drag->stroke, drag->start, plot().rasters.empty() ? 0 : state_->brush, accent);
  } else if (!drag || !drag->moved) {
    state_->crosshair.paint(painter);
  } else if (!drag->pans && !drag->handle && (drag->spansX() || drag->spansY())) {
    const QRectF box = drag->box(drag->start.area);
    painter.setPen(QPen(accent, theme.hairline()));
    painter.setBrush(QColor(accent.red(), accent.green(), accent.blue(), 40));
    painter.drawRect(QRectF(QPointF(theme.snapped(box.left()), theme.snapped(box.top())),
                            QPointF(theme.snapped(box.right()), theme.snapped(box.bottom()))));
  }
  if (hasFocus() && state_->keyboardInUse) {
    painter.setPen(QPen(accent, 2));
    painter.setBrush(Qt::NoBrush);
    painter.drawRoundedRect(QRectF({}, state_->chart.size()).adjusted(1, 1, -1, -1), 3, 3);
  }
}

void PlotView::mousePressEvent(QMouseEvent* event) {
  const Layout& layout = state_->layoutFor(*this);
  if (layout.empty && event->button() == Qt::RightButton) emit menuRequested(event->globalPosition().toPoint());
  if (layout.empty) return;
  const bool pans = event->button() != Qt::LeftButton || event->modifiers().testFlag(Qt::ShiftModifier);
  Viewport start = layout.viewport;
  start.area.translate(chartPosition(event) - inFirstTile(layout, chartPosition(event)));
  state_->drag = Drag{event->button(), pans, chartPosition(event), chartPosition(event), start};
  state_->crosshair.pointAt(chartPosition(event));
  if (const auto dot = state_->crosshair.dot(); dot && !pans && plot().series[dot->series].draggable)
    state_->drag->handle = dot;
  if (state_->brush > 0 && !pans) state_->drag->stroke << chartPosition(event);
  state_->keyboardInUse = false;
  update();
}

void PlotView::mouseMoveEvent(QMouseEvent* event) {
  state_->layoutFor(*this);
  state_->crosshair.pointAt(chartPosition(event));
  update();
  std::optional<Drag>& drag = state_->drag;
  if (drag && !event->buttons().testFlag(drag->button)) drag.reset();  // its release went elsewhere
  if (!drag) {
    const auto dot = state_->crosshair.dot();
    setCursor(state_->brush > 0                             ? Qt::CrossCursor
              : dot && plot().series[dot->series].draggable ? Qt::SizeAllCursor
              : dot || state_->crosshair.cell()             ? Qt::PointingHandCursor
                                                            : Qt::ArrowCursor);
    return;
  }
  drag->moved |= drag->handle.has_value();
  if (drag->handle) return emit handleDragged(drag->handle->series, drag->start.pointAt(chartPosition(event)));
  if (!drag->stroke.isEmpty() && QLineF(drag->stroke.back(), chartPosition(event)).length() > 3)
    drag->stroke << chartPosition(event);
  drag->to = chartPosition(event);
  drag->moved = drag->moved || (drag->to - drag->from).manhattanLength() >= (drag->pans ? 3 : thinnestBox);
  if (drag->moved && drag->pans) {
    const QPointF by = drag->start.fractionsAt(drag->from) - drag->start.fractionsAt(drag->to);
    const Zoom panned = shifted(zoom(), drag->start, by);
    setCursor(Qt::ClosedHandCursor);
    zoomByUser(panned);
  }
}

void PlotView::mouseReleaseEvent(QMouseEvent* event) {
  std::optional<Drag>& current = state_->drag;
  if (!current || current->button != event->button()) return;
  Drag drag = *current;
  current.reset();
  drag.to = chartPosition(event);
  unsetCursor();
  update();
  if (drag.button == Qt::RightButton && !drag.moved) emit menuRequested(event->globalPosition().toPoint());
  if (!drag.stroke.isEmpty()) {
    drag.stroke << drag.to;
    for (QPointF& point : drag.stroke) point = drag.start.pointAt(point);
    return emit stroked(drag.stroke);
  }
  if (drag.pans || drag.handle) return;

  Viewport viewport = state_->layoutFor(*this).viewport;
  viewport.area = drag.start.area;
  state_->crosshair.pointAt(drag.to);
  if (!drag.spansX() && !drag.spansY()) {
    if (drag.moved) return;
    if (const auto cell = state_->crosshair.cell()) return emit cellClicked(*cell);
    if (const auto dot = state_->crosshair.dot()) emit pointClicked(dot->series, dot->index);
    return;
  }
  const QRectF box = drag.box(viewport.area);
  if (box.isEmpty()) return;
  const QPointF low = viewport.fractionsAt(box.bottomLeft());
  const QPointF high = viewport.fractionsAt(box.topRight());
  zoomByUser({drag.spansX() ? viewport.x.between(low.x(), high.x()) : zoom().x,
              drag.spansY() ? viewport.y.between(low.y(), high.y()) : zoom().y});
}

void PlotView::mouseDoubleClickEvent(QMouseEvent* event) {
  if (event->button() != Qt::LeftButton) {
    mousePressEvent(event);
    return;
  }
  state_->drag.reset();
  zoomByUser({});
}

void PlotView::wheelEvent(QWheelEvent* event) {
  const Layout& layout = state_->layoutFor(*this);
  if (layout.empty || event->angleDelta().y() == 0 || state_->drag) {
    event->ignore();
    return;
  }
  const double factor = std::pow(zoomStep, event->angleDelta().y() / 120.0);
  const QPointF at = layout.viewport.fractionsAt(inFirstTile(layout, chartPosition(event)));
  Zoom next = zoom();
  const bool both = !layout.tiles.empty();
  if (both || at.x() >= 0 || at.y() < 0) next.x = scaledAbout(layout.viewport.x, at.x(), factor);
  if (both || at.y() >= 0) next.y = scaledAbout(layout.viewport.y, at.y(), factor);
  zoomByUser(next);
}

void PlotView::keyPressEvent(QKeyEvent* event) {
  const Layout& layout = state_->layoutFor(*this);
  const Viewport viewport = layout.viewport;
  Crosshair& crosshair = state_->crosshair;
  const int key = event->key();
  const QPointF direction = directionOf(key);
  const bool closer = key == Qt::Key_Plus || key == Qt::Key_Equal;
  const std::optional<double> x = crosshair.x();
  const std::optional<PointIndex> dot = crosshair.dot();

  if (key == Qt::Key_0 || key == Qt::Key_Home) {
    zoomByUser({});
  } else if (key == Qt::Key_Menu || (key == Qt::Key_F10 && event->modifiers() == Qt::ShiftModifier)) {
    emit menuRequested(mapToGlobal(rect().center()));
  } else if (key == Qt::Key_Escape && (x || state_->drag)) {
    state_->drag.reset();
    crosshair.hide();
  } else if ((closer || key == Qt::Key_Minus) && !layout.empty) {
    // An automatic y goes on fitting what is in view, so that the curve cannot be lost.
    const double factor = closer ? zoomStep : 1 / zoomStep;
    zoomByUser({scaledAbout(viewport.x, x ? viewport.x.fractionOf(*x) : 0.5, factor),
                zoom().y.automatic() && layout.tiles.empty() ? Span{} : scaledAbout(viewport.y, 0.5, factor)});
  } else if (!direction.isNull() && !layout.empty) {
    if (event->modifiers().testFlag(Qt::ShiftModifier) || !layout.tiles.empty()) {
      zoomByUser(shifted(zoom(), viewport, 0.1 * direction));
    } else if (direction.x() != 0) {
      crosshair.step(static_cast<int>(direction.x()), event->modifiers().testFlag(Qt::ControlModifier) ? 0.1 : 0);
    } else {
      crosshair.cycle(static_cast<int>(-direction.y()));
    }
  } else if ((key == Qt::Key_Return || key == Qt::Key_Enter) && dot) {
    emit pointClicked(dot->series, dot->index);
  } else {
    QWidget::keyPressEvent(event);
    return;
  }
  state_->keyboardInUse = true;
  update();
}

bool PlotView::event(QEvent* event) {
  if (!state_) return QWidget::event(event);
  switch (event->type()) {
    case QEvent::PaletteChange:
    case QEvent::FontChange:
    case QEvent::EnabledChange:
      state_->themeStale = true;
      update();
      break;
    case QEvent::FocusIn:
      if (const Qt::FocusReason reason = static_cast<QFocusEvent*>(event)->reason();
          reason == Qt::TabFocusReason || reason == Qt::BacktabFocusReason || reason == Qt::ShortcutFocusReason) {
        state_->keyboardInUse = true;
      }
      break;
    case QEvent::Leave:
    case QEvent::FocusOut:
      // Each takes away only the crosshair that it brought.
      if (state_->crosshair.followsPointer() == (event->type() == QEvent::Leave)) state_->crosshair.hide();
      update();
      break;
    default:
      break;
  }
  return QWidget::event(event);
}

}  // namespace pdscope

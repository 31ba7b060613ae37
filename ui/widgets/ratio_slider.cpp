#include "ui/widgets/ratio_slider.h"

#include <QKeyEvent>
#include <QPainter>
#include <QStyleOptionSlider>

#include <cmath>

namespace pdscope {
namespace {

constexpr int kStepsPerDecade = 20;
constexpr int kTickLength = 4;

}  // namespace

RatioSlider::RatioSlider() : QSlider(Qt::Horizontal) {
  setScale("σ", 1e-5, 1e5);
  setSingleStep(2);
  setPageStep(kStepsPerDecade);
}

void RatioSlider::setScale(const QString& symbol, double leastRatio, double mostRatio) {
  const QSignalBlocker quiet(this);
  symbol_ = symbol;
  setRange(qRound(std::log10(leastRatio) * kStepsPerDecade), qRound(std::log10(mostRatio) * kStepsPerDecade));
  update();
}

double RatioSlider::ratioAt(int position) { return std::pow(10.0, static_cast<double>(position) / kStepsPerDecade); }

int RatioSlider::positionOf(double ratio) {
  return qRound(std::clamp(std::log10(ratio), -100.0, 100.0) * kStepsPerDecade);
}

void RatioSlider::showRatio(double ratio) {
  const QSignalBlocker quiet(this);
  setValue(positionOf(ratio));
}

bool RatioSlider::event(QEvent* event) {
  const QEvent::Type type = event->type();
  const bool freshKey = type == QEvent::KeyPress && !static_cast<QKeyEvent*>(event)->isAutoRepeat();
  if (freshKey || type == QEvent::MouseButtonPress || type == QEvent::Enter) ++gesture_;
  return QSlider::event(event);
}

QFont RatioSlider::captionFont() const {
  QFont small = font();
  small.setPointSizeF(QFontInfo(small).pointSizeF() * 0.88);
  return small;
}

// The groove stays in the middle, so the room for the scale below it is matched above, where the ends are named.
QSize RatioSlider::sizeHint() const {
  return QSlider::sizeHint() + QSize(0, 2 * QFontMetrics(captionFont()).height() + 2);
}

void RatioSlider::paintEvent(QPaintEvent* event) {
  QStyleOptionSlider option;
  initStyleOption(&option);
  const QRect handle = style()->subControlRect(QStyle::CC_Slider, &option, QStyle::SC_SliderHandle, this);
  {
    QPainter painter(this);
    painter.setFont(captionFont());
    painter.setPen(palette().color(QPalette::PlaceholderText));
    const int travel = width() - handle.width();
    const int top = handle.bottom() + 1;
    const auto placeOf = [&](int step) {
      return handle.width() / 2 + travel * (step - minimum()) / (maximum() - minimum());
    };
    for (int step = minimum(); step <= maximum(); ++step) {
      if (step != 0 && step % kStepsPerDecade == 0)
        painter.drawLine(placeOf(step), top - 1, placeOf(step), top + kTickLength - 2);
    }
    painter.drawText(rect(), Qt::AlignLeft | Qt::AlignTop, "smaller " + symbol_);
    painter.drawText(rect(), Qt::AlignRight | Qt::AlignTop, "larger " + symbol_);
    painter.drawText(rect().translated(placeOf(0) - width() / 2, 0), Qt::AlignHCenter | Qt::AlignTop, "suggested");
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::NoPen);
    painter.setBrush(palette().color(QPalette::Highlight));
    const QPointF tip(placeOf(0) + 0.5, top);
    painter.drawPolygon(QPolygonF({tip, tip + QPointF(4.5, 7), tip + QPointF(-4.5, 7)}));
  }
  QSlider::paintEvent(event);
}

}  // namespace pdscope

#include "ui/panels/sigma_slider.h"

#include <QKeyEvent>
#include <QPainter>
#include <QStyleOptionSlider>

#include <cmath>

namespace pdscope {
namespace {

constexpr int kDecades = 5;  // to each side
constexpr int kStepsPerDecade = 20;
constexpr int kTickLength = 4;

}  // namespace

SigmaSlider::SigmaSlider() : QSlider(Qt::Horizontal) {
  setRange(-kDecades * kStepsPerDecade, kDecades * kStepsPerDecade);
  setSingleStep(2);
  setPageStep(kStepsPerDecade);
}

double SigmaSlider::ratio() const { return std::pow(10.0, static_cast<double>(value()) / kStepsPerDecade); }

void SigmaSlider::showRatio(double ratio) {
  const QSignalBlocker quiet(this);
  setValue(qRound(std::clamp<double>(std::log10(ratio), -kDecades, kDecades) * kStepsPerDecade));
}

bool SigmaSlider::event(QEvent* event) {
  const QEvent::Type type = event->type();
  const bool freshKey = type == QEvent::KeyPress && !static_cast<QKeyEvent*>(event)->isAutoRepeat();
  if (freshKey || type == QEvent::MouseButtonPress || type == QEvent::Enter) ++gesture_;
  return QSlider::event(event);
}

QFont SigmaSlider::captionFont() const {
  QFont small = font();
  small.setPointSizeF(QFontInfo(small).pointSizeF() * 0.88);
  return small;
}

// The groove stays in the middle, so the room for the scale below it is matched above, where the ends are named.
QSize SigmaSlider::sizeHint() const {
  return QSlider::sizeHint() + QSize(0, 2 * QFontMetrics(captionFont()).height() + 2);
}

void SigmaSlider::paintEvent(QPaintEvent* event) {
  QStyleOptionSlider option;
  initStyleOption(&option);
  const QRect handle = style()->subControlRect(QStyle::CC_Slider, &option, QStyle::SC_SliderHandle, this);
  {
    QPainter painter(this);
    painter.setFont(captionFont());
    painter.setPen(palette().color(QPalette::PlaceholderText));
    const int travel = width() - handle.width();
    const int top = handle.bottom() + 1;
    for (int decade = 0; decade <= 2 * kDecades; ++decade) {
      const int x = handle.width() / 2 + travel * decade / (2 * kDecades);
      if (decade != kDecades) painter.drawLine(x, top - 1, x, top + kTickLength - 2);
    }
    painter.drawText(rect(), Qt::AlignLeft | Qt::AlignTop, "smaller σ");
    painter.drawText(rect(), Qt::AlignRight | Qt::AlignTop, "larger σ");
    painter.drawText(rect(), Qt::AlignHCenter | Qt::AlignTop, "suggested");
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::NoPen);
    painter.setBrush(palette().color(QPalette::Highlight));
    const QPointF tip(width() / 2.0, top);
    painter.drawPolygon(QPolygonF({tip, tip + QPointF(4.5, 7), tip + QPointF(-4.5, 7)}));
  }
  QSlider::paintEvent(event);
}

}  // namespace pdscope

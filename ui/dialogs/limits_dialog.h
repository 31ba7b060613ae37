#pragma once

#include <QDialog>

#include <array>

#include "ui/plots/plot.h"
#include "ui/widgets/number_field.h"

namespace pdscope {

/// Asks for the ranges of a plot's axes. It deletes itself when it closes.
class LimitsDialog : public QDialog {
  Q_OBJECT

 public:
  /// `shown` stands in for a limit that is left empty.
  LimitsDialog(const Plot& plot, const Zoom& chosen, const Zoom& shown, QWidget* parent);

  Zoom zoom() const { return {spanOf(0), spanOf(1)}; }

 private:
  Span spanOf(std::size_t axis) const;

  std::array<Span, 2> shown_;
  std::array<std::array<NumberField*, 2>, 2> fields_{};  ///< for x and y, the low and the high end
};

}  // namespace pdscope

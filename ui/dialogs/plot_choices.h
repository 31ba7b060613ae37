#pragma once

#include <QCheckBox>
#include <QComboBox>
#include <QLineEdit>

#include "ui/plots/figure.h"
#include "ui/widgets/form.h"

namespace pdscope {

/// Which plots a figure takes, with their titles and the labels of their axes.
class PlotChoices : public QWidget {
  Q_OBJECT

 public:
  /// `only` is the place of the one plot to tick, in reading order.
  PlotChoices(Figure all, std::optional<int> only);

  Figure figure() const;
  Form& form() const { return *form_; }
  /// Unticks all but the first plot that is ticked, or ticks those again.
  void takeOne(bool one);
  /// For the next figure.
  void remember() const;

 signals:
  void changed();

 private:
  struct PlotRow {
    const Plot* own;
    QCheckBox* included;
    QLineEdit* title;
    std::array<QString, 2> labels;  ///< of x and y
    bool gaveWay = false;           ///< takeOne() unticked it
  };

  void addLabelFields();
  void showLabels();

  Figure all_;
  Form* form_;
  std::vector<PlotRow> plots_;
  QComboBox* labelled_ = new QComboBox;
  std::array<QLineEdit*, 2> labels_{new QLineEdit, new QLineEdit};
};

}  // namespace pdscope

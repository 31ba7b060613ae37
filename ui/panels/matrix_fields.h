#pragma once

#include <QSlider>

#include "core/generate/generator.h"
#include "ui/widgets/form.h"
#include "ui/widgets/number_field.h"

namespace pdscope {

/// How a generated A and x differ from the paper's: the entries, correlation, density, row spread and decay.
class MatrixFields final : public QWidget {
  Q_OBJECT

 public:
  MatrixFields();

  void showSpec(GeneratorSpec spec);
  /// Writes its values into the spec.
  void complete(GeneratorSpec& spec) const;

 signals:
  void edited();
  /// The user wants the problem now.
  void entered();
  void dragged();
  void released();

 private:
  struct Row {
    std::string key;
    NumberField* field;
    QSlider* slider;
    std::function<double(int)> valueAt;
  };

  void addRow(Form& form, const std::string& key, const QString& caption, const std::function<double(int)>& valueAt);
  void placeSliders();

  QComboBox* entries_ = choiceOf<MatrixEntries>();
  std::vector<Row> rows_;
};

}  // namespace pdscope

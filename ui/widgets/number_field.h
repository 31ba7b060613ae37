#pragma once

#include <QLineEdit>

#include <optional>

namespace pdscope {

/// A field for one number. It takes 1e-6, 0.5 and 0,5 whatever the locale, and for whole numbers 1e6 and 16,000 too.
/// What it cannot take is put back, with a word on why.
class NumberField : public QLineEdit {
  Q_OBJECT

 public:
  struct Rules {
    double least = 0;
    double most = 1e15;
    bool whole = false;
    bool mayBeEmpty = false;
  };

  explicit NumberField(const Rules& rules);

  std::optional<double> value() const { return value_; }
  /// Does not emit edited(), and leaves alone what the user is in the middle of typing.
  void setValue(std::optional<double> value);
  /// The value that applies while the field is empty, shown in grey.
  void setDefault(std::optional<double> value);
  /// Takes what has been typed, as Enter or leaving the field does.
  void commit();

  QSize sizeHint() const override;

 signals:
  void edited();
  /// Enter was pressed, and the text was good.
  void entered();

 protected:
  bool event(QEvent* event) override;

 private:
  bool takeText();
  std::optional<double> parse(QString text) const;
  QString textOf(std::optional<double> value, int digits) const;

  Rules rules_;
  std::optional<double> value_;
};

}  // namespace pdscope

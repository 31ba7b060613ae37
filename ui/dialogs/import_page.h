#pragma once

#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>

#include "ui/session/loaded_problem.h"

namespace pdscope {

/// An array that can be chosen in the import dialog.
struct ListedArray {
  ArrayLocation location;
  Array array;
  QString label;
  bool isMedia = false;  ///< sound or a picture

  bool isMatrix() const { return array.rows() > 1 && array.cols() > 1; }
  bool isNamed(const char* name) const;
};

/// A tab of the import dialog: one kind of problem, and the fields that it needs.
class ImportPage : public QWidget {
  Q_OBJECT

 public:
  /// Lists the arrays of one more file, and guesses at the parts that are still open.
  void addFile(const Dataset& dataset, const std::vector<ListedArray>& candidates);

  /// Whether this is the likely use of a file opened on its own.
  virtual bool isLikely() const = 0;
  /// The array to preview; null for none.
  virtual const ListedArray* principal() const = 0;
  /// Shows the fields that apply, and returns why it cannot be opened yet; empty if it can.
  virtual QString review() = 0;
  virtual ProblemOrigin origin() const = 0;

  /// What the fields hold, for a page that lists the files anew.
  QVariantMap choices() const;
  void restore(const QVariantMap& choices);

 signals:
  void changed();

 protected:
  static constexpr int kNone = -1;  ///< as the data of a box's item, which is otherwise a candidate's index

  ImportPage();

  virtual void guess(const Dataset& dataset) = 0;

  /// A row that is labelled with the field's name.
  void addField(QWidget* field, const QString& name, const QString& explanation);
  QComboBox* addArrayBox(const QString& name, const QString& explanation);
  QCheckBox* addCheckBox(const QString& text, const QString& name, const QString& explanation);
  void showField(QWidget* field, bool shown) { form_->setRowVisible(field, shown); }

  const std::vector<ListedArray>& candidates() const { return candidates_; }
  const ListedArray* chosen(const QComboBox* box) const;
  std::optional<ArrayLocation> locationIn(const QComboBox* box) const;
  /// If the box is empty, chooses the first of the newest file's arrays that suits and that no other box has.
  void fill(QComboBox* box, const std::function<bool(const ListedArray&)>& suits);
  void fillByName(QComboBox* box, const char* name);

 private:
  QFormLayout* form_;
  QList<QComboBox*> boxes_;
  std::vector<ListedArray> candidates_;
  int firstNew_ = 0;
};

}  // namespace pdscope

#pragma once

#include <QComboBox>
#include <QDialog>
#include <QFormLayout>
#include <QSpinBox>

#include "core/models/problem_file.h"
#include "ui/panels/note_label.h"

namespace pdscope {

/// Whether a file holds an A and a single b under those names, so that there is nothing to ask.
bool isPlainProblem(const Dataset& dataset);

/// Asks which array of one or more files is which part of the problem.
class ImportDialog : public QDialog {
  Q_OBJECT

 public:
  explicit ImportDialog(QWidget* parent);

  /// Offers its arrays, and guesses at the parts that are still open.
  void add(const Dataset& dataset);
  ProblemSource source() const;
  std::vector<Dataset> takeDatasets();

 signals:
  void anotherFileRequested();

 private:
  struct Candidate {
    ArrayLocation location;
    Array array;
  };

  const Candidate* chosen(const QComboBox* box) const;
  bool takesResponse() const;
  Index rightHandSides() const;
  void guess(std::size_t firstNew);
  QString objection() const;
  void review();

  std::vector<Dataset> datasets_;
  std::vector<Candidate> candidates_;
  QFormLayout* form_;
  NoteLabel* files_;
  QComboBox* a_;
  QComboBox* b_;
  QSpinBox* column_;
  QComboBox* response_;
  QComboBox* truth_;
  QComboBox* weights_;
  NoteLabel* verdict_;
  QPushButton* open_ = nullptr;
};

}  // namespace pdscope

#pragma once

#include "core/models/regression/regression.h"

namespace pdscope {

/// All that is needed to predict new rows with a fitted model, and so what a model's file holds.
struct Forecaster {
  /// Of the members that arrays() gives.
  static constexpr int kVersion = 1;

  static Forecaster of(const Regression& regression, const LinearModel& model);
  /// Whether the file is a saved model, with a version or from before models had one.
  static bool isIn(const Dataset& dataset);
  /// A model without a version does not say its family, so that must be given. Throws an InputError that names the
  /// cause.
  static Forecaster stored(const Dataset& dataset, std::optional<Family> family, Progress& progress);

  /// What a file needs beside x and intercept.
  std::vector<Array> arrays() const;
  bool uses(const Predictor& predictor) const {
    return !slopes.segment(predictor.columns.first, predictor.columns.count).isZero(0);
  }
  /// For rows with the design's columns: the response, the probability of the second class, or the expected count. NaN
  /// for a row with a gap where the model needs a number. `offset` may be empty.
  Vector predict(const Array& rows, const Vector& offset, Progress& progress) const;
  /// Such as "the probability that cured is yes".
  std::string predicted() const;
  /// The intercept and each term that is not zero, with their names.
  std::vector<std::pair<std::string, double>> terms() const;

  Family family = Family::Gaussian;
  Vector slopes = {};
  double intercept = 0;
  std::vector<Predictor> predictors = {};  ///< empty where the columns have no names, and are taken by their places
  std::string responseName = {};
  std::vector<std::string> classes = {};
  std::string offsetName = {};             ///< empty for no offset
  std::optional<Index> firstFeature = {};  ///< as in Array
  char groupMark = 0;                      ///< between the thousands in the table that was fitted; 0 for none
};

}  // namespace pdscope

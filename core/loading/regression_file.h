#pragma once

#include "core/loading/problem_source.h"
#include "core/models/regression/regression.h"

/// Between the columns of users' tables and the design of a regression.
namespace pdscope {

/// The members that RegressionTable::of takes, from the columns that the source names. Notes what is left out.
Dataset regressionMembersOfTable(const Dataset& dataset, const ProblemSource& source, std::vector<std::string>& notes,
                                 Progress& progress);

/// The design, from the numbers or the codes of each predictor. NaN marks a gap, and a predictor without values is
/// zero.
Array designOf(const std::vector<Predictor>& predictors, Index rows,
               const std::function<Vector(Index predictor)>& valuesOf);

/// The one table of a file. Throws an InputError where it is complex.
const Array& realTableIn(const Dataset& dataset);

}  // namespace pdscope

#pragma once

#include "core/loading/problem_source.h"
#include "core/models/regression/regression.h"

/// Between the columns of users' tables and the design of a regression.
namespace pdscope {

/// The members that RegressionTable::of takes, from the columns that the source names. Notes what is left out.
Dataset regressionMembersOfTable(const Dataset& dataset, const ProblemSource& source, std::vector<std::string>& notes,
                                 Progress& progress);

/// The model's answer for each row of a file, whose columns are matched by name. A row that cannot be predicted gets
/// NaN and a note. Throws an InputError where a column that the model uses is missing.
Array predictRowsOf(const std::filesystem::path& path, const TableOptions& options, const Regression& regression,
                    const LinearModel& model, std::vector<std::string>& notes, Progress& progress);

}  // namespace pdscope

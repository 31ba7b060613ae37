#pragma once

#include "core/problem/problem.h"

/// What the names, types and places of tables mean for the arrays of a problem.
namespace pdscope {

/// The place of the one column of that name. Throws an InputError that says what became of it.
Index columnNamed(const Dataset& dataset, const std::string& name);

/// Where two members both name the same things, such as the rows of A and of b, puts the second in the order of the
/// first. Throws an InputError when they share only some of the names. `turned` is for an A that is to be transposed.
void matchNames(Dataset& members, bool turned, std::vector<std::string>& notes, Progress& progress);

/// Leaves out the rows in which A or b is NaN.
void dropIncompleteRows(ProblemArrays& problem, Progress& progress);

/// Throws an InputError with the file's own line for a gap in A or b, or for what may have left them with
/// different lengths. Notes the columns
/// that are hardly meant as predictors, and those that are meant as such but are no numbers.
void reviewTables(ProblemArrays& problem, bool turned, Progress& progress);

}  // namespace pdscope

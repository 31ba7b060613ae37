#pragma once

#include "core/problem/problem.h"

/// The named arrays of an inverse problem, as files hold them.
namespace pdscope {

/// Their names; one that ends in _ stands for all that begin so.
std::vector<std::string_view> inverseMemberNames();

/// Fills in the problem. There must be a b; without an A or another operator, it is a signal to denoise.
void takeInverseMembers(const Dataset& members, ProblemArrays& problem, Progress& progress);

/// The inverse.
std::vector<Array> inverseMembersOf(const ProblemArrays& problem);

}  // namespace pdscope

#pragma once

#include "core/arrays/array.h"

/// Hashed features leave most columns of a sparse table empty. A fit goes without those, and keeps the places of the
/// others in their names: x1, x7, x4194304.
namespace pdscope {

/// Acts on an A without names, and only where the empty columns would be most of the work.
void dropEmptyColumns(Dataset& members, std::vector<std::string>& notes, Progress& progress);

/// The places, from 0, that the columns of such an A had in its file. The last is always the file's last. Empty for
/// any other A.
Indices placesOfKeptColumns(const Array& a);

/// Gives a model's x, names and path all the columns of the file again. The path becomes sparse.
void restoreEmptyColumns(std::vector<Array>& model, const Array& a);

}  // namespace pdscope

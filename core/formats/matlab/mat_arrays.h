#pragma once

#include "core/arrays/array.h"
#include "core/formats/matlab/mat_library.h"

/// What the readers of MATLAB's versions share. The arrays come without names.
namespace pdscope {

inline constexpr int kMostMatDepth = 64;

/// Up to the first zero byte, and safe to print.
std::string nameFrom(std::string_view bytes);

/// `className` is "cell", "struct", "char", that of an object, such as "table", or empty when it is unknown.
Array unreadableMatClass(std::string_view className, Indices shape = {});

/// Whether characters of this shape make one text.
bool isOneLine(const Indices& shape);

/// `parts` is the real part and, for complex data, the imaginary part.
Array matDense(Indices shape, std::vector<Matrix> parts);

/// From compressed columns, which are checked first. The lists may be longer than `starts` calls for.
Array matSparse(const Indices& shape, const Matrix& starts, const Matrix& rows, const std::vector<Matrix>& parts,
                Progress& progress);

/// The variables of a v7.3 file. matio cannot get past a function handle or an old-style object there, and loses
/// fields of structs, so this calls HDF5 itself.
std::vector<Array> readMat73(const std::filesystem::path& path, MatLibrary& library, Progress& progress);

}  // namespace pdscope

#include "core/formats/matlab/mat_arrays.h"

#include "core/arrays/sparse_assembly.h"
#include "core/base/error.h"

namespace pdscope {

std::string nameFrom(std::string_view bytes) {
  std::string name(bytes.substr(0, bytes.find('\0')));
  std::ranges::replace_if(
      name, [](unsigned char character) { return character < ' '; }, '?');
  return name;
}

Array unreadableMatClass(std::string_view className, Indices shape) {
  const auto holding = [&](std::string type, std::string reason) {
    return Array{"", std::move(shape), Unreadable{std::move(reason)}, nullptr, std::move(type)};
  };
  if (className == "cell")
    return holding("cell", "is a cell array; save its numbers as a matrix, as cell2mat makes one");
  if (className == "struct")
    return holding("struct", "is an empty struct or an array of structs; save its numbers as a matrix");
  if (className == "char") return holding("text", "holds several rows of text, not numbers");
  return holding("object", fmt::format("is a MATLAB {}{}object; save its numbers as a matrix", className,
                                       className.empty() ? "" : " "));
}

bool isOneLine(const Indices& shape) {
  return std::ranges::count(shape, 0) > 0 || (shape.size() == 2 && shape.front() == 1);
}

Array matDense(Indices shape, std::vector<Matrix> parts) {
  Array array{"", std::move(shape), std::make_shared<const Matrix>(std::move(parts.front()))};
  if (parts.size() == 2) array.imaginary = std::make_shared<const Matrix>(std::move(parts.back()));
  return array;
}

Array matSparse(const Indices& shape, const Matrix& starts, const Matrix& rows, const std::vector<Matrix>& parts,
                Progress& progress) {
  const auto most = static_cast<double>(std::min(rows.size(), parts.front().size()));
  if (shape.size() != 2 || starts.size() == 0 || starts.size() != shape[1] + 1 || starts(0) != 0 || starts.hasNaN() ||
      !std::is_sorted(starts.data(), starts.data() + starts.size()) || starts(shape[1]) > most) {
    throw InputError("the starts of its sparse columns are damaged");
  }
  const bool complex = parts.size() == 2;
  SparseEntries entries(shape, static_cast<Index>(starts(shape[1])), complex);
  for (Index j = 0; j < shape[1]; ++j) {
    progress.checkpoint();
    for (auto k = static_cast<Index>(starts(j)); k < static_cast<Index>(starts(j + 1)); ++k) {
      const bool inside = rows(k) >= 0 && rows(k) < static_cast<double>(shape[0]);
      if (!inside) throw InputError("column {} has an entry in row {} of {}", j + 1, rows(k) + 1, shape[0]);
      entries.add(static_cast<Index>(rows(k)), j, {parts.front()(k), complex ? parts.back()(k) : 0});
    }
  }
  return entries.assemble(progress);
}

}  // namespace pdscope

#include "core/formats/exchange/data_exchange.h"

#include "core/base/memory.h"
#include "core/formats/matlab/hdf5_handle.h"
#include "core/formats/matlab/mat_library.h"

namespace pdscope {
namespace {

Array arrayOfExchange(hid_t dataset, const char* name, MatLibrary& library, Progress& progress) {
  const Hdf5Handle space(H5Dget_space(dataset));
  std::array<hsize_t, H5S_MAX_RANK> sides{};
  const int rank = H5Sget_simple_extent_dims(space, sides.data(), nullptr);
  if (rank < 1 || rank > 3) throw InputError("exchange/{} must have one to three axes", name);
  std::fill(sides.begin() + rank, sides.begin() + 3, 1);
  requireMemory(2 * sizeof(double) * static_cast<double>(sides[0]) * static_cast<double>(sides[1]) *
                    static_cast<double>(sides[2]),
                name);
  if (sides[0] * sides[1] * sides[2] == 0) throw InputError("exchange/{} is empty", name);
  const auto frames = static_cast<Index>(sides[0]);
  const auto rows = static_cast<Index>(sides[1]);
  const auto columns = static_cast<Index>(sides[2]);

  progress.report("Reading", 0);
  Matrix stored(columns, rows * frames);  // the last axis is the fastest in the file, and the slowest in an Array
  if (H5Dread(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, stored.data()) < 0)
    throw InputError("exchange/{} cannot be read as numbers ({})", name, library.takeComplaint());
  Array array = Array::ofMatrix(name, Matrix::NullaryExpr(frames, rows * columns, [&](Index frame, Index at) {
                                  return stored(at / rows, frame * rows + at % rows);
                                }));
  array.shape.assign(sides.begin(), sides.begin() + rank);
  return array;
}

}  // namespace

std::vector<Array> readDataExchange(const std::filesystem::path& path, Progress& progress) {
  MatLibrary library(progress);
  const Hdf5Handle file(H5Fopen(path.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT));
  std::vector<Array> arrays;
  for (const char* name : {"data", "data_white", "data_dark", "theta"}) {
    const Hdf5Handle dataset(H5Dopen2(file, fmt::format("exchange/{}", name).c_str(), H5P_DEFAULT));
    library.takeComplaint();
    if (dataset >= 0) arrays.push_back(arrayOfExchange(dataset, name, library, progress));
    if (arrays.empty()) break;
  }
  return arrays;
}

}  // namespace pdscope

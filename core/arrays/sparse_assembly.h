#pragma once

#include <complex>

#include "core/arrays/array.h"

namespace pdscope {

inline constexpr Index kMostSparseIndices = std::numeric_limits<SparseMatrix::StorageIndex>::max();

/// The matrix with values[k] at (rows[k], cols[k]), which must lie within `shape`. Repeated entries are summed, as
/// SciPy does. Unlike Eigen's setFromTriplets, this can be cancelled.
Array::Sparse sparseFromEntries(const Indices& shape, std::span<const double> rows, std::span<const double> cols,
                                std::span<const double> values, Progress& progress);

/// Gathers the entries of a real or complex sparse matrix, in any order.
class SparseEntries {
 public:
  /// Throws an InputError when `most` entries would not fit in the indices or in memory.
  SparseEntries(Indices shape, Index most, bool complex);

  /// The place must lie within the shape.
  void add(Index row, Index column, std::complex<double> value);
  Index size() const { return std::ssize(real_); }
  /// Without a name. The imaginary part is dense, so the array is Unreadable when that does not fit in memory.
  Array assemble(Progress& progress) const;

 private:
  Indices shape_;
  bool complex_;
  std::vector<double> rows_, cols_, real_, imaginary_;
};

/// `real` in compressed form, with an entry also wherever `imaginary`, which may be null, is not zero.
Array::Sparse withAllPlaces(const Array::Sparse& real, const Array::Dense& imaginary);

}  // namespace pdscope

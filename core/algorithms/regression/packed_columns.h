#pragma once

#include <array>

#include "core/operators/sparse_operator.h"

namespace pdscope {

/// Sparse columns copied side by side in the order of a sweep, so that it reads memory straight through. Rows of zero
/// weight are left out. Each column is padded to whole groups of four, which leaves fewer branches to mispredict.
class PackedColumns {
 public:
  void append(const SparseMatrix& a, Index j, const Vector& weights) {
    std::size_t count = 0;
    for (SparseMatrix::InnerIterator entry(a, j); entry; ++entry) {
      const double weight = weights[entry.row()];
      if (weight == 0) continue;
      const std::size_t lane = count++ % kGroup;
      if (lane == 0) {
        places_.emplace_back().fill(entry.index());
        values_.emplace_back();
        weighted_.emplace_back();
      }
      places_.back()[lane] = entry.index();
      values_.back()[lane] = entry.value();
      weighted_.back()[lane] = weight * entry.value();
    }
    starts_.push_back(places_.size());
  }

  /// Xₖᵀv, for a v that is zero in the rows that were left out.
  double dot(Index k, const double* v) const {
    double even = 0;
    double odd = 0;
    for (std::size_t group = starts_[k]; group < starts_[k + 1]; ++group) {
      const Places& at = places_[group];
      const Numbers& values = values_[group];
      even += values[0] * v[at[0]] + values[2] * v[at[2]];
      odd += values[1] * v[at[1]] + values[3] * v[at[3]];
    }
    return even + odd;
  }

  /// v += scale·w∘Xₖ
  void addWeighted(Index k, double scale, double* v) const {
    for (std::size_t group = starts_[k], end = starts_[k + 1]; group < end; ++group) {
      const Places at = places_[group];
      const Numbers weighted = weighted_[group];
      v[at[0]] += scale * weighted[0];
      v[at[1]] += scale * weighted[1];
      v[at[2]] += scale * weighted[2];
      v[at[3]] += scale * weighted[3];
    }
  }

 private:
  static constexpr std::size_t kGroup = 4;
  using Places = std::array<SparseMatrix::StorageIndex, kGroup>;
  using Numbers = std::array<double, kGroup>;

  std::vector<std::size_t> starts_{0};
  std::vector<Places> places_;
  std::vector<Numbers> values_;
  std::vector<Numbers> weighted_;
};

}  // namespace pdscope

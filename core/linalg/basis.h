#pragma once

#include <memory>

#include "core/base/names.h"
#include "core/linalg/dct.h"

namespace pdscope {

enum class BasisKind { Dct, Haar, Daubechies };
template <>
inline constexpr auto kNames<BasisKind> = std::to_array<Named<BasisKind>>({{BasisKind::Dct, "dct", "DCT"},
                                                                           {BasisKind::Haar, "haar", "Haar"},
                                                                           {BasisKind::Daubechies, "db4",
                                                                            "Daubechies 4"}});

/// How a vector holds a signal: down a column first, then across, then channel by channel.
struct Extent {
  Index height = 1;  ///< the length of a signal in one dimension
  Index width = 1;
  Index channels = 1;
  bool isVolume = false;  ///< the channels are slices, and neighbours of each other

  Index area() const { return height * width; }
  Index size() const { return area() * channels; }
  bool operator==(const Extent&) const = default;
};

/// Where a sample comes from when a line of that length is mirrored at both ends.
inline Index mirrored(Index place, Index length) {
  place = (place % (2 * length) + 2 * length) % (2 * length);
  return place < length ? place : 2 * length - 1 - place;
}

/// Its orthonormal rows turn red, green and blue into brightness and two differences, which are sparser.
inline Eigen::Matrix3d colourMixing() {
  return Eigen::Matrix3d{{1, 1, 1}, {1, 0, -1}, {1, -2, 1}}.rowwise().normalized();
}

/// An orthonormal basis Ψ for signals of any size, never stored. Safe to share between threads.
class Basis {
 public:
  /// With `colour`, the three channels are first turned into brightness and two differences, which are sparser.
  Basis(BasisKind kind, Extent extent, bool colour = false);

  Index size() const { return extent_.size(); }
  /// values = Ψᵀ·values
  void analyze(View values) const { transform(values, true); }
  /// values = Ψ·values
  void synthesize(View values) const { transform(values, false); }
  /// In multiply-adds.
  double cost() const;

 private:
  void transform(View values, bool forward) const;
  void cosines(Eigen::Map<Matrix> plane, bool forward) const;
  void wavelets(Eigen::Map<Matrix> plane, bool forward) const;

  BasisKind kind_;
  Extent extent_;
  bool colour_;
  std::unique_ptr<Dct> down_;
  std::unique_ptr<Dct> across_;
  std::unique_ptr<Dct> through_;  ///< of a volume
};

}  // namespace pdscope

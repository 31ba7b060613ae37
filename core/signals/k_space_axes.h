#pragma once

#include "core/signals/k_space.h"

namespace pdscope {

/// An array of k-space as its file has it, with what each axis stands for.
class KSpaceAxes {
 public:
  /// The letters of --k-axes.
  static constexpr char kFrequency = 'k';
  static constexpr char kCoils = 'c';
  static constexpr char kSlices = 's';
  static constexpr char kParts = 'p';

  /// `letters` has one for each axis, or for each that is longer than 1. Where it is empty, the data decides. NaN
  /// becomes zero. These all throw an InputError that names the cause.
  KSpaceAxes(const Array& array, bool isFromBart, bool hasMaps, std::string_view letters, Progress& progress);

  /// Sets k-space to zero where `known` is. Its axes are matched by their lengths, and it may lack some.
  void keepOnly(const Array& known, Progress& progress);
  /// Where three axes are frequencies, transforms a fully sampled one into slices. Call it before those below.
  void separateSlices();

  KSpace space() const { return arranged(values_); }
  /// Coil maps in the order of space(). Of several sets, the first.
  ComplexVector mapsOf(const Array& maps, std::vector<std::string>& notes, Progress& progress) const;
  /// Of the image: the file's own without coils and parts. BART's axes keep their places.
  Indices imageShape() const;
  /// As in Signal.
  Index sliceAxis() const;
  /// Says how the axes were read.
  std::string note() const;

 private:
  /// An axis of length 1, and one that separateSlices() has transformed.
  static constexpr char kUnused = '-';
  static constexpr char kDepth = 'z';

  Indices axesOf(std::string_view roles) const;
  Index lengthOf(std::string_view roles) const;
  void takeLetters(std::string_view letters);
  void joinParts();
  void guessFrequencies();
  void guessCoilsAndSlices(bool hasMaps);
  bool looksLikeSlices(Index axis) const;
  std::optional<Indices> stridesOf(const Indices& shape, Index spareAxis) const;
  KSpace arranged(const ComplexVector& values) const;

  std::string shapeText_;
  bool isFromBart_;
  bool isGuessed_;
  Indices sides_;  ///< 1 for the parts, once they are joined
  std::string roles_;
  ComplexVector values_;
};

}  // namespace pdscope

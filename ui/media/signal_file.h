#pragma once

#include "core/io/files.h"
#include "core/models/models.h"
#include "core/signals/examples.h"

/// Signals in any of their files: sound, pictures and arrays.
namespace pdscope {

/// Where a signal is, and which of its samples are known. NaN and empty cells are always missing.
struct SignalSource {
  ArrayLocation signal = {};
  std::optional<SignalExample> example = {};  ///< in place of a file
  Signal::Layout layout = Signal::Layout::Guess;
  std::optional<ArrayLocation> mask = {};  ///< not zero, or white, where a sample is known
  bool maskMarksMissing = false;
  std::optional<ArrayLocation> truth = {};
  /// As an experiment, in which a complete signal is its own truth: the fraction to keep, and noise to add.
  std::optional<double> keep = {};
  std::optional<double> noiseLevel = {};
  std::uint64_t seed = 0;
  BasisKind basis = BasisKind::Dct;

  bool operator==(const SignalSource&) const = default;
};

/// Whether the file is sound or a picture.
bool isMediaFile(const std::filesystem::path& path);
/// The same by its extension.
bool isMediaName(const std::filesystem::path& path);

/// readFile, and also sound and pictures, as one array named `signal`, and folders of frames.
Dataset readAnyFile(const std::filesystem::path& path, Progress& progress);

Signal readSignal(const ArrayLocation& location, Signal::Layout layout, std::vector<std::string>& notes,
                  Progress& progress);

/// Ready for Problem::of.
ProblemArrays loadSignal(const SignalSource& source, Progress& progress);

/// Throws an InputError when the format of the extension cannot hold such a signal.
void requireSignalFormat(const std::filesystem::path& path, const Signal& signal);

/// Atomically, in the format of the extension, with the signal's own rate, size and depth.
void writeSignal(const std::filesystem::path& path, const Signal& signal, Progress& progress);

}  // namespace pdscope

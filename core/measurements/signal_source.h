#pragma once

#include "core/arrays/table_options.h"
#include "core/signals/blur_kernel.h"
#include "core/signals/examples.h"
#include "core/signals/k_space.h"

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
  /// With a basis, nothing is chosen from the data, and a run goes on to its optimum.
  std::optional<BasisKind> basis = {};
  std::optional<std::string> prior = {};  ///< the only one to tune; empty for all
  bool denoises = false;                  ///< the known samples are to change too
  std::string damage = {};                ///< strokes, as core/signals/damage.h has them

  bool declips = false;
  bool allowsTiles = false;  ///< a large picture may be cut up; the caller then calls solveOtherTiles()

  std::optional<ArrayLocation> blur = {};   ///< the kernel
  std::optional<BlurShape> blurShape = {};  ///< in its place
  double blurSize = 5;
  double blurAngle = 0;
  bool blursFirst = false;                    ///< as an experiment
  std::optional<BlurOrigin> blurOrigin = {};  ///< of a kernel from a file; empty to tell it from the kernel's shape
  std::optional<double> blurBackground = {};  ///< likewise

  bool fourier = false;
  std::optional<ArrayLocation> coilMaps = {};
  bool real = false;
  std::optional<SamplingPattern> pattern = {};  ///< as an experiment on an image, in place of `fourier`
  Index lines = 22;
  std::string kSpaceAxes = {};  ///< a letter for each axis of the file; empty to tell them from the data
  std::optional<KSpaceShifts> kSpaceShifts = {};  ///< likewise

  bool radon = false;
  std::optional<ArrayLocation> angles = {};
  std::optional<double> arc = {};
  std::optional<double> axis = {};
  std::string fan = {};  ///< two distances, with a comma between
  std::optional<ArrayLocation> flat = {};
  std::optional<ArrayLocation> dark = {};
  bool intensities = false;
  std::optional<Index> views = {};  ///< as an experiment on an image, which is projected

  TableOptions table = {};
  static constexpr double kUsualShareOfKSpace = 0.25;

  /// For titles and messages.
  std::string name() const { return example ? std::string(labelOf(*example)) : signal.path.filename().string(); }
  bool isScan() const { return radon || views; }
  bool isBlurred() const { return blur || blurShape; }

  bool operator==(const SignalSource&) const = default;
};

inline constexpr const char* kLayoutHelp =
    "What a signal with two axes or three is. A guess takes named columns, or up to 8, as channels.";

/// Among them are those of each kind of measurement.
Parameters parametersOf(SignalSource& source);

/// Gives the arrays that a source names, from files or from a program's memory. Throws an InputError where it cannot.
class SignalReader {
 public:
  enum class Format { Array, Bart, Media, DataExchange };

  explicit SignalReader(Progress& ofWork) : progress(ofWork) {}
  virtual ~SignalReader() = default;

  virtual Signal signalAt(const ArrayLocation& location, Signal::Layout layout) = 0;
  /// Not for media.
  virtual Array arrayAt(const ArrayLocation& location) = 0;
  virtual Format formatOf(const ArrayLocation& /*location*/) const { return Format::Array; }

  Progress& progress;
  std::vector<std::string> notes;  ///< each choice that was made so far
};

}  // namespace pdscope

#pragma once

#include "core/arrays/array.h"
#include "core/linalg/basis.h"

namespace pdscope {

/// A recording, a picture or a plain series, with what is needed to write it back as it came.
struct Signal {
  enum class Medium { Numbers, Sound, Picture };

  Extent extent = {};
  Vector samples = {};  ///< NaN where missing. Sound lies in ±1, and a picture in 0 … peak().
  Medium medium = Medium::Numbers;
  int bits = 0;  ///< of a stored sample; negative for floating point. Whole numbers are signed, but for a picture's.
  int sampleRate = 0;                          ///< of sound, in Hz
  Indices shape = {};                          ///< of the array that it came from
  std::vector<std::string> channelNames = {};  ///< from a table's header
  std::vector<TextColumn> textColumns = {};    ///< likewise, to be written back
  Vector imaginary = {};                       ///< of a complex signal; otherwise empty
  Index sliceAxis = 2;                         ///< of a volume: which of three axes counts its slices in toArray()
  bool hasStatedChannels = false;              ///< its file says that the third axis holds channels, and no volume
  Indices fileRows = {};  ///< of a series that was sorted by its times: the place of each row in its file

  /// How to take an array with two axes, or with three.
  enum class Layout { Guess, Image, Channels, Volume };
  /// A third axis holds channels. When it has to guess, it says how in `notes`.
  static Signal of(const Array& array, Layout layout, std::vector<std::string>& notes, Progress& progress);
  Array toArray(std::string name) const;

  bool isImage() const { return extent.width > 1; }
  bool isColour() const { return isImage() && extent.channels == 3 && !extent.isVolume; }
  /// The value of white; for plain numbers, the span of the known ones.
  double peak() const;
  /// 1 when the first of several columns of numbers is complete and only rises or only falls, as times do, and
  /// otherwise 0. Such a column is no part of the signal: nothing is taken from it or added to it.
  Index timeChannels() const;
  bool timesFall() const { return timeChannels() > 0 && samples[1] < samples[0]; }
  Index countKnown() const { return samples.array().isFinite().count(); }
  /// Such as "480×640 colour pixels", rows first, or "48,000 samples at 48000 Hz".
  std::string description() const;
};

template <>
inline constexpr auto kNames<Signal::Medium> =
    std::to_array<Named<Signal::Medium>>({{Signal::Medium::Numbers, "numbers", "Numbers"},
                                          {Signal::Medium::Sound, "sound", "Sound"},
                                          {Signal::Medium::Picture, "picture", "Picture"}});
template <>
inline constexpr auto kNames<Signal::Layout> =
    std::to_array<Named<Signal::Layout>>({{Signal::Layout::Guess, "guess", "Guess"},
                                          {Signal::Layout::Image, "image", "An image"},
                                          {Signal::Layout::Channels, "channels", "A channel a column"},
                                          {Signal::Layout::Volume, "volume", "A volume"}});

/// The members that keep a signal whole in an archive, with its samples under `name`; and the inverse, for a dataset
/// that has `sample_format`.
std::vector<Array> membersOf(const Signal& signal, std::string name);
Signal storedSignal(const Dataset& dataset, std::string_view name, Progress& progress);

/// Keeps that fraction of the places, drawn at random, in all channels alike.
void keepAtRandom(Signal& signal, double fraction, std::uint64_t seed);

/// Adds normal noise of that standard deviation.
void addNoise(Signal& signal, double level, std::uint64_t seed);

struct Fidelity {
  const char* name;  ///< "PSNR" for an image, and otherwise "SNR"
  double decibels;
};
/// From the length of the difference between the original and a reconstruction.
Fidelity fidelityOf(const Signal& original, double distance);

}  // namespace pdscope

#pragma once

#include "core/formats/files.h"
#include "core/loading/picture_codec.h"
#include "core/loading/problem_source.h"

/// Signals in any of their files: sound, pictures and arrays.
namespace pdscope {

/// These tell by a file's first bytes …
bool isPicture(const std::filesystem::path& path);
bool isMediaFile(const std::filesystem::path& path);
/// … and these by its extension. Media are pictures and sound.
bool isPictureName(const std::filesystem::path& path);
bool isMediaName(const std::filesystem::path& path);

/// A TIFF by the core itself, and the others by the codec.
Signal readPicture(const std::filesystem::path& path, const PictureCodec& pictures, std::vector<std::string>& notes,
                   Progress& progress);

/// readFile, and also sound and pictures, as one array named `signal`, and folders of frames.
Dataset readAnyFile(const std::filesystem::path& path, const PictureCodec& pictures, Progress& progress,
                    const TableOptions& options = {});

/// From any of those files. Each choice that is made goes into `notes`, and a table into `tables`.
Signal readSignal(const ArrayLocation& location, Signal::Layout layout, const PictureCodec& pictures,
                  std::vector<std::string>& notes, Progress& progress, const TableOptions& options = {},
                  std::vector<Dataset>* tables = nullptr);

/// Ready for Problem::of. Unless the source names a basis, this also chooses the prior, which is slow.
ProblemArrays loadSignal(const SignalSource& source, const PictureCodec& pictures, Progress& progress,
                         double secondsToChoose = kInfinity);

/// Throws an InputError when the format of the extension cannot hold such a signal.
void requireSignalFormat(const std::filesystem::path& path, const Signal& signal);

/// Atomically, in the format of the extension, with the signal's own rate, size and depth.
void writeSignal(const std::filesystem::path& path, const Signal& signal, const PictureCodec& pictures,
                 Progress& progress);

}  // namespace pdscope

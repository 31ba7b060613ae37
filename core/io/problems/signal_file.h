#pragma once

#include "core/io/files.h"
#include "core/io/problems/picture_codec.h"
#include "core/io/problems/problem_source.h"

/// Signals in any of their files: sound, pictures and arrays.
namespace pdscope {

/// These tell by a file's first bytes …
bool isPicture(const std::filesystem::path& path);
bool isMediaFile(const std::filesystem::path& path);
/// … and these by its extension. Media are pictures and sound.
bool isPictureName(const std::filesystem::path& path);
bool isMediaName(const std::filesystem::path& path);

/// readFile, and also sound and pictures, as one array named `signal`, and folders of frames.
Dataset readAnyFile(const std::filesystem::path& path, const PictureCodec& pictures, Progress& progress,
                    Expect expect = Expect::Anything);

/// Ready for Problem::of.
ProblemArrays loadSignal(const SignalSource& source, const PictureCodec& pictures, Progress& progress);

/// Throws an InputError when the format of the extension cannot hold such a signal.
void requireSignalFormat(const std::filesystem::path& path, const Signal& signal);

/// Atomically, in the format of the extension, with the signal's own rate, size and depth.
void writeSignal(const std::filesystem::path& path, const Signal& signal, const PictureCodec& pictures,
                 Progress& progress);

}  // namespace pdscope

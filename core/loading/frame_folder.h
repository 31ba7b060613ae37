#pragma once

#include "core/loading/picture_codec.h"
#include "core/models/rpca/robust_pca.h"

/// A video as a folder with a picture for each frame.
namespace pdscope {

/// What the name of a folder to write frames to ends in.
inline constexpr const char* kFramesExtension = ".frames";

/// One array, M, of height × width × frames, in grey. The files go by name, with 9 before 10.
Dataset readFrames(const std::filesystem::path& folder, const PictureCodec& pictures, Progress& progress);

/// Throws an InputError when the name is taken.
void requireFreeFolder(const std::filesystem::path& folder);

/// L_0001.png, S_0001.png and so on. The folder appears only once it is whole.
void writeFrames(const std::filesystem::path& folder, const RobustPca& problem, const Vector& x,
                 const PictureCodec& pictures, Progress& progress);

}  // namespace pdscope

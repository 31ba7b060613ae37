#pragma once

#include <QImage>

#include "core/signals/signal.h"

/// Pictures through Qt's image formats, which is why they are not in the core.
namespace pdscope {

/// By its content.
bool isPicture(const std::filesystem::path& path);
/// By its extension.
bool isPictureName(const std::filesystem::path& path);

/// Grey or colour, at 8 or 16 bits. Fully transparent pixels are missing.
Signal readPicture(const std::filesystem::path& path, std::vector<std::string>& notes);

/// Atomically, in the format of the extension.
void writePicture(const std::filesystem::path& path, const Signal& picture);

/// `samples` as an image with the size and depth of `like`. Plain numbers are scaled so that those of `like` run from
/// black to white. Missing samples are black.
QImage imageOf(const Signal& like, const ConstView& samples);

}  // namespace pdscope

#pragma once

#include <QImage>

#include "core/arrays/signal.h"
#include "core/loading/picture_codec.h"

/// Pictures through Qt's image formats, which is why they are not in the core.
namespace pdscope {

const PictureCodec& qtPictures();

/// `samples` as an image with the size and depth of `like`. Plain numbers are scaled so that those of `like` run from
/// black to white. Missing samples are black.
QImage imageOf(const Signal& like, const ConstView& samples);

}  // namespace pdscope

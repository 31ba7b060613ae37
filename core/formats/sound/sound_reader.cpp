#include <fstream>
#include <mpg123.h>
#include <sndfile.hh>

#include "core/base/error.h"
#include "core/base/memory.h"
#include "core/formats/sound/sound.h"
#include "core/formats/sound/sound_container.h"
#include "core/formats/text_encoding.h"

namespace pdscope {
namespace {

// Gathers interleaved samples, since a file may state no length, or a wrong one.
class SoundFrames {
 public:
  static constexpr Index kAtOnce = 1 << 12;

  explicit SoundFrames(Index channels) : channels_(channels) {}

  template <class Sample>
  void append(const Sample* samples, std::size_t count) {
    if (values_.size() + count > values_.capacity()) {
      requireMemory(16.0 * static_cast<double>(values_.size() + count), "the sound");
      values_.reserve(2 * (values_.size() + count));
    }
    values_.insert(values_.end(), samples, samples + count);
  }

  Index count() const { return std::ssize(values_) / channels_; }

  Signal signal(int bits, int rate) const {
    if (count() == 0) throw InputError("holds no samples");
    requireMemory(8.0 * static_cast<double>(values_.size()), "the sound");
    return {{count(), 1, channels_},
            Matrix::Map(values_.data(), channels_, count()).transpose().reshaped(),
            Signal::Medium::Sound,
            bits,
            rate};
  }

 private:
  Index channels_;
  std::vector<double> values_;
};

// A lossy encoding has no depth of its own, and counts as 16 bits.
int depthOfEncoding(int subtype) {
  switch (subtype) {
    case SF_FORMAT_PCM_S8:
    case SF_FORMAT_PCM_U8:
      return 8;
    case SF_FORMAT_PCM_24:
    case SF_FORMAT_ALAC_20:
    case SF_FORMAT_ALAC_24:
    case SF_FORMAT_DWVW_24:
      return 24;
    case SF_FORMAT_PCM_32:
    case SF_FORMAT_ALAC_32:
      return 32;
    case SF_FORMAT_FLOAT:
      return -32;
    case SF_FORMAT_DOUBLE:
      return -64;
    default:
      return 16;
  }
}

Signal decodeSound(const std::filesystem::path& path) {
  SndfileHandle file(path.c_str());
  if (file.error() != 0) throw InputError("is not a sound that can be read: {}", sf_strerror(nullptr));
  SoundFrames frames(file.channels());
  std::vector<double> block(SoundFrames::kAtOnce * file.channels());
  bool isWhole = true;
  for (sf_count_t read = 1; read > 0 && isWhole;) {
    read = std::max<sf_count_t>(file.readf(block.data(), SoundFrames::kAtOnce), 0);
    frames.append(block.data(), read * file.channels());
    isWhole = file.error() == 0;
  }
  // An encoder that writes to a pipe cannot state the length.
  const bool isLengthKnown = file.frames() != SF_COUNT_MAX;
  if (isLengthKnown ? frames.count() < file.frames() : !isWhole)
    throw InputError("is damaged or cut short after sample {}{}", frames.count(),
                     isLengthKnown ? fmt::format(" of {}", file.frames()) : "");
  return frames.signal(depthOfEncoding(file.format() & SF_FORMAT_SUBMASK), file.samplerate());
}

// libsndfile stops at a length that it guesses from the first frame, which can be half of the true one.
Signal decodeMpeg(const std::filesystem::path& path, std::vector<std::string>& notes) {
  const std::unique_ptr<mpg123_handle, decltype(&mpg123_delete)> owner(mpg123_new(nullptr, nullptr), mpg123_delete);
  mpg123_handle* decoder = owner.get();
  if (decoder == nullptr) throw std::bad_alloc();
  mpg123_param(decoder, MPG123_ADD_FLAGS, MPG123_QUIET | MPG123_FORCE_FLOAT | MPG123_GAPLESS, 0);
  long rate = 0;
  int channels = 0;
  int encoding = 0;
  if (mpg123_open(decoder, path.c_str()) != MPG123_OK ||
      mpg123_getformat(decoder, &rate, &channels, &encoding) != MPG123_OK || encoding != MPG123_ENC_FLOAT_32)
    throw InputError("is not a sound that can be read: {}", mpg123_strerror(decoder));
  // The tag that gives the encoder's delay also gives the true length.
  long delay = -1;
  mpg123_getstate(decoder, MPG123_ENC_DELAY, &delay, nullptr);
  const Index stated = delay >= 0 ? mpg123_length(decoder) : 0;
  SoundFrames frames(channels);
  std::vector<float> block(SoundFrames::kAtOnce * channels);
  int status = MPG123_OK;
  while (status == MPG123_OK) {
    std::size_t bytes = 0;
    status = mpg123_read(decoder, block.data(), block.size() * sizeof(float), &bytes);
    frames.append(block.data(), bytes / sizeof(float));
  }
  if (status == MPG123_NEW_FORMAT)
    throw InputError("changes its rate or its channels after sample {}. Split it there", frames.count());
  if (frames.count() < stated)
    throw InputError("is damaged or cut short after sample {} of {}", frames.count(), stated);
  if (status != MPG123_DONE && frames.count() != stated)
    notes.push_back(
        fmt::format("warning: what follows sample {} is damaged or is no sound, and was not read.", frames.count()));
  return frames.signal(16, static_cast<int>(rate));
}

// FLAC, too, may start with an ID3 tag.
bool isMpeg(const std::filesystem::path& path) {
  std::ifstream file(path, std::ios::binary);
  for (std::array<char, 10> head{}; file.read(head.data(), head.size());) {
    if (!std::string_view(head.data(), head.size()).starts_with("ID3")) return head[0] == '\xFF' || head[0] == '\0';
    std::streamoff size = 0;
    for (const char digit : std::span(head).subspan(6)) size = size << 7 | (digit & 0x7F);
    file.seekg(size, std::ios::cur);
  }
  return false;
}

}  // namespace

bool isSound(const std::filesystem::path& path) {
  if (std::error_code ignored; !is_regular_file(path, ignored)) return false;
  std::string start(32, ' ');
  std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
  const std::string form = start.substr(8, 4);
  const auto startsAs = [&](std::string_view mark) { return start.starts_with(mark); };
  const bool isBinary = start.find('\0') != std::string::npos;
  return (isBinary && (form == "WAVE" || form == "AIFF" || form == "AIFC" ||
                       std::ranges::any_of(std::array{"fLaC", "OggS", "caff", ".snd", "riff", "ID3"}, startsAs))) ||
         (startsAs("\xFF") && lowerCase(path.extension().string()) == ".mp3");
}

Signal readSound(const std::filesystem::path& path, std::vector<std::string>& notes) {
  checkSoundContainer(path, notes);
  return isMpeg(path) ? decodeMpeg(path, notes) : decodeSound(path);
}

}  // namespace pdscope

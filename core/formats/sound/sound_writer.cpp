#include <fstream>
#include <sndfile.hh>

#include "core/base/error.h"
#include "core/formats/atomic_file.h"
#include "core/formats/sound/sound.h"
#include "core/formats/text_encoding.h"

namespace pdscope {
namespace {

struct SoundFormat {
  std::string_view extension;
  std::string_view name;
  int container;
  Index mostChannels = 1024;  // libsndfile's own limit
  int highestRate = std::numeric_limits<int>::max();
};

constexpr auto kSoundFormats = std::to_array<SoundFormat>({{".wav", "WAV", SF_FORMAT_WAV},
                                                           {".aif", "AIFF", SF_FORMAT_AIFF},
                                                           {".aiff", "AIFF", SF_FORMAT_AIFF},
                                                           {".flac", "FLAC", SF_FORMAT_FLAC, 8, 655'350},
                                                           {".ogg", "Ogg Vorbis", SF_FORMAT_OGG, 255, 200'000}});

const SoundFormat* findSoundFormat(const std::filesystem::path& path) {
  const auto* found = std::ranges::find(kSoundFormats, lowerCase(path.extension().string()), &SoundFormat::extension);
  return found != kSoundFormats.end() ? found : nullptr;
}

const SoundFormat& soundFormatFor(const std::filesystem::path& path, const Signal& sound) {
  const SoundFormat* format = findSoundFormat(path);
  if (format == nullptr) throw InputError("cannot write {}: sound needs .wav, .aiff, .flac or .ogg", path.string());
  if (sound.extent.channels > format->mostChannels)
    throw InputError("cannot write {}: {} holds at most {} channels, and this sound has {}. Use {}", path.string(),
                     format->name, format->mostChannels, sound.extent.channels,
                     sound.extent.channels > kSoundFormats[0].mostChannels ? ".npy" : ".wav");
  if (sound.sampleRate > format->highestRate)
    throw InputError("cannot write {}: {} holds rates of up to {} Hz, and this sound has {}. Use .wav", path.string(),
                     format->name, format->highestRate, sound.sampleRate);
  return *format;
}

struct SampleEncoding {
  int bits;
  int subtype;
};

SampleEncoding encodingFor(int container, int bits) {
  static constexpr auto kEncodings = std::to_array<SampleEncoding>({{16, SF_FORMAT_PCM_16},
                                                                    {8, SF_FORMAT_PCM_U8},
                                                                    {24, SF_FORMAT_PCM_24},
                                                                    {32, SF_FORMAT_PCM_32},
                                                                    {-32, SF_FORMAT_FLOAT},
                                                                    {-64, SF_FORMAT_DOUBLE}});
  if (container == SF_FORMAT_OGG) return {-32, SF_FORMAT_VORBIS};
  if (container != SF_FORMAT_WAV && bits == 8) return {8, SF_FORMAT_PCM_S8};
  const auto* found =
      std::ranges::find(kEncodings, container == SF_FORMAT_FLAC && bits != 16 ? 24 : bits, &SampleEncoding::bits);
  return found != kEncodings.end() ? *found : kEncodings[0];
}

// Does libsndfile's writing for it, because it drops the errors of an encoder's last blocks and of the header.
class SoundSink {
 public:
  explicit SoundSink(const std::filesystem::path& draft) : file_(draft, std::ios::binary) { keepFailure(); }

  static SF_VIRTUAL_IO callbacks() {
    return {.get_filelen = [](void* self) { return of(self).length_; },
            .seek = [](sf_count_t offset, int whence, void* self) { return of(self).seek(offset, whence); },
            .read = [](void* /*data*/, sf_count_t /*count*/, void* /*self*/) { return sf_count_t{0}; },
            .write = [](const void* data, sf_count_t count, void* self) { return of(self).write(data, count); },
            .tell = [](void* self) { return of(self).place_; }};
  }

  bool hasFailed() const { return failure_ != 0; }

  /// The errno of the first failure, or 0.
  int close() {
    file_.close();
    keepFailure();
    return failure_;
  }

 private:
  static SoundSink& of(void* self) { return *static_cast<SoundSink*>(self); }

  void keepFailure() {
    if (!file_ && failure_ == 0) failure_ = errno != 0 ? errno : EIO;
  }

  sf_count_t seek(sf_count_t offset, int whence) {
    place_ = offset + (whence == SEEK_CUR ? place_ : whence == SEEK_END ? length_ : 0);
    file_.seekp(place_);
    keepFailure();
    return place_;
  }

  sf_count_t write(const void* data, sf_count_t count) {
    file_.write(static_cast<const char*>(data), count);
    keepFailure();
    place_ += count;
    length_ = std::max(length_, place_);
    return count;
  }

  std::ofstream file_;
  sf_count_t place_ = 0;
  sf_count_t length_ = 0;
  int failure_ = 0;
};

}  // namespace

bool isSoundName(const std::filesystem::path& path) { return findSoundFormat(path) != nullptr; }

void requireSoundFormat(const std::filesystem::path& path, const Signal& sound) { soundFormatFor(path, sound); }

void writeSound(const std::filesystem::path& path, const Signal& sound) {
  // Vorbis copies what it is given to the stack.
  constexpr Index kFramesAtOnce = 1 << 12;
  const int container = soundFormatFor(path, sound).container;
  const SampleEncoding encoding = encodingFor(container, sound.bits);
  const auto channels = Matrix::Map(sound.samples.data(), sound.extent.area(), sound.extent.channels);
  AtomicFile target(path);
  SoundSink sink(target.draftPath());
  {
    SF_VIRTUAL_IO callbacks = SoundSink::callbacks();
    SndfileHandle file(callbacks, &sink, SFM_WRITE, container | encoding.subtype, static_cast<int>(channels.cols()),
                       sound.sampleRate);
    if (file.error() != 0) throw InputError("cannot write {}: {}", path.string(), sf_strerror(nullptr));
    file.command(SFC_SET_NORM_DOUBLE, nullptr, SF_FALSE);
    for (Index first = 0; first < channels.rows() && !sink.hasFailed(); first += kFramesAtOnce) {
      Matrix frames = channels.middleRows(first, std::min(kFramesAtOnce, channels.rows() - first)).transpose();
      if (encoding.bits > 0) {
        // libsndfile scales by 2ⁿ in reading but by 2ⁿ − 1 in writing, which would change samples that were known.
        const double full = std::exp2(encoding.bits - 1);
        frames = frames.array().isNaN().select(0, (full * frames.array()).round().max(-full).min(full - 1));
      }
      if (container == SF_FORMAT_OGG) frames = frames.array().isFinite().select(frames, 0);
      if (file.writef(frames.data(), frames.cols()) != frames.cols())
        throw InputError("cannot write {}: {}", path.string(), file.strError());
    }
  }
  if (const int failure = sink.close(); failure != 0)
    throw InputError("cannot write {}: {}", path.string(), std::generic_category().message(failure));
  target.commit();
}

}  // namespace pdscope

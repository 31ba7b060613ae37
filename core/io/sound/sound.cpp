#include "core/io/sound/sound.h"

#include <fstream>
#include <sndfile.hh>

#include "core/base/error.h"
#include "core/base/memory.h"
#include "core/io/atomic_file.h"
#include "core/io/text_encoding.h"

namespace pdscope {
namespace {

struct SampleEncoding {
  int bits;
  int subtype;
};
constexpr std::array<SampleEncoding, 6> kSampleEncodings{{{16, SF_FORMAT_PCM_16},
                                                          {8, SF_FORMAT_PCM_U8},
                                                          {24, SF_FORMAT_PCM_24},
                                                          {32, SF_FORMAT_PCM_32},
                                                          {-32, SF_FORMAT_FLOAT},
                                                          {-64, SF_FORMAT_DOUBLE}}};

// The first for what is not among them, such as a compressed encoding.
SampleEncoding encodingWith(int SampleEncoding::*field, int value) {
  const auto* found = std::ranges::find(kSampleEncodings, value, field);
  return found != kSampleEncodings.end() ? *found : kSampleEncodings[0];
}

// libsndfile reads what there is of a file that was cut short, and says so in its log alone.
bool endsEarly(SndfileHandle& file) {
  std::array<char, 4096> log{};
  file.command(SFC_GET_LOG_INFO, log.data(), log.size());
  const std::string_view text(log.data());
  for (const std::string_view chunk : {"\ndata : ", " SSND : ", "Data Size   : "}) {
    const std::size_t line = text.find(chunk);
    if (line == std::string_view::npos || text.find("should be", line) >= text.find('\n', line + 1)) continue;
    // A recorder that writes to a pipe cannot know the length, and claims the most.
    const double claimed = std::strtod(log.data() + line + chunk.size(), nullptr);
    return claimed > 0 && claimed < 0x7FFF0000;
  }
  return text.find("lacks an end-of-stream") != std::string_view::npos ||
         text.find("ended unexpectedly") != std::string_view::npos;
}

int containerOf(const std::filesystem::path& path) {
  const std::string extension = lowerCase(path.extension().string());
  if (extension == ".aif" || extension == ".aiff") return SF_FORMAT_AIFF;
  return extension == ".wav"    ? SF_FORMAT_WAV
         : extension == ".flac" ? SF_FORMAT_FLAC
         : extension == ".ogg"  ? SF_FORMAT_OGG
                                : 0;
}

SampleEncoding encodingFor(int container, int bits) {
  if (container == SF_FORMAT_OGG) return {-32, SF_FORMAT_VORBIS};
  if (container != SF_FORMAT_WAV && bits == 8) return {8, SF_FORMAT_PCM_S8};
  return encodingWith(&SampleEncoding::bits, container == SF_FORMAT_FLAC && bits != 16 ? 24 : bits);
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

bool isSoundName(const std::filesystem::path& path) { return containerOf(path) != 0; }

Signal readSound(const std::filesystem::path& path) {
  SndfileHandle file(path.c_str());
  if (file.error() != 0) throw InputError("{}: is not a sound that can be read: {}", path.string(), file.strError());
  if (file.frames() == SF_COUNT_MAX || endsEarly(file))
    throw InputError("{}: ends early; it may have been cut short in copying", path.string());
  if (file.frames() < 1) throw InputError("{}: holds no samples", path.string());
  requireMemory(16.0 * static_cast<double>(file.frames()) * file.channels(), path.string());
  Matrix frames(file.channels(), file.frames());
  const sf_count_t read = file.readf(frames.data(), file.frames());
  // The length of an MP3 may be an estimate.
  constexpr int kMpeg = 0x230000;
  if (read < ((file.format() & SF_FORMAT_TYPEMASK) == kMpeg ? 1 : file.frames()) || endsEarly(file))
    throw InputError("{}: is damaged or cut short after sample {} of {}", path.string(), read, file.frames());
  const SampleEncoding encoding = encodingWith(&SampleEncoding::subtype, file.format() & SF_FORMAT_SUBMASK);
  return {{read, 1, frames.rows()},
          frames.leftCols(read).transpose().reshaped(),
          Signal::Medium::Sound,
          encoding.bits,
          file.samplerate()};
}

void writeSound(const std::filesystem::path& path, const Signal& sound) {
  const SampleEncoding encoding = encodingFor(containerOf(path), sound.bits);
  Matrix frames = sound.samples.reshaped(sound.extent.area(), sound.extent.channels).transpose();
  if (encoding.bits > 0) {
    // libsndfile scales by 2ⁿ in reading but by 2ⁿ − 1 in writing, which would change samples that were known.
    const double full = std::exp2(encoding.bits - 1);
    frames = frames.array().isNaN().select(0, (full * frames.array()).round().max(-full).min(full - 1));
  }
  AtomicFile target(path);
  {
    SndfileHandle file(target.draftPath().c_str(), SFM_WRITE, containerOf(path) | encoding.subtype,
                       static_cast<int>(frames.rows()), sound.sampleRate);
    file.command(SFC_SET_NORM_DOUBLE, nullptr, SF_FALSE);
    if (file.error() != 0 || file.writef(frames.data(), frames.cols()) != frames.cols()) {
      throw InputError("cannot write {}: {}", path.string(), file.strError());
    }
  }
  target.commit();
}

}  // namespace pdscope

#include "core/io/wav/wav.h"

#include <fstream>
#include <sndfile.hh>

#include "core/base/error.h"
#include "core/base/memory.h"
#include "core/io/atomic_file.h"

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
  const std::size_t line = text.find("\ndata : ");
  return line != std::string_view::npos && text.find("should be", line) < text.find('\n', line + 1);
}

}  // namespace

bool isWav(const std::filesystem::path& path) {
  if (std::error_code ignored; !is_regular_file(path, ignored)) return false;
  std::string start(12, '\0');
  std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
  return start.ends_with("WAVE");
}

Signal readWav(const std::filesystem::path& path, std::vector<std::string>& notes) {
  SndfileHandle file(path.c_str());
  if (file.error() != 0) throw InputError("{}: is not a sound that can be read: {}", path.string(), file.strError());
  if (file.frames() < 1) throw InputError("{}: holds no samples", path.string());
  requireMemory(16.0 * static_cast<double>(file.frames()) * file.channels(), path.string());
  Matrix frames(file.channels(), file.frames());
  if (const sf_count_t read = file.readf(frames.data(), file.frames()); read != file.frames()) {
    throw InputError("{}: is damaged after sample {} of {}", path.string(), read, file.frames());
  }
  if (endsEarly(file))
    notes.push_back(fmt::format("The file ends early; read the {} samples that it has.", file.frames()));
  const SampleEncoding encoding = encodingWith(&SampleEncoding::subtype, file.format() & SF_FORMAT_SUBMASK);
  return {{frames.cols(), 1, frames.rows()},
          frames.transpose().reshaped(),
          Signal::Medium::Sound,
          encoding.bits,
          file.samplerate()};
}

void writeWav(const std::filesystem::path& path, const Signal& sound) {
  const SampleEncoding encoding = encodingWith(&SampleEncoding::bits, sound.bits);
  Matrix frames = sound.samples.reshaped(sound.extent.area(), sound.extent.channels).transpose();
  if (encoding.bits > 0) {
    // libsndfile scales by 2ⁿ in reading but by 2ⁿ − 1 in writing, which would change samples that were known.
    const double full = std::exp2(encoding.bits - 1);
    frames = frames.array().isNaN().select(0, (full * frames.array()).round().max(-full).min(full - 1));
  }
  AtomicFile target(path);
  {
    SndfileHandle file(target.draftPath().c_str(), SFM_WRITE, SF_FORMAT_WAV | encoding.subtype,
                       static_cast<int>(frames.rows()), sound.sampleRate);
    file.command(SFC_SET_NORM_DOUBLE, nullptr, SF_FALSE);
    if (file.error() != 0 || file.writef(frames.data(), frames.cols()) != frames.cols()) {
      throw InputError("cannot write {}: {}", path.string(), file.strError());
    }
  }
  target.commit();
}

}  // namespace pdscope

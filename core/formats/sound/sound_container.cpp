#include "core/formats/sound/sound_container.h"

#include <algorithm>
#include <array>
#include <fstream>

#include "core/base/error.h"

namespace pdscope {
namespace {

// A format of chunks, each a name, a length and the content.
struct ChunkedForm {
  std::string_view magic;
  std::string_view samples;  // the name of their chunk
  std::uint64_t firstChunk = 12;
  std::uint64_t nameSize = 4;
  std::uint64_t lengthSize = 4;
  std::uint64_t alignment = 2;
  bool isBigEndian = false;
  bool countsHead = false;  // the length includes the name and itself
};

constexpr auto kChunkedForms = std::to_array<ChunkedForm>(
    {{.magic = "RIFF", .samples = "data"},
     {.magic = "RF64", .samples = "data"},
     {.magic = "RIFX", .samples = "data", .isBigEndian = true},
     {.magic = "FORM", .samples = "SSND", .isBigEndian = true},
     {.magic = "caff", .samples = "data", .firstChunk = 8, .lengthSize = 8, .alignment = 1, .isBigEndian = true},
     {.magic = "riff",
      .samples = "data",
      .firstChunk = 40,
      .nameSize = 16,
      .lengthSize = 8,
      .alignment = 8,
      .countsHead = true}});

// A recorder that writes to a pipe cannot know the length, and claims about the most that its field can hold.
bool standsForUnknownLength(std::uint64_t length) {
  return (length >= 0x7F00'0000 && length <= 0x8000'0100) || (length >= 0xFFFF'0000 && length <= 0xFFFF'FFFF) ||
         length >= 1ULL << 62;
}

class SoundContainer {
 public:
  SoundContainer(const std::filesystem::path& path, std::vector<std::string>& notes)
      : file_(path, std::ios::binary | std::ios::ate),
        size_(std::max<std::streamoff>(file_.tellg(), 0)),
        notes_(notes) {}

  void check() {
    const std::string magic = bytesAt(0, 4);
    if (magic == "OggS") checkOggPages();
    if (magic == ".snd" && !standsForUnknownLength(numberAt(8, 4, true)))
      requireBytes(numberAt(4, 4, true), numberAt(8, 4, true));
    for (const ChunkedForm& form : kChunkedForms) {
      if (form.magic == magic) checkChunks(form);
    }
  }

 private:
  // Zeros past the end.
  std::string bytesAt(std::uint64_t place, std::uint64_t count) {
    std::string bytes(count, '\0');
    file_.clear();
    file_.seekg(static_cast<std::streamoff>(place)).read(bytes.data(), std::ssize(bytes));
    return bytes;
  }

  std::uint64_t numberAt(std::uint64_t place, std::uint64_t count, bool isBigEndian) {
    std::string bytes = bytesAt(place, count);
    if (!isBigEndian) std::ranges::reverse(bytes);
    std::uint64_t number = 0;
    for (const char byte : bytes) number = number << 8 | static_cast<unsigned char>(byte);
    return number;
  }

  [[noreturn]] static void refuseAsCut() { throw InputError("ends early; it may have been cut short in copying"); }

  void requireBytes(std::uint64_t place, std::uint64_t count) const {
    if (place > size_ || count > size_ - place) refuseAsCut();
  }

  void checkChunks(const ChunkedForm& form) {
    const std::uint64_t head = form.nameSize + form.lengthSize;
    for (std::uint64_t at = form.firstChunk; at + head <= size_;) {
      std::uint64_t length = numberAt(at + form.nameSize, form.lengthSize, form.isBigEndian);
      const bool holdsSamples = bytesAt(at, 4) == form.samples;
      if (holdsSamples && form.magic == "RF64") length = numberAt(28, 8, false);
      if (standsForUnknownLength(length)) return;
      if (form.countsHead) length -= std::min(length, head);
      const std::uint64_t end = at + head + length;
      if (holdsSamples) requireBytes(at + head, length);
      at = end + (form.alignment - end % form.alignment) % form.alignment;
      if (!holdsSamples) continue;
      // libsndfile itself mends or refuses a length of 0.
      if (length > 0 && !startsChunk(end) && !startsChunk(at)) noteRest(end);
      return;
    }
  }

  // Or an ID3 tag, which some programs append.
  bool startsChunk(std::uint64_t place) {
    const std::string name = bytesAt(place, 4);
    return name.starts_with("ID3") || name.starts_with("TAG") ||
           (name != "RIFF" && std::ranges::all_of(name, [](char letter) { return letter >= ' ' && letter <= '~'; }));
  }

  void noteRest(std::uint64_t end) {
    constexpr std::uint64_t kMostPadding = 512;
    if (size_ - end > kMostPadding)
      notes_.push_back(fmt::format(
          "warning: {} bytes follow the end that its header states, and were not read. The recording may not have "
          "been closed.",
          size_ - end));
  }

  void checkOggPages() {
    constexpr std::uint64_t kPageHead = 27;
    constexpr int kBegins = 2;
    constexpr int kEnds = 4;
    int streams = 0;
    bool hasEnded = false;
    for (std::uint64_t at = 0; bytesAt(at, 4) == "OggS";) {
      const std::string head = bytesAt(at, kPageHead);
      const auto segments = static_cast<unsigned char>(head.back());
      std::uint64_t length = kPageHead + segments;
      for (const char segment : bytesAt(at + kPageHead, segments)) length += static_cast<unsigned char>(segment);
      requireBytes(at, length);
      streams += (head[5] & kBegins) != 0 ? 1 : 0;
      hasEnded = (head[5] & kEnds) != 0;
      at += length;
    }
    if (!hasEnded) refuseAsCut();
    if (streams > 1)
      notes_.push_back(fmt::format("warning: it holds {} streams, and only the first was read.", streams));
  }

  std::ifstream file_;
  std::uint64_t size_;
  std::vector<std::string>& notes_;
};

}  // namespace

void checkSoundContainer(const std::filesystem::path& path, std::vector<std::string>& notes) {
  SoundContainer(path, notes).check();
}

}  // namespace pdscope

#include "core/formats/gzip_source.h"

#include <zlib.h>

#include "core/base/error.h"
#include "core/base/memory.h"

namespace pdscope {
namespace {

class GzipSource final : public ByteSource {
 public:
  GzipSource(const std::filesystem::path& path, std::uint64_t size)
      : ByteSource(size), file_(gzopen(path.c_str(), "rbe"), gzclose) {
    if (!file_) throw InputError("{}", std::generic_category().message(errno));
  }

  std::size_t fetch(char* out, std::size_t count) override {
    const std::size_t fetched = gzfread(out, 1, count, file_.get());
    int code = Z_OK;
    gzerror(file_.get(), &code);
    if (code == Z_OK) return fetched;
    throw InputError("the gzip data is {} near byte {}", code == Z_BUF_ERROR ? "cut short" : "damaged",
                     gzoffset(file_.get()));
  }

  double packedBytesRead() const { return static_cast<double>(gzoffset(file_.get())); }

 private:
  std::unique_ptr<gzFile_s, decltype(&gzclose)> file_;
};

}  // namespace

std::string startOfGzip(const std::filesystem::path& path, std::size_t count) {
  std::string start(count, '\0');
  start.resize(GzipSource(path, 0).fetch(start.data(), count));
  return start;
}

std::uint64_t measureGzip(const std::filesystem::path& path, bool isText, Progress& progress, std::uint64_t limit) {
  constexpr std::uint64_t kTellingSize = 1 << 27;
  // The list of a table's rows doubles as it grows, and each has its line and a number at least.
  constexpr double kBytesALine = 64;
  const auto packedSize = static_cast<double>(FileSource(path).remaining());
  GzipSource source(path, 0);
  std::vector<char> chunk(1 << 18);
  std::uint64_t size = 0;
  double lines = 0;
  while (const std::size_t count = source.fetch(chunk.data(), chunk.size())) {
    const double share = source.packedBytesRead() / packedSize;
    progress.report("Unpacking", share);
    size += count;
    if (isText) lines += static_cast<double>(std::count(chunk.data(), chunk.data() + count, '\n'));
    // What follows may pack less well, so the forecast is a cautious one.
    const bool forecasts = size % kTellingSize == 0;
    const double growth = forecasts ? std::max(0.9 / share, 1.0) : 1;
    if (growth * static_cast<double>(size) > static_cast<double>(limit))
      throw InputError("it unpacks to more than {}, the limit for gzip files. Unpack it first",
                       formatBytes(static_cast<double>(limit)));
    if (forecasts && isText)
      requireMemory(growth * (static_cast<double>(size) + kBytesALine * lines), "its text, with the rows in it,");
  }
  return size;
}

std::unique_ptr<ByteSource> openGzip(const std::filesystem::path& path, std::uint64_t size) {
  return std::make_unique<GzipSource>(path, size);
}

}  // namespace pdscope

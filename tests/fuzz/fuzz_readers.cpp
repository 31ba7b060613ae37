#include <map>
#include <sys/resource.h>
#include <unistd.h>
#include <zlib.h>

#include "core/base/error.h"
#include "core/io/files.h"
#include "core/io/matlab/mat.h"
#include "core/io/numpy/archive_members.h"
#include "core/io/numpy/npy_reader.h"

/// The libFuzzer targets. The name of the program, fuzz_FORMAT, picks one.
namespace pdscope {
namespace {

void require(bool holds) {
  if (!holds) std::abort();
}

/// What the rest of the program relies on.
void check(const std::vector<Array>& arrays) {
  for (const Array& array : arrays) {
    const auto fits = [&](const auto& matrix) {
      return matrix.rows() == array.rows() && matrix.cols() == array.cols();
    };
    if (const auto* dense = std::get_if<Array::Dense>(&array.content)) require(fits(**dense));
    if (const auto* sparse = std::get_if<Array::Sparse>(&array.content)) {
      const std::span rows((*sparse)->innerIndexPtr(), (*sparse)->nonZeros());
      require(fits(**sparse) && std::ranges::all_of(rows, [&](Index i) { return i >= 0 && i < array.rows(); }));
    }
    require(!array.imaginary || fits(*array.imaginary));
    require(array.columnNames.empty() || std::ssize(array.columnNames) == array.cols());
  }
}

void readAs(const char* extension, std::string_view bytes) {
  const auto path = std::filesystem::temp_directory_path() / fmt::format("pdscope-fuzz-{}{}", getpid(), extension);
  std::ofstream(path, std::ios::binary) << bytes;
  try {
    Progress progress;
    check(readFile(path, progress).arrays);
  } catch (const InputError&) {
  }
  std::filesystem::remove(path);
}

class TextSource final : public ByteSource {
 public:
  explicit TextSource(std::string_view bytes) : ByteSource(bytes.size()), bytes_(bytes) {}

 private:
  std::size_t fetch(char* out, std::size_t count) override {
    return bytes_.copy(out, count, bytes_.size() - remaining());
  }

  std::string_view bytes_;
};

/// Takes the members straight from the bytes of a stored zip, since checksums would stop every change to them.
void readMembers(std::string_view bytes) {
  constexpr std::string_view kJoint = ".npy\x93NUMPY";
  try {
    Progress progress;
    std::vector<Array> members;
    for (std::size_t at = bytes.find(kJoint); at != std::string_view::npos; at = bytes.find(kJoint, at + 1)) {
      const std::string_view before = bytes.substr(0, at);
      TextSource source(bytes.substr(at + 4));
      members.push_back(readNpy(source, std::string(before.substr(before.rfind('\0') + 1)), progress));
    }
    check(assembleMembers(members, "fuzz", progress));
  } catch (const InputError&) {
  }
}

/// A v5 file with each variable compressed, which random changes would never make with a valid checksum.
std::string withCompressedVariables(std::string_view bytes) {
  std::string file(bytes.substr(0, kMatHeaderSize));
  for (bytes.remove_prefix(file.size()); bytes.size() >= 8;) {
    std::array<std::uint32_t, 2> tag{};
    bytes.copy(reinterpret_cast<char*>(tag.data()), sizeof tag);
    const std::string_view variable = bytes.substr(0, sizeof tag + tag[1]);
    uLongf size = compressBound(variable.size());
    std::string packed(size, '\0');
    compress2(reinterpret_cast<Bytef*>(packed.data()), &size, reinterpret_cast<const Bytef*>(variable.data()),
              variable.size(), Z_BEST_SPEED);
    tag = {15, static_cast<std::uint32_t>(size)};
    file.append(reinterpret_cast<const char*>(tag.data()), sizeof tag).append(packed, 0, size);
    bytes.remove_prefix(variable.size());
  }
  return file;
}

void readMatAs(MatVersion version, std::string_view bytes) {
  try {
    if (matVersionOf(bytes) != version) return;
  } catch (const InputError&) {
    return;
  }
  readAs(".mat", bytes);
  if (version == MatVersion::V5) readAs(".mat", withCompressedVariables(bytes));
}

void readIfItStarts(std::string_view start, const char* extension, std::string_view bytes) {
  if (bytes.starts_with(start)) readAs(extension, bytes);
}

// The header ends at the first zero byte, and the numbers follow.
void readBartPair(std::string_view bytes) {
  const auto header = std::filesystem::temp_directory_path() / fmt::format("pdscope-fuzz-{}.hdr", getpid());
  const std::size_t end = std::min(bytes.find('\0'), bytes.size());
  std::ofstream(header, std::ios::binary) << bytes.substr(0, end);
  readAs(".cfl", bytes.substr(end));
  std::filesystem::remove(header);
}

const std::map<std::string_view, void (*)(std::string_view)> kTargets{
    {"fuzz_npy", [](std::string_view bytes) { readIfItStarts(kNpyMagic, ".npy", bytes); }},
    {"fuzz_npz",
     [](std::string_view bytes) {
       readMembers(bytes);
       readIfItStarts("PK", ".npz", bytes);
     }},
    {"fuzz_table", [](std::string_view bytes) { readAs(".csv", bytes); }},
    {"fuzz_matrix_market", [](std::string_view bytes) { readIfItStarts("%", ".mtx", bytes); }},
    {"fuzz_mps", [](std::string_view bytes) { readAs(".mps", bytes); }},
    {"fuzz_mat4", [](std::string_view bytes) { readMatAs(MatVersion::V4, bytes); }},
    {"fuzz_mat5", [](std::string_view bytes) { readMatAs(MatVersion::V5, bytes); }},
    {"fuzz_mat73", [](std::string_view bytes) { readMatAs(MatVersion::V73, bytes); }},
    {"fuzz_cfl", readBartPair},
    {"fuzz_gzip", [](std::string_view bytes) { readIfItStarts("\x1F\x8B", ".gz", bytes); }},
};

}  // namespace
}  // namespace pdscope

/// Stands in for getrlimit, so that requireMemory refuses whatever is large enough for it to ask.
extern "C" int reportNoMemory(int /*resource*/, rlimit* limit) {
  *limit = {0, 0};
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  pdscope::kTargets.at(program_invocation_short_name)({data, size});
  return 0;
}

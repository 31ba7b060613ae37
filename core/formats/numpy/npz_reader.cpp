#include "core/base/error.h"
#include "core/formats/numpy/archive_members.h"
#include "core/formats/numpy/npy_reader.h"
#include "core/formats/numpy/npz.h"
#include "core/formats/numpy/zip_handle.h"

namespace pdscope {
namespace {

constexpr std::string_view kSuffix = ".npy";

class MemberSource final : public ByteSource {
 public:
  MemberSource(zip_t* archive, const zip_stat_t& entry)
      : ByteSource(entry.size), file_(zip_fopen_index(archive, entry.index, 0), zip_fclose) {
    if (!file_) throw InputError("it cannot be unpacked ({})", zip_strerror(archive));
  }

  /// libzip compares the checksum only when it is asked to read past the end.
  void verifyChecksum(Progress& progress) {
    std::array<char, 4096> rest{};
    while (fetch(rest.data(), rest.size()) > 0) progress.checkpoint();
  }

 private:
  std::size_t fetch(char* out, std::size_t count) override {
    const zip_int64_t fetched = zip_fread(file_.get(), out, count);
    if (fetched < 0) throw InputError("the archive is damaged ({})", zip_file_strerror(file_.get()));
    return fetched;
  }

  std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file_;
};

/// A false size in the directory would let a false header through to the allocation.
void requirePlausibleSize(const zip_stat_t& entry, std::uintmax_t archiveSize) {
  constexpr double kBestDeflateRatio = 1032;
  if (entry.comp_method != ZIP_CM_STORE && entry.comp_method != ZIP_CM_DEFLATE) {
    throw InputError("it is packed by zip method {}, which NumPy does not use. Unpack the archive first",
                     entry.comp_method);
  }
  const double most =
      static_cast<double>(entry.comp_size) * (entry.comp_method == ZIP_CM_STORE ? 1 : kBestDeflateRatio);
  if (entry.comp_size > archiveSize || static_cast<double>(entry.size) > most) {
    throw InputError("the archive is damaged: it claims more data than it holds");
  }
}

Array readMember(zip_t* archive, const zip_stat_t& entry, std::uintmax_t archiveSize, Progress& progress) {
  const std::string_view fileName = entry.name;
  const std::string name(fileName.substr(0, fileName.size() - kSuffix.size()));
  try {
    requirePlausibleSize(entry, archiveSize);
    MemberSource source(archive, entry);
    Array array = readNpy(source, name, progress);
    source.verifyChecksum(progress);
    return array;
  } catch (const InputError& error) {
    throw InputError("array {}: {}", name, error.what());
  }
}

}  // namespace

std::vector<Array> readNpz(const std::filesystem::path& path, Progress& progress) {
  int code = 0;
  const ZipHandle archive(zip_open(path.c_str(), ZIP_RDONLY, &code), zip_discard);
  if (!archive) throw InputError("the archive is damaged or cut short ({})", zipErrorText(code));
  if (const char* comment = zip_get_archive_comment(archive.get(), nullptr, 0)) requireKnownArchiveVersion(comment);

  std::error_code ignored;
  const std::uintmax_t archiveSize = std::filesystem::file_size(path, ignored);
  std::vector<Array> members;
  const zip_int64_t count = zip_get_num_entries(archive.get(), 0);
  for (zip_int64_t index = 0; index < count; ++index) {
    zip_stat_t entry;
    if (zip_stat_index(archive.get(), index, 0, &entry) != 0) {
      throw InputError("the archive is damaged ({})", zip_strerror(archive.get()));
    }
    const std::string_view name = entry.name;
    if (name == "[Content_Types].xml" || name == "mimetype") {
      throw InputError(
          "this is an office document other than an .xlsx or .ods workbook, which cannot be read. Save it as one, or "
          "as CSV");
    }
    if (name.ends_with(kSuffix)) {
      members.push_back(readMember(archive.get(), entry, archiveSize, progress));
    } else if (!name.ends_with('/')) {
      members.push_back({std::string(name), {}, Unreadable{"is not a NumPy array"}, nullptr, "file"});
    }
  }
  if (std::ranges::all_of(members, [](const Array& member) { return member.storedAs == "file"; })) {
    throw InputError("this zip archive holds no NumPy arrays. If it holds tables, unpack it first");
  }
  return assembleMembers(members, path.stem().string(), progress);
}

}  // namespace pdscope

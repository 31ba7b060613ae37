#include "core/formats/workbook/xml_archive.h"

#include <charconv>
#include <expat.h>

#include "core/base/error.h"
#include "core/base/memory.h"
#include "core/formats/gzip_source.h"

namespace pdscope {
namespace {

std::string_view withoutXmlPrefix(std::string_view name) { return name.substr(name.rfind(':') + 1); }

// An exception must not pass through Expat, so it waits here.
struct XmlParse {
  template <class Work>
  static void guarded(void* self, Work work) {
    auto& parse = *static_cast<XmlParse*>(self);
    try {
      if (!parse.failure) work(parse.handler);
    } catch (...) {
      parse.failure = std::current_exception();
      XML_StopParser(parse.parser.get(), XML_FALSE);
    }
  }

  XmlHandler& handler;
  std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser{XML_ParserCreate(nullptr), XML_ParserFree};
  std::exception_ptr failure = nullptr;
};

}  // namespace

std::string_view XmlHandler::Attributes::operator[](std::string_view name) const {
  for (const char** pair = pairs; *pair != nullptr; pair += 2) {
    if (withoutXmlPrefix(pair[0]) == name) return pair[1];
  }
  return {};
}

bool XmlHandler::Attributes::says(std::string_view name, std::string_view value) const {
  for (const char** pair = pairs; *pair != nullptr; pair += 2) {
    if (withoutXmlPrefix(pair[0]) == name && pair[1] == value) return true;
  }
  return false;
}

Index XmlHandler::Attributes::count(std::string_view name, Index otherwise) const {
  constexpr Index kMostCount = 1 << 30;
  const std::string_view digits = (*this)[name];
  if (digits.empty()) return otherwise;
  Index value = -1;
  std::from_chars(digits.data(), digits.data() + digits.size(), value);
  if (value < 0 || value > kMostCount) throw InputError("the workbook is damaged: {} is not a count", name);
  return value;
}

XmlArchive::XmlArchive(const std::filesystem::path& path, Progress& progress)
    : archive_(zip_open(path.c_str(), ZIP_RDONLY, nullptr), zip_discard), progress_(progress) {}

bool XmlArchive::has(const std::string& member) const {
  return archive_ && zip_name_locate(archive_.get(), member.c_str(), ZIP_FL_NOCASE) >= 0;
}

void XmlArchive::read(const std::string& member, XmlHandler& handler) const {
  zip_stat_t entry;
  if (!has(member) || zip_stat(archive_.get(), member.c_str(), ZIP_FL_NOCASE, &entry) != 0)
    throw InputError("the workbook is damaged: it lacks {}", member);
  if (entry.size > kMostUnpackedBytes)
    throw InputError("{} unpacks to {}, and the limit is {}", member, formatBytes(static_cast<double>(entry.size)),
                     formatBytes(kMostUnpackedBytes));
  const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file(zip_fopen_index(archive_.get(), entry.index, 0),
                                                                zip_fclose);
  if (!file) throw InputError("{} cannot be unpacked ({})", member, zip_strerror(archive_.get()));
  XmlParse parse{handler};
  XML_Parser parser = parse.parser.get();
  if (parser == nullptr) throw std::bad_alloc();
  XML_SetUserData(parser, &parse);
  XML_SetStartElementHandler(parser, [](void* self, const char* name, const char** pairs) {
    XmlParse::guarded(self, [&](XmlHandler& taker) { taker.open(withoutXmlPrefix(name), {pairs}); });
  });
  XML_SetEndElementHandler(parser, [](void* self, const char* name) {
    XmlParse::guarded(self, [&](XmlHandler& taker) { taker.close(withoutXmlPrefix(name)); });
  });
  XML_SetCharacterDataHandler(parser, [](void* self, const char* piece, int size) {
    XmlParse::guarded(self, [&](XmlHandler& taker) { taker.text({piece, static_cast<std::size_t>(size)}); });
  });
  // No spreadsheet declares entities, which can expand without end.
  XML_SetStartDoctypeDeclHandler(parser, [](void* self, const char*, const char*, const char*, int) {
    XmlParse::guarded(self,
                      [](XmlHandler&) { throw InputError("the workbook is damaged: it declares a document type"); });
  });
  std::vector<char> chunk(1 << 18);
  for (zip_uint64_t total = 0, count = 1; count > 0;) {
    progress_.report("Reading the workbook", static_cast<double>(total) / static_cast<double>(entry.size + 1));
    const zip_int64_t fetched = zip_fread(file.get(), chunk.data(), chunk.size());
    if (fetched < 0) throw InputError("the workbook is damaged ({})", zip_file_strerror(file.get()));
    count = fetched;
    total += count;
    if (total > entry.size) throw InputError("the workbook is damaged: {} is longer than it claims", member);
    if (XML_Parse(parser, chunk.data(), static_cast<int>(count), count == 0 ? 1 : 0) == XML_STATUS_OK) continue;
    if (parse.failure) std::rethrow_exception(parse.failure);
    throw InputError("the workbook is damaged: {} in {}", XML_ErrorString(XML_GetErrorCode(parser)), member);
  }
}

}  // namespace pdscope

#pragma once

#include <filesystem>

#include "core/base/progress.h"
#include "core/formats/numpy/zip_handle.h"

namespace pdscope {

/// Takes the events of an XML document. Names come without their prefixes.
class XmlHandler {
 public:
  struct Attributes {
    /// Empty when there is none.
    std::string_view operator[](std::string_view name) const;
    /// Whether any attribute of that name has the value; there may be one for each prefix.
    bool says(std::string_view name, std::string_view value) const;
    /// A count from 0 up.
    Index count(std::string_view name, Index otherwise) const;
    const char** pairs;
  };

  virtual ~XmlHandler() = default;
  virtual void open(std::string_view name, const Attributes& attributes) = 0;
  virtual void close(std::string_view /*name*/) {}
  virtual void text(std::string_view /*piece*/) {}
};

/// A zip archive of XML documents, which are read by Expat as they are unpacked.
class XmlArchive {
 public:
  XmlArchive(const std::filesystem::path& path, Progress& progress);

  bool has(const std::string& member) const;
  /// Throws an InputError when the member is absent, damaged or too large.
  void read(const std::string& member, XmlHandler& handler) const;

 private:
  ZipHandle archive_;
  Progress& progress_;
};

}  // namespace pdscope

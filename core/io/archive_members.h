#pragma once

#include "core/io/npy_writer.h"

/// How sparse matrices and transforms are spread over the plain arrays that an archive can hold.
namespace pdscope {

struct ArchiveMember {
  std::string name;  ///< without ".npy"
  NpyStream stream;
};

std::vector<ArchiveMember> splitIntoMembers(const std::vector<Array>& arrays, Progress& progress);

/// The inverse. A lone sparse matrix from SciPy has no name of its own, and gets `fallbackName`.
std::vector<Array> assembleMembers(const std::vector<Array>& members, const std::string& fallbackName,
                                   Progress& progress);

}  // namespace pdscope

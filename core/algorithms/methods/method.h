#pragma once

#include "core/algorithms/catalog.h"

namespace pdscope {

/// What users choose with --method, and what runs in a race.
struct MethodEntry {
  /// How it cuts A into blocks of columns.
  enum class Blocks { AsItsAlgorithm, Whole, OfWidth, OfOne };
  /// One line of its update, in plain letters with ^{…} and _{…} as in TeX, and what that line does.
  struct Line {
    std::string_view formula;
    std::string_view meaning;
  };

  /// Then g must be separable over the blocks, and their order matters.
  bool movesBlocks() const { return blocks == Blocks::OfWidth || blocks == Blocks::OfOne; }

  std::string_view name;
  std::string_view label;
  std::string_view summary;  ///< a sentence for its button
  Blocks blocks;
  /// It says which problems it accepts. Null for Auto, which chooses one.
  const AlgorithmEntry* algorithm = nullptr;

  // For "How it works".
  std::string_view title = label;
  std::string_view introduction = {};
  std::vector<Line> update = {};
};

/// Each is defined in this folder, and registered in method.cpp. A Method is a place in this list.
std::span<const MethodEntry> methods();

/// Throws an InputError for a value that stands for none.
const MethodEntry& methodEntry(Method method);

}  // namespace pdscope

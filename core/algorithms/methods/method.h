#pragma once

#include "core/algorithms/catalog.h"

namespace pdscope {

struct StepScale;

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

  /// A method from the literature, with one free step, which users set as σ.
  bool isRival() const { return scale != nullptr; }
  bool isPapers() const { return algorithm != nullptr && !isRival(); }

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
  // For a rival.
  /// What σ is in its update, to complete "σ is …".
  std::string_view step = {};
  /// Suggests σ, and measures what the method needs of A.
  StepScale (*scale)(const Model& model, const SolverOptions& options, Progress& progress) = nullptr;
  bool drawsRows = false;  ///< the order and the seed act on it
  bool takesSubsets = false;
};

/// Each is defined in this folder, and registered in method.cpp. A Method is a place in this list.
std::span<const MethodEntry> methods();

/// Throws an InputError for a name that is none of theirs.
Method methodNamed(std::string_view name);
/// Throws an InputError for a value that stands for none.
const MethodEntry& methodEntry(Method method);

}  // namespace pdscope

#pragma once

#include <span>
#include <vector>

/// Defines `std::span<const Type> function()`, whose entries come from the functions that follow. Each of those
/// takes nothing, returns a Type, and is defined in the file of its part.
#define PDSCOPE_REGISTRY(Type, function, ...)                          \
  using function##Maker = Type();                                      \
  function##Maker __VA_ARGS__;                                         \
  std::span<const Type> function() {                                   \
    static const auto kEntries = [] {                                  \
      std::vector<Type> entries;                                       \
      for (const auto make : {__VA_ARGS__}) entries.push_back(make()); \
      return entries;                                                  \
    }();                                                               \
    return kEntries;                                                   \
  }

#pragma once

#include <fmt/format.h>

#include <stdexcept>

namespace pdscope {

/// Bad input or usage. The message is for the user, and names the place and the cause.
class InputError : public std::runtime_error {
 public:
  template <class... Args>
  explicit InputError(fmt::format_string<Args...> message, Args&&... args)
      : std::runtime_error(fmt::format(message, std::forward<Args>(args)...)) {}
};

/// Does the work, and puts `name`, such as a file's, before the message of any InputError from it.
template <class Work>
auto naming(const std::string& name, Work work) {
  try {
    return work();
  } catch (const InputError& error) {
    throw InputError("{}: {}", name, error.what());
  }
}

}  // namespace pdscope

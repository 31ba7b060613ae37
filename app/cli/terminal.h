#pragma once

#include <mutex>
#include <string>
#include <thread>
#include <vector>

#include "core/base/progress.h"

namespace pdscope {

/// The first Ctrl+C or SIGTERM cancels this, and the second ends the program.
Progress& progressCancelledByUser();

/// One line on standard error, after the program's name.
void printMessage(std::string_view text) noexcept;

/// A message on how the input was read, or on what was left unused. The JSON report repeats it.
void printNote(std::string text);
void printNotes(const std::vector<std::string>& notes);
const std::vector<std::string>& notesPrinted();

/// Throws an InputError unless all that was printed on standard output has been written.
void requireOutputWritten();

/// Control characters in a user's text would act on the terminal.
std::string printable(std::string_view text);

/// While it lives, shows on standard error how far the work is, if that is a terminal.
class ProgressLine {
 public:
  explicit ProgressLine(const Progress& progress);

  /// True when the line would show something new: the time to call show().
  bool wantsText() const { return wantsText_; }
  /// Shown in place of the stage of the progress.
  void show(std::string text);

 private:
  void draw(const Progress& progress, const std::stop_token& stop);

  std::atomic<bool> wantsText_ = false;
  std::mutex mutex_;
  std::string text_;
  std::jthread thread_;
};

}  // namespace pdscope

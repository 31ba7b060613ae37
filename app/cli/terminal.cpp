#include "app/cli/terminal.h"

#include <fmt/format.h>

#include <condition_variable>
#include <csignal>
#include <system_error>
#include <unistd.h>

#include "core/base/error.h"
#include "core/base/text.h"

namespace pdscope {
namespace {

constexpr const char* kEraseLine = "\r\033[K";

Progress userProgress;
std::vector<std::string> printedNotes;

void cancelOnSignal(int number) {
  userProgress.cancel();
  std::signal(number, SIG_DFL);
}

}  // namespace

Progress& progressCancelledByUser() {
  std::signal(SIGINT, cancelOnSignal);
  std::signal(SIGTERM, cancelOnSignal);
  return userProgress;
}

void printMessage(std::string_view text) noexcept {
  std::fprintf(stderr, "%spdscope: %s\n", isatty(STDERR_FILENO) != 0 ? kEraseLine : "", printable(text).c_str());
}

void printNote(std::string text) {
  if (isWarning(text) && isatty(STDERR_FILENO) != 0) {
    fmt::print(stderr, "{}\033[1mpdscope: {}\033[0m\n", kEraseLine, printable(text));
  } else {
    printMessage(text);
  }
  printedNotes.push_back(std::move(text));
}

void printNotes(const std::vector<std::string>& notes) {
  // Warnings come last, so that routine remarks do not bury them.
  for (const bool warns : {false, true}) {
    for (const std::string& note : notes) {
      if (isWarning(note) == warns) printNote(note);
    }
  }
}

const std::vector<std::string>& notesPrinted() { return printedNotes; }

void requireOutputWritten() {
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0)
    throw InputError("cannot write to standard output: {}", std::generic_category().message(errno));
}

std::string printable(std::string_view text) {
  std::string safe(text);
  std::ranges::replace_if(
      safe, [](unsigned char character) { return character < ' ' || character == 0x7f; }, ' ');
  return safe;
}

ProgressLine::ProgressLine(const Progress& progress) {
  if (isatty(STDERR_FILENO) == 0) return;
  thread_ = std::jthread([this, &progress](const std::stop_token& stop) { draw(progress, stop); });
}

void ProgressLine::show(std::string text) {
  const std::scoped_lock lock(mutex_);
  text_ = std::move(text);
  wantsText_ = false;
}

void ProgressLine::draw(const Progress& progress, const std::stop_token& stop) {
  std::condition_variable_any pause;
  std::unique_lock lock(mutex_);
  while (!pause.wait_for(lock, stop, std::chrono::milliseconds(150), [&] { return stop.stop_requested(); })) {
    // Text that has not been renewed gives way to the stage of whatever is holding it up.
    const bool inStage = *progress.stage() != '\0' && (text_.empty() || (wantsText_ && progress.fraction() < 0.9));
    const std::string line = inStage ? fmt::format("{} {:.0f}%", progress.stage(), 100 * progress.fraction()) : text_;
    std::fprintf(stderr, "%s%s", kEraseLine, line.c_str());
    wantsText_ = true;
  }
  std::fputs(kEraseLine, stderr);
}

}  // namespace pdscope

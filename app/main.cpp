#include <filesystem>

#include "app/cli/terminal.h"
#include "app/commands/commands.h"
#include "core/base/error.h"
#include "core/base/memory.h"
#include "ui/window/application.h"

#ifdef __GLIBC__
#include <malloc.h>

#include "core/formats/files.h"
#include "core/loading/overlay_file.h"
#endif

namespace pdscope {
namespace {

// Qt would abort the program instead.
void requireDisplay() {
#ifdef __linux__
  for (const char* variable : {"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"}) {
    if (const char* value = std::getenv(variable); value != nullptr && *value != '\0') return;
  }
  throw InputError("there is no display to open the window on. The subcommands need none: see pdscope --help");
#endif
}

// The iterations make and free vectors of megabytes. By default glibc hands each back, and every page faults anew.
void keepFreedMemory() {
#ifdef __GLIBC__
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 128 << 20);
  // Page faults take much of a short run's time, so the start of the heap gets huge pages. The pieces are freed at
  // once, and the heap keeps their pages.
  constexpr std::size_t kPiece = 30 << 20;
  const std::array pieces{std::make_unique_for_overwrite<char[]>(kPiece),
                          std::make_unique_for_overwrite<char[]>(kPiece),
                          std::make_unique_for_overwrite<char[]>(kPiece)};
  for (const auto& piece : pieces) preferHugePages(piece.get(), kPiece);
#endif
}

int run(int argc, char** argv) {
  keepFreedMemory();
  std::array commands{makeGenerateCommand(), makeSolveCommand(),     makeRecoverCommand(), makeFitCommand(),
                      makePredictCommand(),  makeRaceCommand(),      makeSweepCommand(),   makePhaseCommand(),
                      makeGeometryCommand(), makeReproduceCommand(), makeInspectCommand(), makeConvertCommand()};
  const ProgramHelp help{"pdscope", "See sparse recovery happen. With no subcommand, opens the window.",
                         "pdscope SUBCOMMAND --help explains each subcommand. None of them needs a display.",
                         "a problem, a data file or a workspace to open in the window"};
  const Request request = parseArguments(argc, argv, help, commands);
  if (request.reply) {
    fmt::print("{}", *request.reply);
    return kSolved;
  }
  if (request.command) return request.command->run(progressCancelledByUser());
  if (std::error_code ignored; !request.file.empty() && !std::filesystem::exists(sheetOf(request.file).path, ignored)) {
    throw InputError("{} is neither a file nor a subcommand (see pdscope --help)", request.file);
  }
  for (Progress progress; const std::string& overlay : request.overlays) {
    if (std::error_code ignored; !std::filesystem::is_directory(overlay, ignored)) Overlay::read(overlay, progress);
  }
  requireDisplay();
  return runWindow(argc, argv, request.file, request.overlays);
}

}  // namespace
}  // namespace pdscope

int main(int argc, char** argv) {
  using namespace pdscope;
  try {
    const int exitCode = run(argc, argv);
    requireOutputWritten();
    return exitCode;
  } catch (const Interrupted&) {
    printMessage("cancelled before there was anything to keep");
    return kUnsolved;
  } catch (const std::bad_alloc&) {
    printMessage("out of memory");
  } catch (const std::exception& error) {
    printMessage(error.what());
  }
  return kBadInput;
}

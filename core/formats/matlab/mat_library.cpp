#include "core/formats/matlab/mat_library.h"

#include <hdf5.h>

namespace pdscope {
namespace {

std::timed_mutex matLibraryMutex;
std::string matComplaint;

/// The message is const from matio 1.5.28 on.
template <class Character>
void keepMatioComplaint(int level, Character* message) {
  if (matComplaint.empty() && level <= (MATIO_LOG_LEVEL_CRITICAL)) matComplaint = message;
}

/// The innermost entry of the stack is the cause.
herr_t keepHdf5Complaint(hid_t stack, void* /*unused*/) {
  const auto keep = [](unsigned /*depth*/, const H5E_error2_t* error, void* /*unused*/) -> herr_t {
    if (matComplaint.empty() && error->desc) matComplaint = error->desc;
    return 0;
  };
  return H5Ewalk2(stack, H5E_WALK_UPWARD, keep, nullptr);
}

}  // namespace

MatLibrary::MatLibrary(const Progress& progress) : lock_(matLibraryMutex, std::defer_lock) {
  while (!lock_.try_lock_for(std::chrono::milliseconds(5))) progress.checkpoint();
  // After a damaged file, HDF5's cleaning up at exit prints or crashes.
  [[maybe_unused]] static const herr_t once = H5dont_atexit();
  Mat_LogInitFunc("pdscope", keepMatioComplaint);
  H5Eset_auto2(H5E_DEFAULT, keepHdf5Complaint, nullptr);  // holds for this thread only
  matComplaint.clear();
}

std::string MatLibrary::takeComplaint() { return std::exchange(matComplaint, {}); }

}  // namespace pdscope

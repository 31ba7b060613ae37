#include "ui/session/loader.h"

#include "core/base/error.h"
#include "core/loading/run_file.h"
#include "ui/media/picture_file.h"

namespace pdscope {
namespace {

Dataset readArraysOrWorkspace(const std::filesystem::path& path, const TableOptions& options, Progress& progress) {
  try {
    return readAnyFile(path, qtPictures(), progress, options);
  } catch (const InputError& error) {
    if (path.extension() != kWorkspaceExtension) throw;
    throw InputError("This workspace cannot be opened. {}", error.what());
  }
}

}  // namespace

void Loader::start(std::function<Delivery(Progress&)> work) {
  cancel();
  auto run = [this, work = std::move(work)](Job& job) {
    job.publish([this, deliver = work(job.progress())] {
      job_ = 0;
      deliver();
    });
  };
  job_ = jobs_.start(std::move(run), [this](const QString& message) {
    job_ = 0;
    emit failed(message);
  });
}

void Loader::load(ProblemOrigin origin, std::vector<Dataset> known, TakeProblem take) {
  start([origin = std::move(origin), known = std::move(known),
         take = std::move(take)](Progress& progress) mutable -> Delivery {
    if (auto* signal = std::get_if<SignalSource>(&origin)) signal->allowsTiles = !signal->prior;
    Problem problem = Problem::of(arraysFrom(origin, qtPictures(), progress, std::move(known)), progress);
    auto loaded = std::make_shared<const LoadedProblem>(LoadedProblem::of(std::move(problem), origin));
    return [take, loaded = std::move(loaded)] { take(loaded); };
  });
}

void Loader::read(const std::filesystem::path& path, TableOptions options, TakeDocument take) {
  options.previews = path.extension() != kWorkspaceExtension;
  start([this, path, options, take = std::move(take)](Progress& progress) -> Delivery {
    Dataset dataset = readArraysOrWorkspace(path, options, progress);
    if (!take || !isDocument(dataset)) return [this, dataset = std::move(dataset)] { emit fileRead(dataset); };
    return [take, document = documentOf(dataset, progress), isWorkspace = !RunFile::isIn(dataset)] {
      take(document, isWorkspace);
    };
  });
}

}  // namespace pdscope

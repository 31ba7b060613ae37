#include "core/loading/rpca_file.h"

#include "core/base/error.h"
#include "core/loading/source_files.h"

namespace pdscope {
namespace {

// The entry as a side of a frame; 0 when it cannot be one.
Index sideIn(const Array* array, Index entry, Index entries) {
  const auto* dense = array == nullptr ? nullptr : std::get_if<Array::Dense>(&array->content);
  if (dense == nullptr || (*dense)->size() != entries) return 0;
  const double side = (**dense)(entry);
  return side >= 1 && side <= 1e9 && side == std::floor(side) ? static_cast<Index>(side) : 0;
}

std::optional<FrameAxis> statedAxis(const Dataset& dataset, const ProblemSource& source) {
  return source.frameAxis ? source.frameAxis : fromName<FrameAxis>(dataset.text("frame_axis"));
}

}  // namespace

const Array* matrixToSplit(const Dataset& dataset) {
  if (const Array* named = dataset.find("M")) return named;
  const auto isMatrix = [](const Array& array) { return array.holdsNumbers() && array.rows() > 1 && array.cols() > 1; };
  if (dataset.arrays.size() == 1) return dataset.arrays.data();
  return std::ranges::count_if(dataset.arrays, isMatrix) == 1 ? &*std::ranges::find_if(dataset.arrays, isMatrix)
                                                              : nullptr;
}

std::optional<Frames> framesOf(const Array& m, const Dataset& dataset, const ProblemSource& source,
                               std::vector<std::string>& notes) {
  const std::optional<FrameAxis> stated = statedAxis(dataset, source);
  if (m.shape.size() == 3) {
    // NumPy users stack frames along the first axis, and MATLAB users along the last.
    const FrameAxis axis = stated.value_or(dataset.format.starts_with("NumPy") ? FrameAxis::First : FrameAxis::Last);
    if (!stated)
      notes.push_back(fmt::format("Took the {} axis of the {} array as its frames.", nameOf(axis), m.shapeText()));
    const std::size_t first = axis == FrameAxis::First ? 1 : 0;
    if ((source.frameHeight > 0 && source.frameHeight != m.shape[first]) ||
        (source.frameWidth > 0 && source.frameWidth != m.shape[first + 1]))
      throw InputError("M is {}, so its frames are {}×{}; leave out --frame", m.shapeText(), m.shape[first],
                       m.shape[first + 1]);
    return Frames{m.shape[first], m.shape[first + 1], axis};
  }
  const FrameAxis axis = stated.value_or(FrameAxis::Last);
  const Index area = axis == FrameAxis::First ? m.cols() : m.rows();
  if (const Index height = source.frameHeight; height > 0) {
    if (source.frameWidth == 0 && area % height != 0)
      throw InputError("a frame of {} pixels cannot be {} high", area, height);
    return Frames{height, source.frameWidth > 0 ? source.frameWidth : area / height, axis};
  }
  const Array* size = dataset.find("frame_size");
  if (const Frames frames{sideIn(size, 0, 2), sideIn(size, 1, 2), axis}; frames.area() == area) return frames;
  const Frames frames{sideIn(dataset.find("m"), 0, 1), sideIn(dataset.find("n"), 0, 1), axis};
  if (frames.area() != area || area == 0) return std::nullopt;
  notes.push_back(fmt::format("Took m and n as the size of a frame, {}×{}.", frames.height, frames.width));
  return frames;
}

ProblemArrays rpcaProblemOf(const Array& m, const Dataset& dataset, const ProblemSource& source,
                            std::optional<Array> truth, Progress& progress) {
  ProblemArrays problem;
  problem.name = dataset.path.filename().string();
  naming(problem.name, [&] {
    if (source.a || source.b || source.weights || source.column > 0 || !source.response.empty() || source.transpose ||
        source.centre || source.scale) {
      throw InputError("robust PCA takes one matrix, M, and none of the options for A and b");
    }
    RobustPca::Data data{m, framesOf(m, dataset, source, problem.notes), std::move(truth)};
    if (const Array* names = dataset.find("column_names"); names != nullptr && std::ssize(names->lines()) == m.cols())
      data.m.columnNames = names->lines();
    if (const Array* names = dataset.find("row_names")) data.m.rowNames = names->lines();
    if (const Array* sparse = dataset.find("S_true"); sparse != nullptr && sparse->holdsNumbers())
      data.trueSparse = *sparse;
    // An older workspace keeps the λ that its runs were made with.
    data.lambdaCountsObserved =
        dataset.find("workspace") == nullptr || dataset.find(RobustPca::kLambdaRuleMember) != nullptr;
    problem.formulation = std::make_shared<RobustPca>(std::move(data), progress);
  });
  return problem;
}

ProblemArrays readRpca(SourceFiles& files, const ProblemSource& source, Progress& progress) {
  if (!source.m && source.file.empty()) throw InputError("M is missing: give a file, or -M FILE");
  std::optional<Array> truth = findArray(files, source, source.truth, {"L_true"});
  const Dataset& dataset = files.open(source.m ? source.m->path : source.file);
  const Array* found = source.m && !source.m->name.empty() ? &dataset.pick(source.m->name) : matrixToSplit(dataset);
  if (found == nullptr) refuseWithout("M", files, {.file = dataset.path});
  const std::optional<Array> m = *found;
  ProblemArrays problem = rpcaProblemOf(*m, dataset, source, std::move(truth), progress);
  const std::vector<std::string> notes = files.notes();
  problem.notes.insert(problem.notes.begin(), notes.begin(), notes.end());
  if (!source.file.empty()) {
    std::vector<std::string_view> read{m->name, "L_true", "S_true", "frame_size"};
    if (files.open(source.file).find("frame_size") == nullptr && source.frameHeight == 0)
      read.insert(read.end(), {"m", "n"});
    noteUnused(files.open(source.file), read, source, problem.notes);
  }
  return problem;
}

}  // namespace pdscope

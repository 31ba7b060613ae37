#include "core/measurements/tuning.h"

#include <bit>

namespace pdscope {

std::vector<Array> Tuning::arrays() const {
  std::vector<std::string> names;
  Matrix table(std::ssize(candidates), 6);
  for (const auto& [prior, shape, lambda, isNoisy, error] : candidates) {
    table.row(std::ssize(names)) << static_cast<double>(shape.window), shape.tilt, static_cast<double>(shape.order),
        lambda, isNoisy ? 1 : 0, error;
    names.push_back(prior);
  }
  return {Array::ofLines("sample_priors", std::move(names)), Array::ofMatrix("sample_candidates", std::move(table)),
          Array::ofVector("sample_tuning", Vector{{expectedError, denoises ? 1.0 : 0.0, plainError, noise}})};
}

std::shared_ptr<const Tuning> Tuning::find(const Dataset& dataset, Progress& progress) {
  if (dataset.find("sample_tuning") == nullptr) return nullptr;
  const auto require = [](bool holds) {
    if (!holds) throw InputError("the saved choice of a prior is damaged");
  };
  const Vector overall = dataset.pick("sample_tuning").dense(progress)->reshaped();
  const std::vector<std::string> names = dataset.pick("sample_priors").lines();
  const Matrix table = *dataset.pick("sample_candidates").dense(progress);
  require(overall.size() >= 2 && overall.size() <= 4 && overall[0] >= 0 && !names.empty() &&
          table.rows() == std::ssize(names) && table.cols() == 6);
  Tuning tuning{
      {}, overall[0], overall[1] != 0, overall.size() > 2 ? overall[2] : kNaN, overall.size() > 3 ? overall[3] : kNaN};
  for (const std::string& name : names) {
    const Vector row = table.row(std::ssize(tuning.candidates));
    require((row[0] == 0 || (row[0] >= 8 && row[0] <= 65536 && std::has_single_bit(static_cast<unsigned>(row[0])))) &&
            row[1] >= 0 && row[1] <= 4 && row[2] >= 1 && row[2] <= 8 && !(row[3] <= 0) && !std::isinf(row[3]));
    tuning.candidates.push_back({std::string(priorNamed(name).name),
                                 {static_cast<Index>(row[0]), row[1], static_cast<Index>(row[2])},
                                 row[3],
                                 row[4] != 0,
                                 row[5]});
  }
  return std::make_shared<const Tuning>(std::move(tuning));
}

}  // namespace pdscope

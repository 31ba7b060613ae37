#include "core/cluster/sliced_problem.h"

#include "core/algorithms/primal_dual/block_primal_dual.h"
#include "core/arrays/array_checks.h"
#include "core/arrays/precision.h"
#include "core/cluster/sliced_operator.h"
#include "core/formats/numpy/npy_header.h"
#include "core/formats/numpy/npy_reader.h"
#include "core/formats/table/table.h"
#include "core/models/models.h"

namespace pdscope {
namespace {

NpyColumns readShare(const Communicator& communicator, const ArrayLocation& location, bool transpose,
                     Progress& progress) {
  return naming(location.path.string(), [&] {
    if (FileSource probe(location.path);
        probe.remaining() < kNpyMagic.size() || probe.readString(kNpyMagic.size()) != kNpyMagic)
      throw InputError("A must be a .npy file, for each rank to read its own columns; pdscope convert makes one");
    FileSource file(location.path);
    NpyColumns columns = readNpyColumns(file, communicator.rank(), communicator.size(), transpose, progress);
    for (Index k = 0; k < columns.taken.cols(); ++k) {
      const auto column = columns.taken.col(k);
      if (!std::isfinite(column.squaredNorm()))
        requireFinite(column, "A", communicator.rank() + k * communicator.size());
    }
    return columns;
  });
}

// Machines with disks of their own can have different files under one name.
void requireSameOnAllRanks(const Communicator& communicator, const Problem& problem, const Vector& b) {
  const auto digestOf = [](const Vector* values) {
    const std::string_view bytes = values == nullptr ? std::string_view()
                                                     : std::string_view(reinterpret_cast<const char*>(values->data()),
                                                                        values->size() * sizeof(double));
    return std::hash<std::string_view>()(bytes);
  };
  const std::string own = fmt::format("{} {} {} {}", problem.arrays.a.shapeText(), digestOf(&b),
                                      digestOf(problem.weights.get()), digestOf(problem.truth.get()));
  const std::string leaders = communicator.broadcast(own, 0);
  communicator.attempt([&] {
    if (own != leaders) throw InputError("the input files differ from those that rank 0 read");
  });
}

/// The paper's iteration on this rank's entries of x. The others' come once an epoch, for the termination test.
class SlicedIteration final : public Algorithm {
 public:
  SlicedIteration(const Model& model, const SolverOptions& options, Progress& progress)
      : a_(dynamic_cast<const SlicedOperator&>(model.system->a())),
        stepping_(through(model, a_.forSteps())),
        iteration_(stepping_, options, progress) {}

  Iterate advance(Index epoch, std::vector<Event>& events, Progress& progress) override {
    Iterate reached = iteration_.advance(epoch, events, progress);
    a_.gather(reached.x);
    a_.gather(reached.average);
    return reached;
  }
  double sigma() const override { return iteration_.sigma(); }
  void setSteps(const Steps& steps) override { iteration_.setSteps(steps); }

 private:
  static Model through(Model model, std::shared_ptr<const Operator> a) {
    model.system = model.system->through(std::move(a));
    return model;
  }

  const SlicedOperator& a_;
  Model stepping_;
  BlockPrimalDual iteration_;
};

}  // namespace

Problem readSlicedProblem(const Communicator& communicator, const ProblemSource& source) {
  Progress progress;
  Problem problem;
  Matrix held;
  Vector b;
  Vector precision = Vector::Zero(2);
  communicator.attempt([&] {
    if (!source.a || !source.b) throw InputError("give the matrix with -A FILE.npy, and the measurements with -b FILE");
    std::vector<Dataset> tables;
    const auto read = [&](const ArrayLocation& location) {
      const Dataset dataset = readFile(location.path, progress, source.table);
      for (const auto& note : dataset.notes)
        problem.arrays.notes.push_back(location.path.filename().string() + ": " + note);
      tables.push_back(dataset);
      return dataset.pick(location.name);
    };
    // The small files first, so that a slip in a name shows before the long wait.
    const Array measurements = read(*source.b);
    if (source.truth) problem.arrays.truth = read(*source.truth);
    if (source.weights) problem.arrays.weights = read(*source.weights);
    if (std::optional<std::string> note = checkOptionsApplied(source.table, tables))
      problem.arrays.notes.push_back(std::move(*note));
    NpyColumns columns = readShare(communicator, *source.a, source.transpose, progress);
    held = std::move(columns.taken);
    const Array& a = problem.arrays.a = {"A", {held.rows(), columns.total}, Unreadable{"is spread over the ranks"}};
    if (columns.storedByRows && communicator.size() > 1) {
      problem.arrays.notes.emplace_back(
          "A is stored by rows, so each rank passed over the whole file. With numpy.asfortranarray, each reads only "
          "its own columns.");
    }
    if (a.rows() != a.cols() && measurements.rows() * measurements.cols() == a.cols())
      throw InputError("A is {}, but b has {} entries; the transpose of A would fit (--transpose)", a.shapeText(),
                       a.cols());
    b = finiteVector(measurements, "b", a.rows(), a, progress);
    if (const auto& truth = problem.arrays.truth)
      problem.truth = std::make_shared<const Vector>(finiteVector(*truth, "x_true", a.cols(), a, progress));
    if (const auto& weights = problem.arrays.weights) {
      const Vector given = checkedWeights(*weights, a, progress);
      for (Index k = 0; k < held.cols(); ++k) {
        if (std::isinf(given[communicator.rank() + k * communicator.size()])) held.col(k).setZero();
      }
      problem.weights = std::make_shared<const Vector>(given.array().isInf().select(typicalSize(given, 1), given));
    }
    // The first rank's columns speak for all, so that every rank ends at the same epoch.
    const auto some = held.reshaped().head(std::min<Index>(held.size(), 1 << 16));
    if (communicator.isRoot())
      precision << roundingOf(Array::ofVector("A", some)).error, roundingOf(measurements).error;
  });
  requireSameOnAllRanks(communicator, problem, b);
  communicator.allReduce(precision);
  const Stopwatch clock;
  const auto a = std::make_shared<SlicedOperator>(communicator, std::move(held), problem.arrays.a.shape[1]);
  problem.system = problem.single =
      std::make_shared<LinearSystem>(a, std::move(b), progress, Precision{precision[0], precision[1]});
  problem.domain.extent = {a->cols(), 1, 1};
  problem.setupSeconds = clock.seconds();
  const double longest = problem.system->columnNorms().maxCoeff();
  const double size = longest > 0 ? longest : maxAbs(a->product(Vector::Ones(a->cols())));
  communicator.attempt([&] { requireOrdinaryScale(size, "A"); });
  return problem;
}

Model slicedModel(const Problem& problem, const Settings& settings) {
  Model model = modelOf(problem, settings);
  model.driver = [](const Model& self, const SolverOptions& options, Progress& progress) {
    return std::make_unique<SlicedIteration>(self, options, progress);
  };
  return model;
}

}  // namespace pdscope

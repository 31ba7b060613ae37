#include "core/problem/inverse_members.h"

#include "core/arrays/array_checks.h"
#include "core/measurements/measurement_kind.h"

namespace pdscope {
namespace {

constexpr const char* kBasisMember = "signal_basis";
constexpr const char* kNamesMember = "column_names";  // one a line
constexpr std::array kExtraMembers{"lower",
                                   "upper",
                                   "groups",
                                   "frame_size",
                                   kPrecisionMember,
                                   kColumnMeansMember,
                                   kMeansOfBMember,
                                   kSmoothMatrixMember,
                                   kSmoothTargetMember};

std::optional<Array> memberIn(const Dataset& members, std::string_view name) {
  const Array* found = members.find(name);
  return found != nullptr ? std::optional(*found) : std::nullopt;
}

Signal signalIn(const Dataset& members, std::vector<std::string>& notes, Progress& progress) {
  if (members.signal) return *members.signal;
  if (members.find("sample_format") != nullptr) return storedSignal(members, "b", progress);
  const auto layout = members.text("layout").empty() ? Signal::Layout::Guess : members.choice<Signal::Layout>("layout");
  return Signal::of(members.pick("b"), layout, notes, progress);
}

void takeSignal(const Dataset& members, ProblemArrays& problem, Progress& progress) {
  if (members.find("frame_size") != nullptr)
    throw InputError("--frame is for a problem with an A; give b itself in the shape of the image");
  if (problem.weights) throw InputError("weights are for a problem with an A");
  Signal measured = signalIn(members, problem.notes, progress);
  if (measured.timeChannels() > 0)
    problem.notes.emplace_back(
        "The first column runs one way throughout, so it was taken as an axis and left alone (--columns).");
  if (const Index missing = measured.samples.array().isNaN().count(); missing > 0)
    problem.notes.push_back(fmt::format("Missing samples are filled in: {}.", withThousands(missing)));
  std::optional<Signal> original;
  if (const std::optional<Array> truth = std::exchange(problem.truth, std::nullopt)) {
    original = measured;
    original->samples = truth->dense(progress)->reshaped();
    if (original->samples.size() != measured.samples.size() || truth->imaginary)
      throw InputError("x_true is {}, but must be {} real numbers", truth->shapeText(), measured.samples.size());
  }
  problem.measurement = std::make_shared<Measurement>(std::move(measured), std::move(original), std::nullopt);
  problem.b = {};
}

// A Signal is real, so complex samples are measured by an identity matrix instead.
void takeComplexSignal(ProblemArrays& problem) {
  requireNumbers(problem.b, "b");
  const Index size = problem.b.rows() * problem.b.cols();
  const auto identity = std::make_shared<SparseMatrix>(size, size);
  identity->setIdentity();
  problem.a = {"A", {size, size}, Array::Sparse(identity)};
  if (std::min(problem.b.rows(), problem.b.cols()) > 1)
    problem.extras.arrays.push_back(Array::ofVector("frame_size", Vector{{static_cast<double>(problem.b.rows()), 0}}));
  problem.b = flattened(problem.b);
}

}  // namespace

std::vector<std::string_view> inverseMemberNames() {
  std::vector<std::string_view> names{"b",      "B",       "A",     "x_true",     "weights",
                                      "layout", "sample_", "prior", kBasisMember, kNamesMember};
  names.insert(names.end(), kExtraMembers.begin(), kExtraMembers.end());
  for (const MeasurementKind& kind : measurementKinds()) {
    if (kind.stated.member != nullptr) names.emplace_back(kind.stated.member);
  }
  return names;
}

void takeInverseMembers(const Dataset& members, ProblemArrays& problem, Progress& progress) {
  for (const char* name : kExtraMembers) {
    if (const Array* extra = members.find(name); extra != nullptr && extra->holdsNumbers())
      problem.extras.arrays.push_back(*extra);
  }
  if (!problem.prior && std::ranges::count(priors(), members.text("prior"), &Prior::name) > 0)
    problem.prior = members.text("prior");
  if (problem.measurement) {
    problem.tuning = Tuning::find(members, progress);
    return;
  }

  problem.b = members.pick("b");
  problem.truth = memberIn(members, "x_true");
  problem.weights = memberIn(members, "weights");
  const OperatorMember* kind = operatorMemberIn(members);
  if (const Array* a = members.find("A")) {
    problem.a = *a;
    problem.smoothSignal = members.text(kBasisMember) == "dct";
    if (const Array* names = members.find(kNamesMember);
        names != nullptr && a->holdsNumbers() && std::ssize(names->lines()) == a->cols())
      problem.a.columnNames = names->lines();
    if (kind != nullptr) problem.notes.push_back(fmt::format("Not used: {}, since there is an A.", kind->member));
    if (members.find("frame_size") != nullptr)
      problem.notes.emplace_back(
          "The columns of A are taken as the pixels down each column of the image, as in MATLAB.");
  } else if (kind != nullptr) {
    if (members.find("frame_size") != nullptr)
      throw InputError("--frame is for a matrix A; with {}, b has the shape", kind->member);
    problem.a = {"A", {}, Unreadable{fmt::format("is stated by {}", kind->member)}};
    problem.extras.arrays.push_back(members.pick(kind->member));
  } else if (problem.b.imaginary) {
    takeComplexSignal(problem);
  } else {
    takeSignal(members, problem, progress);
  }
}

std::vector<Array> inverseMembersOf(const ProblemArrays& problem) {
  std::vector<Array> arrays = problem.measurement ? problem.measurement->arrays() : std::vector{problem.b.renamed("b")};
  if (!problem.measurement && problem.a.holdsNumbers()) arrays.insert(arrays.begin(), problem.a.renamed("A"));
  if (problem.tuning) std::ranges::move(problem.tuning->arrays(), std::back_inserter(arrays));
  if (problem.truth) arrays.push_back(problem.truth->renamed("x_true"));
  if (problem.weights) arrays.push_back(problem.weights->renamed("weights"));
  if (!problem.a.columnNames.empty()) arrays.push_back(Array::ofLines(kNamesMember, problem.a.columnNames));
  if (problem.smoothSignal) arrays.push_back(Array::ofText(kBasisMember, "dct"));
  if (problem.prior) arrays.push_back(Array::ofText("prior", *problem.prior));
  arrays.insert(arrays.end(), problem.extras.arrays.begin(), problem.extras.arrays.end());
  return arrays;
}

}  // namespace pdscope

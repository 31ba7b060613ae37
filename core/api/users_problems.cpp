#include "core/api/users_problems.h"

#include <fmt/ranges.h>

#include "core/api/users_arrays.h"
#include "core/api/users_prox.h"
#include "core/commands/recovering.h"
#include "core/models/catalog.h"
#include "core/models/models.h"
#include "core/models/regression/regression.h"
#include "core/models/rpca/robust_pca.h"
#include "core/operators/basis_operator.h"
#include "core/problem/inverse_members.h"
#include "core/problem/preparation.h"
#include "core/run/slack_form.h"
#include "core/validation/prior_choice.h"

namespace pdscope {
namespace {

void requireInputs(const Dataset& members, const std::vector<std::string_view>& needs,
                   const std::vector<std::string_view>& takes) {
  for (const std::string_view name : needs) {
    if (members.find(name) == nullptr) throw InputError("the input {} is missing", name);
  }
  for (const Array& array : members.arrays) {
    const auto matches = [&](std::string_view name) { return array.isCalled(name); };
    if (array.name != "model" && std::ranges::none_of(needs, matches) && std::ranges::none_of(takes, matches))
      throw InputError("the input \"{}\" has no use here", array.name);
  }
}

ProblemArrays solvableOfInputs(const Request& request, Dataset members, Progress& progress) {
  const ModelOptions& options = request.settings.model;
  const ModelKind kind = options.kind.value_or(modelStatedBy(members).value_or(ModelKind::BasisPursuit));
  std::erase_if(members.arrays, [](const Array& array) { return array.name == "x0"; });
  ProblemArrays problem{.name = members.path.string(), .a = {}, .b = {}};
  if (isInverse(kind)) {
    requireInputs(members, {"b"}, inverseMemberNames());
    problem.kind = kind;
    if (options.prior != kAutoPrior) problem.prior = options.prior;
    takeInverseMembers(members, problem, progress);
    if (problem.measurement && kind == ModelKind::BasisPursuit && !options.kind)
      throw InputError("the input A is missing");
    if ((request.centres || request.scales) && !problem.a.holdsNumbers())
      throw InputError("--centre and --scale are for a problem with a matrix A");
    if (request.centres) centreColumns(problem, progress);
    if (request.scales) scaleColumns(problem, progress);
    return problem;
  }
  const CatalogEntry* entry = catalogEntry(kind);
  if (entry == nullptr) throw InputError("the model {} has a command of its own", nameOf(kind));
  requireInputs(members, entry->needs, entry->takes);
  for (Array& array : members.arrays) {
    if (std::holds_alternative<Array::Lent>(array.content)) array.content = array.dense(progress);
  }
  entry->make(std::move(members), problem, progress);
  return problem;
}

// Each location is the name of an input.
class SignalsInMemory final : public SignalReader {
 public:
  SignalsInMemory(const Dataset& members, Progress& ofWork) : SignalReader(ofWork), members_(members) {}

  Signal signalAt(const ArrayLocation& location, Signal::Layout layout) override {
    return Signal::of(arrayAt(location), layout, notes, progress);
  }
  Array arrayAt(const ArrayLocation& location) override { return members_.pick(location.path.string()); }

 private:
  const Dataset& members_;
};

ProblemArrays signalOfInputs(Request& request, const Dataset& members, Progress& progress) {
  SignalSource& source = request.signal;
  std::vector<std::string> names;
  for (const Parameter& parameter : parametersOf(source)) {
    if (parameter.type != Parameter::Type::Location) continue;
    if (members.find(names.emplace_back(parameter.key)) != nullptr) parameter.set(ArrayLocation{parameter.key, {}});
  }
  requireInputs(members, {}, {names.begin(), names.end()});
  if (source.signal.path.empty() != source.example.has_value())
    throw InputError("give either the input signal or --example");
  SignalsInMemory reader(members, progress);
  reader.notes = warningsOnIdle(parametersOf(source), request.given);
  std::shared_ptr<const Measurement> measurement = readMeasurement(source, reader);
  return problemOfSignal(source, std::move(measurement), std::move(reader.notes), secondsToChoose(request.settings),
                         progress);
}

}  // namespace

ProblemArrays problemOfInputs(Request& request, const commands::Inputs& inputs, Progress& progress) {
  const bool solves = request.command == commands::Command::Solve || request.command == commands::Command::Race;
  Dataset members = datasetOf(inputs, solves);
  if (request.command == commands::Command::Recover) return signalOfInputs(request, members, progress);
  if (solves) return solvableOfInputs(request, std::move(members), progress);
  ProblemArrays problem{.name = members.path.string(), .a = {}, .b = {}};
  if (request.command == commands::Command::Fit) {
    requireInputs(members, {"A", "b"}, regressionMemberNames());
    if (std::string names = request.unpenalised; !names.empty()) {
      std::ranges::replace(names, ',', '\n');
      members.arrays.push_back(Array::ofText("unpenalised", names));
    }
    if (request.family)
      members.arrays.insert(members.arrays.begin(), Array::ofText("family", std::string(nameOf(*request.family))));
    problem.formulation = std::make_shared<Regression>(members, problem.notes, progress);
    return problem;
  }
  requireInputs(members, {"M"}, {"L_true", "S_true"});
  RobustPca::Data data{members.pick("M")};
  if (const Array* truth = members.find("L_true")) data.trueLowRank = *truth;
  // NumPy users stack frames along the first axis, and MATLAB users along the last.
  if (const Indices& shape = data.m.shape; shape.size() == 3)
    data.frames = std::get<commands::ArrayView>(inputs.at("M")).order == MemoryOrder::RowMajor
                      ? Frames{shape[1], shape[2], FrameAxis::First}
                      : Frames{shape[0], shape[1]};
  problem.formulation = std::make_shared<RobustPca>(std::move(data), progress);
  return problem;
}

Model modelOfInputs(const Problem& problem, const Settings& settings, const commands::Inputs& inputs) {
  const auto own = inputs.find("prox");
  if (own == inputs.end())
    return problem.arrays.formulation ? modelOf(problem, settings) : inverseModel(problem, settings);
  const Capabilities can = capabilitiesOf(problem, settings.model);
  if (can.prior != "l1" || problem.domain.copies() > 1 || problem.weights || settings.solver.earlyStop)
    throw InputError(
        "prox takes the place of the prior. It is for real data with one b, and goes with neither --prior, weights nor "
        "--early-stop");
  InverseProblem composed = inverseProblemOf(problem, settings.model);
  const double weight = composed.terms[0].weight;
  composed.terms = {{.weight = weight, .function = proxOf(std::get<Function>(own->second), weight)}};
  composed.cacheKey += " own";
  Model model = lower(composed, settings.solver.method);
  model.name = nameOf(can.kind);
  model.setupSeconds = problem.setupSeconds;
  return model;
}

void startAtUsersPoint(Model& model, const Problem& problem, const Settings& settings, const commands::Inputs& inputs,
                       std::vector<std::string>& notes) {
  if (!inputs.contains("x0")) return;
  if (problem.arrays.formulation || problem.arrays.measurement) throw InputError("x0 is for a problem with A and b");
  Progress progress;
  Vector x = problem.unknownsIn(datasetOf({*inputs.find("x0")}, false).arrays[0], "x0", progress);
  const InverseProblem composed = inverseProblemOf(problem, settings.model);
  if (const auto basis = basisOfUnknowns(composed))
    x = BasisOperator(basis, BasisOperator::kAnalysis, problem.domain.copies()).product(x);
  Start start{withFittingSlack(model, x), Vector::Zero(model.system->rows())};
  // For least squares, the multiplier that goes with x is its misfit.
  if (composed.fit == DataFit::Lasso && start.y.size() == problem.rows() &&
      problem.system->a().asSelection() == nullptr)
    start.y = model.slackUnit() * start.x.tail(start.y.size());
  model.start = [start] { return start; };
  if (settings.solver.method == Method::Auto && !capabilitiesOf(problem, settings.model).warmStarts)
    notes.emplace_back("warning: for basis pursuit, auto may begin afresh and make no use of x0");
}

}  // namespace pdscope

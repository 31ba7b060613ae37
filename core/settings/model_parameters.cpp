#include <fmt/ranges.h>

#include "core/losses/loss.h"
#include "core/priors/prior.h"
#include "core/settings/settings.h"

namespace pdscope {
namespace {

// Such as "lasso, lad, ".
std::string namesOfLosses(bool (*isWanted)(const Loss&)) {
  std::string names;
  for (const Loss& loss : losses()) names += isWanted(loss) ? fmt::format("{}, ", loss.name) : "";
  return names;
}

std::string helpOnLosses() {
  std::vector<std::string> uses;
  for (const Loss& loss : losses()) uses.push_back(fmt::format("{} {}", loss.name, loss.purpose));
  return fmt::format("How the misfit Ax − b counts: {}.", fmt::join(uses, "; "));
}

void declareOwnOfLosses(Parameters& all, ModelOptions& options, const Capabilities& can) {
  for (const Loss& loss : losses()) {
    if (!loss.own) continue;
    Parameter& own = all.emplace_back(*loss.own);
    own.applies = nameOf(can.kind) == loss.name;
    own.isFor = fmt::format("--model {}", loss.name);
    own.type = Parameter::Type::Number;
    own.isOptional = true;
    own.get = [&values = options.ofLosses, key = own.key] {
      return values.contains(key) ? values.at(key) : Parameter::Value();
    };
    own.set = [&values = options.ofLosses, key = own.key](const Parameter::Value& value) {
      values.erase(key);
      if (value.index() > 0) values[key] = std::get<double>(value);
    };
  }
}

}  // namespace

template <>
std::span<const Named<ModelKind>> namesOf<ModelKind>() {
  static const auto kKinds = [] {
    std::vector<Named<ModelKind>> kinds;
    for (const Loss& loss : losses()) kinds.push_back({static_cast<ModelKind>(kinds.size()), loss.name, loss.label});
    kinds.insert(kinds.end(), {{ModelKind::TotalVariation, "tv", "Total variation"},
                               {ModelKind::RobustPca, "rpca", "Robust PCA"},
                               {ModelKind::LinearProgram, "lp", "Linear program"},
                               {ModelKind::Transport, "transport", "Optimal transport"},
                               {ModelKind::Consensus, "consensus", "Consensus"},
                               {ModelKind::Regression, "regression", "Regression"}});
    return kinds;
  }();
  return kKinds;
}

std::vector<Constant> constantsOf(const Capabilities& can, const ModelOptions& options) {
  std::vector<Constant> constants;
  if (can.parameter) constants.push_back({can.parameter->name, can.parameter->symbol, can.parameter->in(options)});
  if (!std::isnan(can.threshold)) constants.push_back({"delta", "δ", options.delta.value_or(can.threshold)});
  if (const std::optional<Parameter>& own = lossOf(fitOf(can.kind)).own)
    constants.push_back({own->key, own->key, options.ofLosses.contains(own->key) ? options.ofLosses.at(own->key) : 0});
  return constants;
}

Parameters modelParameters(ModelOptions& options, const Capabilities& can) {
  const bool composes = !can.prior.empty();
  const auto isParameter = [&](auto member) { return can.parameter && can.parameter->member == member; };
  std::vector<Parameter::Choice> priorChoices{{kAutoPrior, "Auto"}};
  for (const Prior& prior : priors()) priorChoices.push_back({prior.name, prior.label});
  static const std::string kHelpOnLosses = helpOnLosses();
  static const std::string kWeightedModels = namesOfLosses([](const Loss& loss) { return !loss.isConstraint; });
  Parameters all;
  all.reserve(48);  // for the solver's too, which often follow
  declare(all, options.kind,
          {.key = "model",
           .flag = "--model",
           .name = "the data fit",
           .help = kHelpOnLosses,
           .caption = "Data fit",
           .applies = composes,
           .isFor = "A and b, or a signal"});
  declare(all, options.prior,
          {.key = "prior",
           .flag = "--prior",
           .name = "the prior",
           .help = "What is penalised: the entries of x, its groups, its differences, or its coefficients in a basis "
                   "or in local windows. For a signal, auto takes what best predicts samples that it hides.",
           .caption = "Prior",
           .applies = composes,
           .isFor = "A and b, or a signal",
           .choices = priorChoices});
  declare(all, options.lambda,
          {.key = "lambda",
           .flag = "--lambda V",
           .name = "λ",
           .help = "The weight of the prior, or of S in robust PCA. Raise it for a simpler answer, and lower it for a "
                   "closer fit. By default it is suggested from the data.",
           .caption = "Weight λ",
           .least = 1 / can.lambdaLimit,
           .most = can.lambdaLimit,
           .applies = isParameter(&ModelOptions::lambda),
           .isFor = "--model " + kWeightedModels + "tv and rpca"});
  declare(all, options.delta,
          {.key = "delta",
           .flag = "--delta V",
           .name = "δ",
           .help = "For bpdn, the length of misfit that is allowed: about the noise level times √m. For huber, the "
                   "size from which a misfit counts as an outlier. By default it is suggested from the data.",
           .caption = "Misfit δ",
           .least = 0,
           .most = 1e150,
           .applies = isParameter(&ModelOptions::delta) || !std::isnan(can.threshold),
           .isFor = "--model bpdn and huber"});
  declareOwnOfLosses(all, options, can);
  declare(all, options.l2,
          {.key = "l2",
           .flag = "--l2 MU",
           .name = "μ",
           .help = "Add ½μ‖x‖², which makes the optimum unique and keeps correlated columns together.",
           .caption = "Ridge μ",
           .least = 0,
           .most = 1e150,
           .applies = composes,
           .isFor = "A and b, or a signal"});
  declare(all, options.nonnegative,
          {.key = "nonnegative",
           .flag = "--nonnegative",
           .name = "Non-negative",
           .help = "Allow only x ≥ 0.",
           .applies = can.nonnegative,
           .isFor = "real data"});
  declare(all, options.joint,
          {.key = "joint",
           .flag = "--joint",
           .name = "Shared support",
           .help = "Let all right-hand sides have their non-zeros in the same places. Otherwise each is solved apart.",
           .applies = can.joint,
           .isFor = "several right-hand sides"});
  declare(all, options.svd,
          {.key = "svd",
           .flag = "--svd",
           .name = "SVD",
           .help = "The randomized SVD of robust PCA finds only the values that matter. It is the default for Auto, "
                   "and the exact one for the paper's methods.",
           .applies = can.svd,
           .isFor = "--model rpca"});
  const bool regresses = can.kind == ModelKind::Regression;
  declare(all, options.alpha,
          {.key = "fit/alpha",
           .flag = "--alpha V",
           .name = "α",
           .help = "The weight of the penalty. Raise it for fewer predictors. By default, cross-validation chooses it.",
           .caption = "Penalty α",
           .least = 0,
           .most = 1e150,
           .applies = regresses,
           .isFor = "fit"});
  declare(all, options.l1Ratio,
          {.key = "fit/l1_ratio",
           .flag = "--l1-ratio R",
           .name = "the ℓ1 ratio",
           .help = "ρ in α(ρ‖β‖₁ + ½(1 − ρ)‖β‖²): 1 is the lasso and 0 the ridge. The elastic net between them keeps "
                   "correlated columns together.",
           .caption = "ℓ1 ratio",
           .least = 0,
           .most = 1,
           .applies = regresses,
           .isFor = "fit"});
  declare(all, options.folds,
          {.key = "fit/folds",
           .flag = "--folds K",
           .name = "the number of folds",
           .help = "The rows are dealt into this many parts, and each is predicted from the others.",
           .caption = "Folds",
           .least = 2,
           .applies = regresses,
           .isFor = "fit"});
  declare(
      all, options.foldKind,
      {.key = "fit/fold_kind",
       .flag = "--fold-kind",
       .name = "the kind of folds",
       .help = "Random rows, or runs of consecutive ones. In a series, the neighbours of a random row give it away. "
               "By default the folds are consecutive where the rows are dated and in order.",
       .caption = "Folds hold",
       .applies = regresses,
       .isFor = "fit"});
  declare(all, options.dealsGroups,
          {.key = "fit/deal_groups",
           .flag = "--deal-groups",
           .name = "dealing the groups",
           .help = "Deal the groups of the fold column into the given number of folds. Otherwise each group is a fold. "
                   "Giving --folds implies this.",
           .caption = "Deal groups into folds",
           .applies = regresses,
           .isFor = "fit"});
  declare(all, options.rule,
          {.key = "fit/rule",
           .flag = "--rule",
           .name = "the rule for α",
           .help = "The largest α whose error is within one standard error of the least, which gives fewer predictors; "
                   "or the α of least error.",
           .applies = regresses,
           .isFor = "fit"});
  return all;
}

}  // namespace pdscope

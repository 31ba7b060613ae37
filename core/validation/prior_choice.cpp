#include "core/validation/prior_choice.h"

#include "core/validation/gap_priors.h"

namespace pdscope {
namespace {

// Puts the prior that the user named first. Where the measurement has no λ for it, it takes the model's usual one.
Tuning tuningByRule(std::vector<PriorCandidate> candidates, const TuningWishes& wishes, double expectedError) {
  if (wishes.prior && std::ranges::count(candidates, *wishes.prior, &PriorCandidate::prior) == 0)
    candidates.push_back({.prior = *wishes.prior, .isNoisy = true});
  std::stable_partition(candidates.begin(), candidates.end(),
                        [&](const PriorCandidate& candidate) { return candidate.prior == wishes.prior; });
  return {std::move(candidates), expectedError, true};
}

Tuning tuningFor(const Measurement& measurement, const TuningWishes& wishes, const Stopwatch& clock,
                 Progress& progress) {
  if (wishes.prior) priorNamed(*wishes.prior).make(measurement.domain());  // throws if it does not suit x
  PriorTrial trial = measurement.priorTrial(progress);
  if (trial.candidates.empty()) return tuningOfGaps(measurement, wishes, clock, progress);
  if (trial.folds.empty() && !trial.candidates[0].isNoisy)
    return {{wishes.prior ? PriorCandidate{*wishes.prior} : trial.candidates[0]}, 0, wishes.denoises};
  if (trial.folds.empty()) return tuningByRule(std::move(trial.candidates), wishes, trial.expectedError);
  Contest contest(trial.folds, wishes, clock, progress);
  if (!trial.candidates[0].isNoisy) {
    if (wishes.prior)
      std::erase_if(trial.candidates, [&](const PriorCandidate& each) { return each.prior != wishes.prior; });
    if (trial.candidates.empty()) trial.candidates.push_back({wishes.prior.value_or("")});
    for (const PriorCandidate& candidate : trial.candidates)
      contest.enter(candidate, familyOf(candidate) == PriorFamily::Windows ? 500 : 100);
    return contest.tuning();
  }
  for (const PriorCandidate& candidate : trial.candidates) {
    if (contest.wants(candidate.prior))
      contest.enterWithBestLambda(candidate, familyOf(candidate) == PriorFamily::Interpolation ? 4 : 2.5,
                                  trial.epochsForLambda);
  }
  Tuning tuning = tuningByRule(contest.ranking(), wishes, trial.expectedError);
  tuning.plainError = contest.plainError();
  return tuning;
}

std::string noteOn(const Tuning& tuning, const Measurement& measurement) {
  const PriorCandidate& chosen = tuning.candidates[0];
  if (tuning.noise > 0)
    return fmt::format(
        "The noise has a standard deviation of about {:.3g}, which was taken as λ. A larger --lambda smooths more.",
        tuning.noise);
  if (std::isnan(chosen.error) || tuning.candidates.size() == 1) return "";
  const PriorCandidate* plain = tuning.of(firstOf(PriorFamily::Interpolation, measurement.domain()).name);
  const PriorCandidate& other = plain != nullptr && plain != &chosen ? *plain : tuning.candidates[1];
  std::string note =
      fmt::format("Chose the prior {}: it predicted the samples held out for testing {}, with an error of {:.3g}",
                  chosen.prior, other.error < chosen.error ? "about as well as any" : "best", chosen.error);
  note += std::isnan(other.error) ? "." : fmt::format("; {} had {:.3g}.", other.prior, other.error);
  if (chosen.isNoisy && !tuning.denoises && measurement.isDirect() &&
      chosen.error > 0.01 * measurement.measured().peak())
    note += " The known samples are kept as they are; --denoise would smooth them too.";

  return note;
}

}  // namespace

ProblemArrays problemOfSignal(const SignalSource& source, std::shared_ptr<const Measurement> measurement,
                              std::vector<std::string> notes, double secondsToChoose, Progress& progress) {
  ProblemArrays problem{
      .name = source.name(), .a = {}, .b = {}, .notes = std::move(notes), .measurement = std::move(measurement)};
  const Measurement& measured = *problem.measurement;
  if (measured.domain().times)
    problem.notes.emplace_back(
        "The steps of time are uneven. The priors linear and spline use the times; the others take the steps as even.");
  if (source.basis && measured.isDirect()) return problem;
  TuningWishes wishes{source.basis ? std::optional<std::string>(nameOf(*source.basis)) : source.prior,
                      source.denoises || source.noiseLevel > 0, secondsToChoose};
  // One tile cannot choose for the others, and only the local prior sees no further than a margin.
  if (measured.typicalTile()) wishes.prior = firstOf(PriorFamily::Windows, measured.domain()).name;
  const Stopwatch clock;
  problem.tuning = std::make_shared<const Tuning>(
      naming(problem.name, [&] { return tuningFor(measured, wishes, clock, progress); }));
  problem.choiceSeconds = clock.seconds();
  if (problem.choiceSeconds > secondsToChoose)
    problem.notes.emplace_back(
        "The choice of the prior has used its half of the time limit, so the best one so far was taken.");
  if (std::string note = noteOn(*problem.tuning, measured); !note.empty()) problem.notes.push_back(std::move(note));
  return problem;
}

}  // namespace pdscope

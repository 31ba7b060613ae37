#include "core/measurements/review.h"

#include "core/base/text.h"

namespace pdscope {
namespace {

struct ReviewConstants {
  /// How far a fill may leave the range of the known samples, in units of that range. Between samples it may be a peak
  /// that was clipped, but past the last sample nothing holds it.
  double marginInside = 1;
  double marginAtEnds = 0.25;
  /// A prior whose held-out error is under this share of the plain method's has found the signal's law, and gets the
  /// wider margin.
  double trust = 0.1;
  double marginIfTrusted = 3;
  /// The held-out error, over the plain method's, from which a prior counts as worse.
  double worse = 1.5;
  /// Samples are often zero from this share on.
  double oftenZero = 0.02;
  /// The side of a square of missing pixels whose middle no prior can see.
  Index widestHole = 48;
};
constexpr ReviewConstants kReview;

double rootMeanSquare(const ConstView& values) { return values.norm() / std::sqrt(std::max<Index>(values.size(), 1)); }

class SignalReview {
 public:
  SignalReview(const Measurement& measurement, const LinearSystem& system, Vector x, const RunUnderReview& run)
      : measurement_(measurement), system_(system), run_(run), extent_(measurement.domain().extent), x_(std::move(x)) {
    if (!measurement.isDirect()) return;
    known_ = measurement.unknownsOf(measurement.measured());
    const auto channels = known_.reshaped(extent_.area(), extent_.channels);
    lowest_ = highest_ = Vector(extent_.channels);
    for (Index c = 0; c < extent_.channels; ++c) {
      // The channels of a table have units of their own, and those of an image do not.
      const Vector samples = extent_.width > 1 ? known_ : Vector(channels.col(c));
      lowest_[c] = samples.minCoeff<Eigen::PropagateNumbers>();
      highest_[c] = samples.maxCoeff<Eigen::PropagateNumbers>();
      if (extent_.width == 1) continue;
      lowest_.fill(lowest_[0]);
      highest_.fill(highest_[0]);
      break;
    }
  }

  Verdict verdict() && {
    if (run_.wasCutShort) {
      checkUnfinished();
    } else {
      checkHeldOutError();
      checkResidual();
    }
    if (measurement_.isDirect()) {
      // Clipped peaks are meant to leave the range of the known samples.
      if (!measurement_.bounds()) checkRangeOfFills();
      checkForGuesses();
      checkSignOfFills();
    } else if (!run_.wasCutShort) {
      checkForRinging();
    }
    return {isAmended_ ? std::optional(std::move(x_)) : std::nullopt, fmt::to_string(fmt::join(findings_, " "))};
  }

 private:
  bool canTakePlain() const { return run_.mayBeAmended && run_.plain != nullptr; }
  bool isTrusted() const { return run_.heldOutError < kReview.trust * run_.plainError; }
  // Samples are held out in gaps of up to an eighth of a series.
  bool isTooLong(Index gap) const { return gap > std::max<Index>(extent_.height / 4, 10) && !isTrusted(); }

  // Calls visit(first, count, isAtAnEnd) for each run of missing samples down a column.
  template <class Visitor>
  void forGaps(Visitor visit) const {
    for (Index top = 0; top < known_.size(); top += extent_.height) {
      for (Index first = top, end = top; first < top + extent_.height; first = ++end) {
        while (end < top + extent_.height && std::isnan(known_[end])) ++end;
        if (end > first) visit(first, end - first, extent_.width == 1 && (first == top || end == top + extent_.height));
      }
    }
  }

  // In the units of the held-out errors, in which every channel has the range of the widest.
  double distanceFromPlainInGaps() const {
    const Vector ranges = highest_ - lowest_;
    double squares = 0;
    forGaps([&](Index first, Index count, bool) {
      const double range = ranges[first / extent_.area()];
      squares += (x_ - *run_.plain).segment(first, count).squaredNorm() *
                 (range > 0 ? std::pow(ranges.maxCoeff() / range, 2) : 1);
    });
    return std::sqrt(squares / static_cast<double>(std::max<Index>(known_.array().isNaN().count(), 1)));
  }

  // A better answer cannot be much farther from the plain one than that is from the truth, nor fit the data worse.
  bool isWorseThanPlain() const {
    if (run_.plain == nullptr) return false;
    if (measurement_.isDirect()) return run_.keepsSamples && distanceFromPlainInGaps() > 1.2 * run_.plainError;
    return rootMeanSquare(system_.residual(x_)) >
           1.5 * std::max(rootMeanSquare(system_.residual(*run_.plain)), measurement_.noiseOfData());
  }

  void checkUnfinished() {
    const char* plain = measurement_.plainMethodInWords();
    if (run_.plain != nullptr && x_ == *run_.plain)
      return say("The run was stopped before its first epoch, so the result is that of {}.", plain);
    if (!isWorseThanPlain()) return say("The run was stopped early, so its result may be worse than {}.", plain);
    if (!canTakePlain()) return say("The run was stopped while its result was still worse than {}.", plain);
    x_ = *run_.plain;
    isAmended_ = true;
    say("The run was stopped while it was still worse than {}, so the result is that of the plain method.", plain);
  }

  void checkHeldOutError() {
    if (run_.heldOutError > kReview.worse * run_.plainError && run_.heldOutError > 1e-3 * spreadOfData())
      say("On samples that were held out, this prior's error was {:.3g}, where {} had {:.3g}. With --prior auto, the "
          "best prior is chosen.",
          run_.heldOutError, measurement_.plainMethodInWords(), run_.plainError);
  }

  double spreadOfData() const { return rootMeanSquare(system_.b().array() - system_.b().mean()); }

  void checkResidual() {
    const double noise = measurement_.noiseOfData();
    if (!run_.aimsAtNoiseLevel || std::isnan(noise)) return;
    const double residual = rootMeanSquare(system_.residual(x_));
    if (residual > 2 * noise && residual > 0.02 * spreadOfData())
      say("The result does not explain the data: its residual is {:.2g} times the noise. {}", residual / noise,
          measurement_.causesOfMisfit());
  }

  void checkForRinging() {
    if (measurement_.measured().samples.minCoeff<Eigen::PropagateNumbers>() < 0) return;
    const Vector samples = measurement_.samplesOf(x_);
    if (samples.minCoeff() < -0.25 * samples.maxCoeff())
      say("The data is never negative, but the result rings down to {:.3g}. {}", samples.minCoeff(),
          measurement_.causesOfMisfit());
  }

  void checkRangeOfFills() {
    const bool mends = canTakePlain();
    const double rounding = 1e-6 * maxAbs(system_.b());
    Index wild = 0;
    forGaps([&](Index first, Index count, bool isAtAnEnd) {
      const Index channel = first / extent_.area();
      const double share = isTrusted()                                             ? kReview.marginIfTrusted
                           : isAtAnEnd || (extent_.width == 1 && isTooLong(count)) ? kReview.marginAtEnds
                                                                                   : kReview.marginInside;
      const double margin = share * (highest_[channel] - lowest_[channel]) + rounding;
      auto fill = x_.segment(first, count);
      if (fill.minCoeff() >= lowest_[channel] - margin && fill.maxCoeff() <= highest_[channel] + margin) return;
      wild += count;
      if (mends) fill = run_.plain->segment(first, count);
    });
    if (wild == 0) return;
    isAmended_ = isAmended_ || mends;
    if (mends)
      return say("The prior went far outside the range of the known samples, so {} took its place for {}.",
                 measurement_.plainMethodInWords(), counted(wild, "sample"));
    say("The fill goes far outside the range of the known samples, in gaps that hold {}. Without --basis, --method, "
        "--prove and --tol, such a gap gets {}.",
        counted(wild, "sample"), measurement_.plainMethodInWords());
  }

  bool hasWideHole() const {
    const auto plane = known_.reshaped(extent_.height, extent_.width * extent_.channels);
    const Index side = kReview.widestHole;
    for (Index j = 0; j + side <= extent_.width && !extent_.isVolume; j += side / 4) {
      for (Index i = 0; i + side <= extent_.height; i += side / 4) {
        if (plane.block(i, j, side, side).array().isNaN().all()) return true;
      }
    }
    return false;
  }

  void checkForGuesses() {
    if (extent_.width > 1) {
      if (!isTrusted() && hasWideHole())
        say("A hole is over {} pixels wide, so its middle is only a guess.", kReview.widestHole);
      return;
    }
    constexpr Index kShortGap = 20;
    Index longest = 0;
    forGaps([&](Index, Index count, bool) { longest = std::max(longest, count); });
    const bool predictsNothing = longest > kShortGap && run_.heldOutError > 0.8 * spreadOfData();
    if (predictsNothing || (isTooLong(longest) && run_.plain != nullptr))
      say("The longest gap, of {}, is too long to predict from the rest, so its fill is only a guess.",
          counted(longest, "sample"));
  }

  // Such as rainfall. The nearest fill that is not negative is nearer to the truth too.
  void checkSignOfFills() {
    const Vector levels = measurement_.levelOfUnknowns();
    double deepest = 0;
    for (Index c = 0; c < extent_.channels && extent_.width == 1; ++c) {
      const double zero = levels.size() > 0 ? -levels[c * extent_.height] : 0;
      const auto known = known_.segment(c * extent_.height, extent_.height).array();
      const auto zeros = static_cast<double>((known == zero).count());
      if (lowest_[c] != zero ||
          zeros < std::max(3.0, kReview.oftenZero * static_cast<double>(known.isFinite().count())))
        continue;
      auto fill = x_.segment(c * extent_.height, extent_.height);
      const double depth = zero - (run_.keepsSamples ? known.isNaN().select(fill, zero).minCoeff() : fill.minCoeff());
      if (!(depth > 1e-12 * (highest_[c] - lowest_[c]))) continue;
      deepest = std::max(deepest, depth);
      if (run_.mayBeAmended) fill = fill.cwiseMax(zero);
    }
    if (deepest == 0) return;
    isAmended_ = isAmended_ || run_.mayBeAmended;
    say("The known samples are never negative and often zero, {}.",
        run_.mayBeAmended ? "so the result was kept from going negative too"
                          : fmt::format("but the result goes down to {:.3g}. --nonnegative prevents that", -deepest));
  }

  template <class... Args>
  void say(fmt::format_string<Args...> sentence, Args&&... args) {
    findings_.push_back(fmt::format(sentence, std::forward<Args>(args)...));
  }

  const Measurement& measurement_;
  const LinearSystem& system_;
  const RunUnderReview& run_;
  Extent extent_;
  Vector x_;
  Vector known_;   ///< like x, with NaN in the gaps; empty unless the samples are those of the signal itself
  Vector lowest_;  ///< of the known samples, for each channel
  Vector highest_;
  bool isAmended_ = false;
  std::vector<std::string> findings_;
};

}  // namespace

Verdict reviewSignal(const Measurement& measurement, const LinearSystem& system, Vector x, const RunUnderReview& run) {
  return SignalReview(measurement, system, std::move(x), run).verdict();
}

}  // namespace pdscope

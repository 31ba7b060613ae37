#include "core/signals/examples.h"

#include <complex>
#include <numbers>

namespace pdscope {
namespace {

using Colour = Eigen::Array3d;

Colour blend(const Colour& from, const Colour& to, double share) {
  return from + std::clamp(share, 0.0, 1.0) * (to - from);
}

// x runs from the left and y from the top, both from 0 to 1.
Eigen::Array4d crestsAt(double x) {
  const Eigen::Array4d ridge(0, 1, 2, 3);
  Eigen::Array4d crests = 0.5 + 0.115 * ridge;
  for (int wave = 1; wave <= 4; ++wave) {
    crests += 0.05 / std::pow(wave, 1.5) * ((3.5 + ridge) * std::pow(wave, 1.4) * x + 2.1 * ridge + 1.7 * wave).sin();
  }
  return crests;
}

Colour duskAt(double x, double y, const Eigen::Array4d& crests) {
  constexpr double kSharpness = 250;
  Colour colour = blend({38, 62, 128}, {250, 176, 112}, y / 0.62);
  const double fromSun = std::hypot(x - 0.66, y - 0.36);
  colour = blend(colour, {255, 222, 160}, 0.8 * std::exp(-14 * fromSun * fromSun / 0.5));
  colour = blend(colour, {255, 248, 224}, kSharpness * (0.075 - fromSun));
  for (int ridge = 0; ridge < 4; ++ridge) {
    const double crest = crests[ridge];
    const Colour hill = blend({142, 104, 138}, {18, 34, 52}, ridge / 3.0);
    colour = blend(colour, blend(hill, {232, 168, 140}, (y - crest) * 1.6 / (1 + ridge)), kSharpness * (y - crest));
  }
  return colour;
}

Signal hillsAtDusk() {
  constexpr Index kSide = 512;
  Signal picture{{kSide, kSide, 3}, Vector(3 * kSide * kSide), Signal::Medium::Picture, 8};
  auto pixels = picture.samples.reshaped(kSide * kSide, 3);
  for (Index x = 0; x < kSide; ++x) {
    const Eigen::Array4d crests = crestsAt(1.0 * x / kSide);
    for (Index y = 0; y < kSide; ++y)
      pixels.row(x * kSide + y) = duskAt(1.0 * x / kSide, 1.0 * y / kSide, crests).round().matrix();
  }
  return picture;
}

// With Toft's contrasts.
Signal sheppLoganPhantom() {
  constexpr Index kSide = 256;
  // The grey level, the half axes, the centre, and the angle in degrees.
  constexpr std::array<std::array<double, 6>, 10> kEllipses{{{250, .69, .92, 0, 0, 0},
                                                             {-200, .6624, .874, 0, -.0184, 0},
                                                             {-50, .11, .31, .22, 0, -18},
                                                             {-50, .16, .41, -.22, 0, 18},
                                                             {25, .21, .25, 0, .35, 0},
                                                             {25, .046, .046, 0, .1, 0},
                                                             {25, .046, .046, 0, -.1, 0},
                                                             {25, .046, .023, -.08, -.605, 0},
                                                             {25, .023, .023, 0, -.606, 0},
                                                             {25, .023, .046, .06, -.605, 0}}};
  Signal picture{{kSide, kSide}, Vector::Zero(kSide * kSide), Signal::Medium::Picture, 8};
  const Vector places = Vector::LinSpaced(kSide, -1, 1);
  for (const auto& [level, wide, high, x, y, degrees] : kEllipses) {
    const std::complex<double> turn = std::polar(1.0, -degrees * std::numbers::pi / 180);
    for (Index at = 0; at < picture.samples.size(); ++at) {
      const std::complex<double> point = turn * std::complex(places[at / kSide] - x, -places[at % kSide] - y);
      if (std::hypot(point.real() / wide, point.imag() / high) <= 1) picture.samples[at] += level;
    }
  }
  return picture;
}

// A major, a string at a time; the higher a partial, the sooner it dies.
Signal pluckedChord() {
  constexpr int kRate = 22'050;
  Signal sound{{kRate, 1, 1}, Vector::Zero(kRate), Signal::Medium::Sound, 16, kRate};
  for (double start = 0.02; const double semitones : {0, 4, 7, 12}) {
    for (int partial = 1; partial <= 5; ++partial) {
      const double frequency = 220 * std::exp2(semitones / 12) * partial;
      const auto time = (Eigen::ArrayXd::LinSpaced(kRate, 0, 1) - start).max(0).eval();
      const auto envelope = (1 - (-150 * time).exp()) * (-(2.5 + partial) * time).exp();
      sound.samples.array() += 0.22 / partial * envelope * (2 * std::numbers::pi * frequency * time).sin();
    }
    start += 0.12;
  }
  return sound;
}

}  // namespace

Signal exampleSignal(SignalExample example) {
  return example == SignalExample::Picture ? hillsAtDusk()
         : example == SignalExample::Sound ? pluckedChord()
                                           : sheppLoganPhantom();
}

}  // namespace pdscope

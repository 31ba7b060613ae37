#pragma once

#include "core/arrays/signal.h"

namespace pdscope {

/// Signals made from formulas, to try recovery on.
enum class SignalExample { Picture, Sound, Phantom };
template <>
inline constexpr auto kNames<SignalExample> =
    std::to_array<Named<SignalExample>>({{SignalExample::Picture, "picture", "Hills at dusk"},
                                         {SignalExample::Sound, "sound", "A plucked chord"},
                                         {SignalExample::Phantom, "phantom", "The Shepp–Logan phantom"}});

/// A 512×512 colour picture, a second of sound at 22,050 Hz, or a 256×256 grey picture.
Signal exampleSignal(SignalExample example);

}  // namespace pdscope

#pragma once

#include "core/signals/signal.h"

namespace pdscope {

/// Signals made from formulas, to try recovery on.
enum class SignalExample { Picture, Sound };
template <>
inline constexpr auto kNames<SignalExample> = std::to_array<Named<SignalExample>>(
    {{SignalExample::Picture, "picture", "Hills at dusk"}, {SignalExample::Sound, "sound", "A plucked chord"}});

/// A 512×512 colour picture, or a second of sound at 22,050 Hz.
Signal exampleSignal(SignalExample example);

}  // namespace pdscope

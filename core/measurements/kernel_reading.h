#pragma once

#include "core/measurements/signal_source.h"

namespace pdscope {

/// The flags that describe a blur.
void declareBlur(Parameters& all, SignalSource& source);

/// The kernel that those flags name, for this signal. Throws an InputError that names the cause.
BlurKernel readKernel(const SignalSource& source, SignalReader& reader, const Signal& measured);

}  // namespace pdscope

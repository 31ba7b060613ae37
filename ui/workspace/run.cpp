#include "ui/workspace/run.h"

#include "ui/workspace/text.h"

namespace pdscope {

QString Run::label() const { return name.isEmpty() ? toQString(labelOf(settings.solver.method)) : name; }

}  // namespace pdscope

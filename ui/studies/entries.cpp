#include "core/base/registry.h"
#include "ui/session/study_entry.h"

namespace pdscope {

PDSCOPE_REGISTRY(StudyEntry, studyEntries, raceStudy, sweepStudy, pathStudy, planeStudy, widthStudy, drawsStudy,
                 validationStudy, phaseStudy, geometryStudy)

}  // namespace pdscope

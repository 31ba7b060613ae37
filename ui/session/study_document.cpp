#include "ui/session/study_document.h"

#include "ui/session/study_entry.h"

namespace pdscope {

void encodeStudies(const std::vector<std::shared_ptr<const Study>>& studies, QJsonObject& root) {
  for (const auto& study : studies) {
    if (const StudyEntry::Saving& saving = entryOf(study->kind()).saving; saving.key != nullptr)
      root[saving.key] = saving.encode(*study);
  }
}

std::vector<std::shared_ptr<const Study>> decodeStudies(const QJsonObject& root) {
  Studies studies;
  for (const StudyEntry& entry : studyEntries()) {
    if (entry.saving.key == nullptr || !root[entry.saving.key].isObject()) continue;
    try {
      std::unique_ptr<Study> study = entry.saving.decode(root[entry.saving.key].toObject());
      study->validate();
      if (Progress progress; study->isInstant()) study->run({}, progress, [] {});
      studies.push_back(std::move(study));
    } catch (const InputError&) {
      continue;  // the problem and its runs still open
    }
  }
  return studies;
}

}  // namespace pdscope

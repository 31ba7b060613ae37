#include "ui/panels/listening_panel.h"

#include <QDesktopServices>
#include <QStandardPaths>
#include <QUrl>

#include "core/formats/sound/sound.h"
#include "core/loading/answer_file.h"
#include "ui/widgets/form.h"
#include "ui/widgets/theme.h"

namespace pdscope {
namespace {

// Qt Multimedia would bring GStreamer along, and slow the start of every command.
QString systemPlayer() {
  for (const char* name : {"pw-play", "paplay", "aplay", "afplay"}) {
    if (QString path = QStandardPaths::findExecutable(name); !path.isEmpty()) return path;
  }
  return {};
}

}  // namespace

ListeningPanel::ListeningPanel(Workspace& workspace) : workspace_(workspace) {
  auto* row = new QHBoxLayout;
  for (const auto& [version, text, explanation] :
       {std::tuple(Version::Measured, "Before", "Plays what was measured, with silence in the gaps."),
        {Version::Result, "After", "Plays the selected run's answer."},
        {Version::Original, "Original", "Plays the whole sound."}}) {
    auto* button = buttons_.emplace_back(new QPushButton(themedIcon("run"), text));
    button->setCheckable(true);
    describe(button, QString("Listen: ") + text, QString(explanation) + " Press again to stop.");
    connect(button, &QPushButton::clicked, this, [this, chosen = version](bool on) { on ? play(chosen) : stop(); });
    row->addWidget(button);
  }
  (new Form(this, "Listen"))->addRow(row);
  connect(&player_, &QProcess::finished, this, [this](int code, QProcess::ExitStatus status) {
    for (QPushButton* button : buttons_) button->setChecked(false);
    if (status == QProcess::NormalExit && code != 0)
      emit workspace_.failed("The sound could not be played: " +
                             QString::fromLocal8Bit(player_.readAllStandardError()).simplified());
  });
  connect(&workspace, &Workspace::problemChanged, this, [this] {
    stop();
    const auto& measurement = workspace_.loaded()->problem.arrays.measurement;
    setVisible(measurement && measurement->measured().sampleRate > 0);
    buttons_.back()->setVisible(measurement && measurement->original());
  });
  hide();
}

ListeningPanel::~ListeningPanel() {
  player_.disconnect(this);
  stop();
}

std::optional<Signal> ListeningPanel::soundOf(Version version) const {
  const Problem& problem = workspace_.loaded()->problem;
  const Measurement& measurement = *problem.arrays.measurement;
  const Run* run = workspace_.runs().current();
  if (version == Version::Result)
    return run != nullptr && run->state.result
               ? std::optional(signalOfAnswer(problem, run->settings, run->state.result->x))
               : std::nullopt;
  Signal sound = measurement.measured();
  if (const std::optional<Signal>& original = measurement.original(); original && version == Version::Original)
    sound.samples = original->samples;
  sound.samples = sound.samples.array().isNaN().select(0, sound.samples);
  return sound;
}

void ListeningPanel::play(Version version) {
  stop();
  try {
    std::optional<Signal> sound = soundOf(version);
    if (!sound) throw InputError("there is no run to listen to");
    sound->bits = 16;  // which every player takes
    if (!folder_) folder_ = std::make_unique<QTemporaryDir>();
    const QString path = folder_->filePath("sound.wav");
    writeSound(pathOfText(path), *sound);
    if (const QString player = systemPlayer(); !player.isEmpty()) {
      player_.start(player, {path});
      buttons_[static_cast<std::size_t>(version)]->setChecked(true);
    } else if (!QDesktopServices::openUrl(QUrl::fromLocalFile(path))) {
      throw InputError("there is no program to play sound with. Install one of pw-play, paplay and aplay");
    }
  } catch (const std::exception&) {
    emit workspace_.failed(currentFailure());
  }
}

void ListeningPanel::stop() {
  player_.kill();
  player_.waitForFinished();
  for (QPushButton* button : buttons_) button->setChecked(false);
}

}  // namespace pdscope

#pragma once

#include <QFile>
#include <QJsonDocument>
#include <QJsonObject>
#include <QProcess>
#include <QTemporaryDir>

#include "core/formats/files.h"

namespace pdscope::testing {

/// Runs programs as a user would, with no display, in a folder of its own.
class Shell {
 protected:
  struct Outcome {
    int exit;
    QString out;
    QString err;

    QJsonObject json() const { return QJsonDocument::fromJson(out.toUtf8()).object(); }
  };

  void start(QProcess& process, const QString& arguments, const QString& program = PDSCOPE_PROGRAM) const {
    QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
    for (const char* name : {"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"}) environment.remove(name);
    process.setProcessEnvironment(environment);
    process.setWorkingDirectory(folder_.path());
    process.start(program, QProcess::splitCommand(arguments));
  }

  static Outcome finish(QProcess& process) {
    process.waitForFinished(-1);
    return {process.exitStatus() == QProcess::NormalExit ? process.exitCode() : -1, process.readAllStandardOutput(),
            process.readAllStandardError()};
  }

  Outcome run(const QString& arguments, const QString& program = PDSCOPE_PROGRAM) const {
    QProcess process;
    start(process, arguments, program);
    return finish(process);
  }

  Matrix read(const QString& name) const {
    Progress progress;
    const auto location = ArrayLocation::parse(folder_.filePath(name).toStdString());
    return *readFile(location.path, progress).pick(location.name).dense(progress);
  }

  QByteArray bytesOf(const QString& name) const {
    QFile file(folder_.filePath(name));
    return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
  }

  QTemporaryDir folder_;
};

}  // namespace pdscope::testing

#include <csignal>

#include "core/formats/atomic_file.h"
#include "core/loading/run_file.h"
#include "tests/app/shell.h"
#include "tests/support/problems.h"
#include "tests/support/test_classes.h"

using namespace pdscope;
using namespace pdscope::testing;

class TestCluster : public QObject, Shell {
  Q_OBJECT

  // Over shared memory alone. Open MPI never frees all that it allocates, so leaks are not looked for.
  static QString launch(int ranks, const QString& flags) {
    return QString(
               R"(-q --oversubscribe --allow-run-as-root --mca btl self,vader -x ASAN_OPTIONS=detect_leaks=0 -n %1 sh rank.sh "%2-mpi" solve %3)")
        .arg(ranks)
        .arg(PDSCOPE_PROGRAM, flags);
  }

  Outcome solve(int ranks, const QString& flags) const { return run(launch(ranks, flags), PDSCOPE_LAUNCHER); }

  void write(const QString& name, const Matrix& values) const {
    Progress progress;
    writeFile(folder_.filePath(name).toStdString(), {Array::ofMatrix("A", values)}, progress);
  }

  /// The same bytes, declared as the transpose in C order.
  void declareByRows(const QString& name) const {
    const QByteArray bytes = bytesOf(name).replace("True", "False").replace("(121, 40)", "(40,121)");
    QVERIFY(bytes.contains("(40,121)"));
    writeAtomically(folder_.filePath(name).toStdString(), bytes.toStdString());
  }

 private slots:
  void initTestCase() {
    writeAtomically(folder_.filePath("rank.sh").toStdString(),
                    R"(echo $$ >"rank$OMPI_COMM_WORLD_RANK.pid"; exec "$@")");
    QCOMPARE(run("generate gaussian --rows 40 --cols 121 --nonzeros 4 -o p.npz").exit, 0);
    const Matrix a = read("p.npz:A");
    write("A.npy", a);
    write("At.npy", a.transpose());
    write("rows.npy", a.transpose());
    declareByRows("rows.npy");
    write("b.npy", read("p.npz:b"));
    write("w.npy", Vector::LinSpaced(121, 0, 2));
    write("other.npy", 2 * a);
    Matrix spoiled = a;
    spoiled(7, 5) = kNaN;
    write("nan.npy", spoiled);
    writeAtomically(folder_.filePath("cut.npy").toStdString(), bytesOf("A.npy").chopped(8).toStdString());
  }

  void iteratesAreThoseOfOneProcess_data() {
    QTest::addColumn<int>("ranks");
    QTest::addColumn<QString>("flags");
    QTest::newRow("one rank") << 1 << "-A A.npy --method block";
    QTest::newRow("pda") << 2 << "-A A.npy --method pda --nonnegative";
    QTest::newRow("uneven slices") << 3 << "-A A.npy --method block --block-width 20 --order random --seed 4";
    QTest::newRow("blocks at once") << 2 << "-A A.npy --method block --block-width 5 --blocks-per-step 3";
    QTest::newRow("idle ranks") << 3 << "-A A.npy --method block --block-width 2 --weights w.npy";
    QTest::newRow("C order") << 2 << "-A rows.npy --method block";
    QTest::newRow("transposed") << 2 << "-A At.npy --transpose --method block --sigma-exponent 5";
  }

  void iteratesAreThoseOfOneProcess() {
    QFETCH(int, ranks);
    QFETCH(QString, flags);
    flags += " -b b.npy --max-epochs 20 --json";
    QCOMPARE(run("solve -o alone.npz --history alone.csv " + flags).exit, 1);
    const Outcome outcome = solve(ranks, "-o ranks.npz --history ranks.csv " + flags);
    QVERIFY2(outcome.json()["status"] == "epoch_limit", qPrintable(outcome.err));
    QCOMPARE(outcome.json()["ranks"].toInt(), ranks);
    for (const QString name : {"x", "y", "s"})
      VERIFY_AT_MOST(relativeError(read("ranks.npz:" + name), read("alone.npz:" + name)), 1e-9);
    QCOMPARE(read("ranks.csv").rows(), read("alone.csv").rows());
    Progress progress;
    const RunFile saved = RunFile::of(readFile(folder_.filePath("ranks.npz").toStdString(), progress), progress);
    QCOMPARE(saved.settings.solver.blocksPerStep, flags.contains("--blocks-per-step") ? 3 : 1);
  }

  void theOptimumHoldsForTheWholeMatrix() {
    QCOMPARE(solve(2, "-A A.npy -b p.npz:b --truth p.npz:x_true -o r.mat").exit, 0);
    const Matrix x = read("r.mat:x");
    VERIFY_AT_MOST(relativeError(x, read("p.npz:x_true")), 1e-6);
    const Vector correlation = -read("A.npy").transpose() * read("r.mat:y");
    VERIFY_AT_MOST(maxAbs(correlation), 1 + 1e-7);
    VERIFY_AT_MOST(std::abs(correlation.dot(x.col(0)) / x.lpNorm<1>() - 1), 1e-7);
  }

  void aKilledJobResumesToTheSameAnswer() {
    // So large a σ keeps the run going, and far from an optimum that any path would reach.
    const QString job = "-A A.npy -b b.npy --block-width 30 --sigma-exponent=-12 --json ";
    QProcess process;
    start(process, launch(2, job + "--max-epochs 1e12 --checkpoint job.npz --checkpoint-every 0"), PDSCOPE_LAUNCHER);
    const bool saved =
        QTest::qWaitFor([&] { return !bytesOf("job.npz").isEmpty() && read("job.npz:history").rows() > 5; }, 120'000);
    const pid_t victim = bytesOf("rank0.pid").trimmed().toInt();
    QVERIFY(victim > 0);
    kill(victim, SIGKILL);
    QVERIFY(finish(process).exit != 0 && saved);

    const auto reached = static_cast<int>(read("job.npz:history").col(0).maxCoeff());
    const QString limit = QString("--max-epochs %1 ").arg(reached + 200);
    QCOMPARE(solve(3, job + limit + "--checkpoint job.npz -o resumed.npz").json()["first_epoch"].toInt(), reached);
    QCOMPARE(solve(1, job + limit + "-o straight.npz").json()["status"], "epoch_limit");
    for (const QString name : {"x", "y", "s"})
      VERIFY_AT_MOST(relativeError(read("resumed.npz:" + name), read("straight.npz:" + name)), 1e-8);
  }

  // A rank that is held up stands for an epoch that is longer than the second which mpirun leaves.
  void anInterruptKeepsTheResultThoughARankIsBusy() {
    QProcess process;
    start(process,
          launch(2,
                 "-A A.npy -b b.npy --sigma-exponent=-12 --max-epochs 1e12 --checkpoint busy.npz --checkpoint-every 0 "
                 "-o kept.npz"),
          PDSCOPE_LAUNCHER);
    const bool running = QTest::qWaitFor([&] { return !bytesOf("busy.npz").isEmpty(); }, 120'000);
    const pid_t root = bytesOf("rank0.pid").trimmed().toInt();
    const pid_t other = bytesOf("rank1.pid").trimmed().toInt();
    QVERIFY(root > 0 && other > 0);
    kill(other, SIGSTOP);
    kill(root, SIGTERM);
    const bool kept = QTest::qWaitFor([&] { return !bytesOf("kept.npz").isEmpty(); }, 120'000);
    kill(other, SIGKILL);
    finish(process);
    QVERIFY(running && kept);
    QCOMPARE(read("kept.npz:x").size(), 121);
  }

  void aCheckpointOfAnotherMatrixIsLeftAlone() {
    QCOMPARE(solve(2, "-A A.npy -b b.npy --sigma 1e-30 --max-epochs 1e12 --time-limit 0.05 --checkpoint own.npz --json")
                 .json()["status"],
             "time_limit");
    const QByteArray before = bytesOf("own.npz");
    const Outcome outcome = solve(2, "-A other.npy -b b.npy --checkpoint own.npz");
    QVERIFY(outcome.exit == 2 && outcome.err.contains("another A or b"));
    QVERIFY(bytesOf("own.npz") == before);
  }

  void badInputGivesOneMessage_data() {
    QTest::addColumn<QString>("flags");
    QTest::addColumn<QString>("cause");
    const auto add = [](const char* flags, const char* cause) { QTest::newRow(flags) << flags << cause; };
    add("-A nan.npy -b b.npy", "on rank 2");
    add("-A cut.npy -b b.npy", "cut.npy");
    add("-A p.npz -b b.npy", "must be a .npy file");
    add("-A At.npy -b b.npy", "--transpose");
    add("-A A.npy -b b.npy --method auto", "pda or block");
    add("-A A.npy -b b.npy --checkpoint A.npy", "also reads it");
  }

  void badInputGivesOneMessage() {
    QFETCH(QString, flags);
    QFETCH(QString, cause);
    const Outcome outcome = solve(3, flags + " -o never.npz");
    QCOMPARE(outcome.exit, 2);
    QVERIFY2(outcome.err.contains(cause) && outcome.err.count("pdscope:") == 1, qPrintable(outcome.err));
    QVERIFY(outcome.out.isEmpty() && bytesOf("never.npz").isEmpty());
  }
};

PDSCOPE_TEST(TestCluster, QCoreApplication)
#include "test_cluster.moc"

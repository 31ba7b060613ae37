#include "ui/session/run_table.h"

#include "core/algorithms/catalog.h"
#include "ui/text.h"

namespace pdscope {
namespace {

constexpr std::array<const char*, RunTable::kColumns> kHeadings{"Run",    "Kept",   "Algorithm", "Status", "σ",
                                                                "Epochs", "Passes", "Time",      "Error",  "Non-zeros"};

QVariant alignmentOf(int column) {
  const bool numeric = column >= RunTable::kSigma;
  return static_cast<int>((numeric ? Qt::AlignRight : Qt::AlignLeft) | Qt::AlignVCenter);
}

}  // namespace

RunTable::RunTable(RunList& runs, QObject* parent) : QAbstractTableModel(parent), runs_(runs) {
  connect(&runs, &RunList::changed, this, &RunTable::follow);
  follow();
}

RunTable::Row RunTable::rowOf(const Run& run) const {
  const Report& report = run.state.report;
  const SolverOptions& options = run.settings.solver;
  const auto checked = [](bool on) { return static_cast<int>(on ? Qt::Checked : Qt::Unchecked); };
  const auto number = [](double value, const QString& text) {
    return std::isnan(value) ? Cell{"–", kInfinity} : Cell{text, value};
  };
  const auto count = [&](double value) {
    return number(value, std::isnan(value) ? QString() : toQString(withThousands(static_cast<Index>(value))));
  };
  const auto algorithm = std::ranges::find(algorithms(), report.algorithm, &AlgorithmEntry::name);
  const bool namesAlgorithm = options.method == Method::Auto && algorithm != algorithms().end();
  const QString method = toQString(namesAlgorithm ? algorithm->label : labelOf(options.method)) +
                         (options.method == Method::Block && !report.fixedBlocks && std::isnan(report.svds)
                              ? QString(" of %1").arg(options.blockWidth)
                              : "");
  const bool scratch = &run == runs_.scratch();
  const QString fate = run.look.kept || run.isOverlay() ? "No other run will replace this one."
                       : scratch                        ? "The next run replaces this one, unless you keep it."
                                                        : "The next race replaces this run, unless you keep it.";
  Cell sigma = number(report.sigma, typesetNumber(report.sigma) + (run.state.steered ? "*" : ""));
  if (run.state.steered) sigma.tip = "The steps were changed during this run; this is the last σ.";
  const QString status = run.isOverlay() ? (!report.advice.empty() ? "Unreadable"
                                            : run.isFollowed       ? "Live from file"
                                                                   : "Saved")
                         : run.going() && run.longEpoch.share > 0
                             ? QString("%1% of epoch").arg(qRound(100 * run.longEpoch.share))
                         : run.going() && run.paused ? "Paused"
                                                     : toQString(endingOf(report));
  return {run.id,
          {Cell{run.labelAmong(runs_.all()),
                {},
                checked(run.look.visible),
                run.look.color,
                "Untick to hide it; double-click to rename it."},
           Cell{scratch ? "scratch" : "", run.look.kept ? 0 : 1, checked(run.look.kept), {}, fate},
           run.isOverlay() ? Cell{.text = "From a file", .tip = textOfPath(run.overlay)}
                           : Cell{.text = method, .tip = toQString(report.algorithm)},
           Cell{.text = status, .tip = toQString(report.advice)}, sigma,
           count(run.state.hasEpochs ? static_cast<double>(report.epochs) : kNaN),
           number(report.passes, std::isnan(report.passes) ? QString() : toQString(passesText(report.passes))),
           number(run.seconds(), std::isnan(report.seconds) ? QString() : durationText(run.seconds())),
           number(report.measures.signalError, typesetNumber(report.measures.signalError, 2)),
           count(report.measures.nonzeros)}};
}

void RunTable::follow() {
  const QString counted = toQString((runs_.current() != nullptr ? runs_.current()->state.report : Report()).counted);
  if (std::exchange(counted_, counted) != counted) emit headerDataChanged(Qt::Horizontal, kColumns - 1, kColumns - 1);
  for (int row = rowCount() - 1; row >= 0; --row) {
    if (runs_.find(rows_[row].id) != nullptr) continue;
    beginRemoveRows({}, row, row);
    rows_.erase(rows_.begin() + row);
    endRemoveRows();
  }
  for (int row = 0; row < std::ssize(runs_.all()); ++row) {
    const Row fresh = rowOf(runs_.all()[row]);
    if (row == rowCount() || rows_[row].id != fresh.id) {
      beginInsertRows({}, row, row);
      rows_.insert(rows_.begin() + row, fresh);
      endInsertRows();
    }
    // Cell by cell, since an editor forgets what was typed when its cell is said to have changed.
    for (int column = 0; column < kColumns; ++column) {
      if (std::exchange(rows_[row].cells[column], fresh.cells[column]) == fresh.cells[column]) continue;
      emit dataChanged(index(row, column), index(row, column));
    }
  }
}

int RunTable::rowCount(const QModelIndex& parent) const {
  return parent.isValid() ? 0 : static_cast<int>(rows_.size());
}

int RunTable::columnCount(const QModelIndex& parent) const { return parent.isValid() ? 0 : kColumns; }

QModelIndex RunTable::indexOf(int id) const {
  return index(static_cast<int>(std::ranges::find(rows_, id, &Row::id) - rows_.begin()), kName);
}

QVariant RunTable::data(const QModelIndex& index, int role) const {
  if (!index.isValid()) return {};
  const Row& row = rows_[index.row()];
  const Cell& cell = row.cells[index.column()];
  switch (role) {
    case Qt::DisplayRole:
    case Qt::EditRole:
      return cell.text;
    case Qt::CheckStateRole:
      return cell.check;
    case Qt::DecorationRole:
      return cell.color;
    case Qt::ToolTipRole:
      return cell.tip.isEmpty() ? QVariant() : "<p>" + cell.tip.toHtmlEscaped() + "</p>";
    case Qt::TextAlignmentRole:
      return alignmentOf(index.column());
    case kSortRole:
      return cell.rank.isValid() ? cell.rank : cell.text;
    case kIdRole:
      return row.id;
    default:
      return {};
  }
}

QVariant RunTable::headerData(int section, Qt::Orientation orientation, int role) const {
  if (orientation != Qt::Horizontal || section < 0 || section >= kColumns) return {};
  if (role == Qt::TextAlignmentRole) return alignmentOf(section);
  if (role != Qt::DisplayRole) return {};
  return section == kColumns - 1 && !counted_.isEmpty() ? counted_.first(1).toUpper() + counted_.sliced(1) + 's'
                                                        : QString(kHeadings[section]);
}

Qt::ItemFlags RunTable::flags(const QModelIndex& index) const {
  Qt::ItemFlags flags = QAbstractTableModel::flags(index);
  if (index.column() == kName) flags |= Qt::ItemIsEditable;
  if (index.column() == kName || index.column() == kKept) flags |= Qt::ItemIsUserCheckable;
  return flags;
}

bool RunTable::setData(const QModelIndex& index, const QVariant& value, int role) {
  const Run* run = runs_.find(data(index, kIdRole).toInt());
  if (run == nullptr) return false;
  RunLook look = run->look;
  if (role == Qt::CheckStateRole && flags(index).testFlag(Qt::ItemIsUserCheckable)) {
    (index.column() == kKept ? look.kept : look.visible) = value.toInt() == Qt::Checked;
  } else if (role == Qt::EditRole && index.column() == kName) {
    if (value != data(index, role)) look.name = value.toString().simplified();
  } else {
    return false;
  }
  runs_.setLook(run->id, look);
  return true;
}

}  // namespace pdscope

#include "ui/dialogs/method_sheet.h"

#include <QRegularExpression>
#include <QVBoxLayout>

#include "core/algorithms/catalog.h"
#include "core/algorithms/methods/method.h"
#include "ui/text.h"

namespace pdscope {
namespace {

// From plain letters, with ^{…} and _{…} as in TeX. Single letters are variables, and so in italics.
QString typesetFormula(QString formula) {
  static const QRegularExpression kVariable(R"((?<![A-Za-z])([A-Za-zστ])(?![a-z]{2}))");
  static const QRegularExpression kRaised(R"(\^\{([^{}]*)\})");
  static const QRegularExpression kLowered(R"(_\{([^{}]*)\})");
  formula.replace('<', u'\1').replace(kVariable, "<i>\\1</i>").replace(u'\1', "&lt;");
  return R"(<span style="font-family: serif; font-size: x-large; white-space: pre">)" +
         formula.replace(kRaised, "<sup>\\1</sup>").replace(kLowered, "<sub>\\1</sub>") + "</span>";
}

// Each row is a formula and what it does.
QString formulaTable(const std::vector<std::pair<QString, QString>>& rows) {
  QString html = R"(<table cellpadding="4">)";
  for (const auto& [formula, words] : rows)
    html += R"(<tr><td valign="middle">)" + typesetFormula(formula) +
            R"(</td><td valign="middle" style="padding-left: 20px">)" + words + "</td></tr>";
  return html + "</table>";
}

QString updateOf(const MethodEntry& method) {
  std::vector<std::pair<QString, QString>> rows;
  for (const auto& [formula, meaning] : method.update) rows.emplace_back(toQString(formula), toQString(meaning));
  return "<p>" + toQString(method.introduction) + "</p>" + formulaTable(rows);
}

// Such as 1.31×10⁻⁷.
QString powerText(double value) {
  const QStringList parts = numberText(value).replace('-', u'−').split('e');
  return parts.size() == 1 ? parts[0] : parts[0] + "×10^{" + parts[1] + '}';
}

QString stepsOf(const StepScale& scale, const Steps& steps) {
  const bool hasBlocks = scale.blocks > 1;
  const double condition = scale.condition(steps);
  const QString index = hasBlocks ? "_{i}" : "";
  return (hasBlocks ? QString("<p>In this run, with p = %1:</p>").arg(scale.blocks) : "<p>In this run:</p>") +
         formulaTable(
             {{"σ = " + powerText(scale.sigma(steps)), "a larger σ fits b sooner; a smaller one keeps x sparser"},
              {"τ" + index + (hasBlocks && !steps.tau ? " ≥ " : " = ") + powerText(scale.tau(steps)),
               steps.tau ? "as you typed it" : "the longest step that is safe with this σ"},
              {QString(scale.largestLipschitz > 0 ? "τ%1 (σ ‖A%1‖^{2} + L%1) = %2 %3 1" : "τ%1 σ ‖A%1‖^{2} = %2 %3 1")
                   .arg(index, powerText(condition), condition < 1 ? "<" : "≥"),
               condition < 1 ? "the step condition holds" : "<b>the step condition fails, so it may diverge</b>"}});
}

QString generalisationsIn(const SolverOptions& options, bool hasSmoothTerm) {
  QString html;
  if (hasSmoothTerm) html += "<p>The gradient of h is added to Aᵀy, and its Lipschitz constant shortens τ.</p>";
  if (options.blocksPerStep > 1 && methodEntry(options.method).movesBlocks())
    html += QString(
                "<p>%1 blocks move at once, from the same y. So p/%1 stands for p, and each ‖Aᵢ‖² has a share of ‖A‖² "
                "added.</p>")
                .arg(options.blocksPerStep);
  if (options.steps.adapt)
    html +=
        "<p>σ tunes itself: it grows while Ax = b lags behind, and shrinks while x does. The figures below are the "
        "first.</p>";
  if (options.accelerate)
    html +=
        "<p>The steps vary: after each one, σ grows and τ shrinks by a factor that follows from the ridge. The figures "
        "below are the first.</p>";
  return html;
}

QString choiceOfAuto(const Run* run) {
  QString html =
      "<p>Auto picks a specialised algorithm for the problem, and sets its own steps. It is not the paper's "
      "method.</p>";
  const auto found =
      std::ranges::find(algorithms(), run != nullptr ? run->state.report.algorithm : "", &AlgorithmEntry::name);
  if (found != algorithms().end())
    html += QString("<p>Here it took <b>%1</b>, which is for %2.</p>")
                .arg(toQString(found->name), toQString(found->accepts).toHtmlEscaped());
  return html + "<p>Choose PDA, Block or Coordinate to see the paper's update.</p>";
}

}  // namespace

MethodSheet::MethodSheet(const Workspace& workspace, QWidget* parent) : QDialog(parent), workspace_(workspace) {
  setWindowTitle("How it works");
  setAttribute(Qt::WA_DeleteOnClose);
  text_->setObjectName("Formulas");
  text_->setTextFormat(Qt::RichText);
  text_->setWordWrap(true);
  text_->setFixedWidth(44 * fontMetrics().height());
  auto* column = new QVBoxLayout(this);
  column->setSizeConstraint(QLayout::SetFixedSize);
  column->setContentsMargins(20, 16, 20, 16);
  column->addWidget(text_);
  connect(&workspace, &Workspace::settingsChanged, this, &MethodSheet::refresh);
  connect(&workspace.runs(), &RunList::changed, this, &MethodSheet::refresh);
  refresh();
  adjustSize();
  // Clear of the side panel, so that σ can be dragged beside it.
  move(parent->geometry().topRight() + QPoint(-width() - 20, 80));
}

void MethodSheet::refresh() {
  const Settings& settings = workspace_.settings();
  const Method method = settings.solver.method;
  QString html = "<h3>" + toQString(methodEntry(method).title) + "</h3>";
  if (const LoadedProblem* loaded = workspace_.loaded()) {
    const Capabilities can = loaded->capabilities(settings);
    const bool isPlain =
        can.kind == ModelKind::BasisPursuit && can.prior == "l1" && can.paperStop && settings.model.l2 == 0;
    html += isDenoised(can, settings.solver)
                ? "<p>It takes turns to fit the data and to denoise, under a threshold that falls. That minimises "
                  "nothing, and usually gives a better signal than the optimum that “Prove the optimum” finds.</p>"
                : "<p>It minimises " + toQString(can.formula).toHtmlEscaped() +
                      (method == Method::Auto || (!isPlain && methodEntry(method).isRival()) ? "."
                       : isPlain ? ". The sum is g, and its proximal map, prox, shrinks each entry toward zero."
                                 : ". That is first written as: minimise g(x) with Ax = b, where A and x may be larger "
                                   "than yours.") +
                      "</p>";
  }
  const std::optional<StepScale>& scale = workspace_.stepScale();
  if (method == Method::Auto) {
    html += choiceOfAuto(workspace_.runs().current());
  } else if (const MethodEntry& entry = methodEntry(method); entry.isRival()) {
    html += updateOf(entry) + "<p>σ is " + toQString(entry.step) + ".</p>";
    if (scale) html += formulaTable({{"σ = " + powerText(scale->sigma(settings.solver.steps)), "in this run"}});
  } else {
    html += updateOf(methodEntry(method)) + generalisationsIn(settings.solver, scale && scale->largestLipschitz > 0) +
            (scale ? stepsOf(*scale, settings.solver.steps) : QString());
  }
  text_->setText(html);
}

}  // namespace pdscope

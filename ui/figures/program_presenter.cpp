#include "core/models/lp/linear_program.h"
#include "core/models/lp/lp_criterion.h"
#include "ui/figures/presenters.h"
#include "ui/text.h"

namespace pdscope {
namespace {

// The variables, beside how far each constraint is from being met.
class ProgramPresenter final : public Presenter {
 public:
  explicit ProgramPresenter(std::shared_ptr<const LinearProgram> problem) : problem_(std::move(problem)) {
    for (const Array& member : problem_->arrays()) {
      const bool ofColumns = member.name == "column_names";
      if (!ofColumns && member.name != "row_names") continue;
      const std::vector<std::string> names = member.lines();
      if (std::ssize(names) != (ofColumns ? problem_->program().a.cols() : problem_->program().a.rows())) continue;
      for (const std::string& name : names) (ofColumns ? variables_ : constraints_) << toQString(name);
    }
  }

  Reconstruction picture(const IterateView* iterate, Index /*frame*/) const override {
    Plot plot = emptyReconstruction();
    plot.title = "Variables";
    plot.x = {.label = "Variable", .wholeNumbers = true, .names = variables_};
    Plot aside = emptyReconstruction();
    aside.title = "Violations";
    aside.x = {.label = "Constraint", .wholeNumbers = true, .names = constraints_};
    aside.y.label = "Ax beyond its bounds";
    if (iterate == nullptr) return {plot, {}, aside, 2};

    const Program& program = problem_->program();
    const Vector x = usersX(program, *iterate->x);
    plot.growing = aside.growing = iterate->growing;
    plot.series.push_back({iterate->label, iterate->color, Series::Style::Stems, nullptr, samplesFrom(x)});
    aside.series.push_back({{}, kAlarmColor, Series::Style::Stems, nullptr, iterate->precomputed});
    return {plot,
            toQString(withThousands(countNonzeros(x))) + " non-zero · objective " +
                typesetNumber(program.objectiveAt(x), 7),
            aside, 2};
  }

  Samples precompute(const Vector& x, const ModelOptions& /*options*/) const override {
    const Program& program = problem_->program();
    return samplesFrom(program.rows.excess(program.a * usersX(program, x)));
  }

  Formulas formulas() const override {
    return {nullptr, "‖Aᵀ(violations)‖", "Largest violation", "cᵀ%1", "Largest wrong reduced cost", nullptr};
  }

 private:
  std::shared_ptr<const LinearProgram> problem_;
  QStringList variables_;
  QStringList constraints_;
};

}  // namespace

std::shared_ptr<const Presenter> makeProgramPresenter(const Problem& problem) {
  return std::make_shared<ProgramPresenter>(std::static_pointer_cast<const LinearProgram>(problem.arrays.formulation));
}

}  // namespace pdscope

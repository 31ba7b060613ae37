#include "core/studies/geometry.h"

#include <numbers>

#include "ui/panels/study_page.h"
#include "ui/plots/colors.h"
#include "ui/studies/saving.h"
#include "ui/widgets/form.h"
#include "ui/widgets/ratio_slider.h"

namespace pdscope {
namespace json {

template <>
struct Fields<Geometry> {
  static void visit(auto& /*geometry*/, auto /*field*/) {}
};

}  // namespace json

namespace {

// Its rows are the directions across and up the picture.
Matrix projectionOf(const Geometry& geometry) {
  if (geometry.unknowns == 2) return Matrix::Identity(2, 2);
  constexpr double kTilt = 0.35;
  const double turn = geometry.turn * std::numbers::pi / 180;
  return Matrix{{std::cos(turn), std::sin(turn), 0},
                {-std::sin(kTilt) * std::sin(turn), std::sin(kTilt) * std::cos(turn), std::cos(kTilt)}};
}

// Its last two series are the handles of the first and the second point.
Plot geometryPlot(const Geometry& geometry) {
  using Style = Series::Style;
  const Index n = geometry.unknowns;
  const Matrix projection = projectionOf(geometry);
  const auto drawn = [&](const Vector& x) { return QPointF(projection.row(0).dot(x), projection.row(1).dot(x)); };
  Plot plot;
  plot.title = "The ℓ1 ball meets Ax = b";
  plot.x.label = n == 2 ? "x₁" : "x₁ and x₂, turned";
  plot.y.label = n == 2 ? "x₂" : "x₃, tilted";
  plot.xRange = {-1.6, 2};
  plot.yRange = {-1.3, 1.9};
  plot.equalScales = true;
  const auto add = [&](const QString& name, const QColor& color, Style style, QList<QPolygonF> paths,
                       const QString& explanation = {}) -> Series& {
    return plot.series.emplace_back(Series{.name = name,
                                           .color = color,
                                           .style = style,
                                           .x = nullptr,
                                           .y = nullptr,
                                           .explanation = explanation,
                                           .paths = std::move(paths)});
  };
  const auto addDot = [&](const QString& name, const QColor& color, Style style, const Vector& x) -> Series& {
    return plot.series.emplace_back(
        Series{name, color, style, samplesOf({drawn(x).x()}), samplesOf({drawn(x).y()}), true});
  };

  // A face for each choice of signs: in the plane, a triangle with the origin.
  const Vector optimum = geometry.optimum();
  QList<QPolygonF> faces;
  QList<QPolygonF> edges;
  for (int signs = 0; signs < 1 << n; ++signs) {
    QPolygonF face;
    for (Index j = 0; j < n; ++j)
      face << drawn((signs >> j & 1) != 0 ? Vector(-optimum.lpNorm<1>() * Vector::Unit(n, j))
                                          : Vector(optimum.lpNorm<1>() * Vector::Unit(n, j)));
    edges << face + QPolygonF({face.front()});
    faces << (n == 2 ? face + QPolygonF({QPointF()}) : face);
  }
  add("ℓ1 ball", {}, Style::Area, faces, "The smallest ball ‖x‖₁ ≤ r that reaches the line.");
  add({}, {}, Style::Outline, edges).isGuide = true;

  const Vector first = geometry.vectorOf(geometry.first);
  const Vector second = geometry.vectorOf(geometry.second);
  const Vector far = 40 * (second - first).normalized();
  add("Ax = b", runColor(0), Style::Outline, {QPolygonF({drawn(first - far), drawn(first + far)})},
      "Every point of this line fits the data.");
  for (const Method method : {Method::Pda, Method::Coordinate}) {
    QPolygonF path;
    for (const Geometry::Point& x : method == Method::Pda ? geometry.pda : geometry.coordinate)
      path << drawn(geometry.vectorOf(x));
    add(method == Method::Pda ? "PDA" : "Coordinate", runColor(static_cast<int>(method)), Style::Outline, {path},
        QString("Its path from zero, over %1 epochs.").arg((path.size() - 1) / (method == Method::Pda ? 1 : n)));
  }
  addDot("Optimum", runColor(4), Style::Dots, optimum);
  for (const Vector& handle : {first, second}) {
    Series& series = addDot({}, runColor(0), Style::Dots, handle);
    series.draggable = series.onScreenOnly = true;
  }
  return plot;
}

// Moves a point, without changing its depth, to where it is drawn at `place`.
Geometry::Point movedTo(const Geometry& geometry, Geometry::Point point, QPointF place) {
  const Matrix projection = projectionOf(geometry);
  auto x = Vector::Map(point.data(), geometry.unknowns);
  x += projection.transpose() * (Eigen::Vector2d(place.x(), place.y()) - projection * x);
  return point;
}

class GeometryPage final : public StudyPage {
 public:
  explicit GeometryPage(Workspace& workspace) : StudyPage(workspace, Geometry()) {
    sigma_->setScale("σ", 0.03, 30);
    describe(sigma_, "σ of the geometry",
             "A small σ creeps toward the line from zero. A large one jumps to it, and then slides along it.");
    describe(turn_, "Turn", "Turns the picture about x₃.");
    turn_->setRange(-180, 180);
    row().insertWidget(row().count() - 1, sigma_, 3);
    row().insertWidget(row().count() - 1, turnCaption_);
    row().insertWidget(row().count() - 1, turn_, 2);
    connect(sigma_, &QSlider::valueChanged, this,
            [this] { change([this](Geometry& geometry) { geometry.sigmaRatio = sigma_->ratio(); }); });
    connect(turn_, &QSlider::valueChanged, this,
            [this](int degrees) { change([degrees](Geometry& geometry) { geometry.turn = degrees; }); });
    connect(panes()[0], &PlotView::handleDragged, this, [this](int series, QPointF place) {
      const Zoom view = panes()[0]->limits();
      place = {std::clamp(place.x(), view.x.low, view.x.high), std::clamp(place.y(), view.y.low, view.y.high)};
      change([&](Geometry& geometry) {
        Geometry::Point& point = series + 1 == std::ssize(panes()[0]->plot().series) ? geometry.second : geometry.first;
        point = movedTo(geometry, point, place);
      });
    });
  }

 private:
  void change(const std::function<void(Geometry&)>& edit) {
    rerun([&](Study& study) { edit(static_cast<Geometry&>(study)); });
  }

  void showResults(const Study& study) override {
    const auto& geometry = static_cast<const Geometry&>(study);
    sigma_->showRatio(geometry.sigmaRatio);
    const QSignalBlocker quiet(turn_);
    turn_->setValue(qRound(geometry.turn));
    turn_->setVisible(geometry.unknowns == 3);
    turnCaption_->setVisible(geometry.unknowns == 3);
  }

  RatioSlider* sigma_ = new RatioSlider;
  QLabel* turnCaption_ = new QLabel("Turn");
  QSlider* turn_ = new QSlider(Qt::Horizontal);
};

}  // namespace

StudyEntry geometryStudy() {
  return {.kind = Geometry::kKind,
          .command = "&Geometry",
          .explanation = "The ℓ1 ball and the paths of the methods, for two or three unknowns",
          .make = [](const LoadedProblem& /*loaded*/, const Settings& /*settings*/,
                     std::span<const Run> /*runs*/) -> std::unique_ptr<Study> { return std::make_unique<Geometry>(); },
          .standsAlone = true,
          .plots = [](const Study& study, const StudyContext& /*context*/) -> std::vector<Plot> {
            return {geometryPlot(static_cast<const Geometry&>(study))};
          },
          .panes = {{"Geometry plot",
                     "A problem small enough to draw. Coordinate moves along one axis at a time, and PDA along all.",
                     "geometry_zoom"}},
          .hint = "Drag the blue dots to move the line, or σ to change the paths.",
          .page = newPage<GeometryPage>,
          .saving = savedUnder<Geometry>("geometry")};
}

}  // namespace pdscope

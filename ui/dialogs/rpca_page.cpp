#include "ui/dialogs/rpca_page.h"

#include "core/loading/rpca_file.h"
#include "ui/widgets/form.h"

namespace pdscope {

RpcaPage::RpcaPage()
    : m_(addArrayBox("Matrix M", "A matrix or a video. NaN and empty cells are unobserved.")),
      axis_(choiceOf<FrameAxis>()),
      height_(new NumberField({.least = 1, .whole = true, .mayBeEmpty = true})) {
  addField(axis_, "Frames along", "Which axis counts the frames. In a matrix, the last means a frame a column.");
  addField(height_, "Frame height",
           "In pixels, for a matrix of frames that each run down their columns. Empty for a plain matrix.");
  truth_ = addArrayBox("True L", "The low-rank part, if it is known. It is used only to show the error.");
  axis_->setCurrentIndex(static_cast<int>(FrameAxis::Last));
  connect(height_, &NumberField::edited, this, &ImportPage::changed);
}

void RpcaPage::guess(const Dataset& dataset) {
  const bool isFirst = chosen(m_) == nullptr;
  fillByName(m_, "M");
  fillByName(truth_, "L_true");
  fill(m_, &ListedArray::isMatrix);
  const ListedArray* m = chosen(m_);
  if (!isFirst || m == nullptr) return;
  std::vector<std::string> notes;
  const std::optional<Frames> frames = framesOf(m->array, dataset, {}, notes);
  // Three or four channels at the end are a colour picture, not a video.
  const bool isPicture = m->isMedia || (m->array.shape.size() == 3 && m->array.shape[2] <= 4);
  likely_ = (m->array.name == "M" && dataset.find("b") == nullptr) ||
            (frames && !isPicture && dataset.format != "Data Exchange");
  if (!frames) return;
  axis_->setCurrentIndex(static_cast<int>(frames->axis));
  height_->setValue(frames->height);
}

Index RpcaPage::frameHeight() const {
  return chosen(m_)->array.shape.size() == 3 ? 0 : static_cast<Index>(height_->value().value_or(0));
}

QString RpcaPage::review() {
  if (chosen(m_) == nullptr) return "Choose M, or add the file that holds it.";
  const Array& m = chosen(m_)->array;
  showField(height_, m.shape.size() != 3);
  showField(axis_, m.shape.size() == 3 || frameHeight() > 0);
  if (m.imaginary) return "M is complex, and only real data can be split.";
  const Index area = axis_->currentIndex() == static_cast<int>(FrameAxis::First) ? m.cols() : m.rows();
  if (frameHeight() > 0 && area % frameHeight() != 0)
    return QString("A frame of %1 pixels cannot be %2 high.").arg(area).arg(frameHeight());
  const ListedArray* truth = chosen(truth_);
  if (truth == nullptr || truth->array.shape == m.shape) return {};
  return QString("True L: it is %1, but M is %2.").arg(toQString(truth->array.shapeText()), toQString(m.shapeText()));
}

ProblemOrigin RpcaPage::origin() const {
  const bool isVideo = chosen(m_)->array.shape.size() == 3 || frameHeight() > 0;
  return ProblemSource{
      .truth = locationIn(truth_),
      .model = ModelKind::RobustPca,
      .m = locationIn(m_),
      .frameHeight = frameHeight(),
      .frameAxis = isVideo ? std::optional(static_cast<FrameAxis>(axis_->currentIndex())) : std::nullopt};
}

}  // namespace pdscope

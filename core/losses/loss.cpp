#include "core/losses/loss.h"

#include "core/base/error.h"
#include "core/base/registry.h"

namespace pdscope {

// Those that the public DataFit names come first, in its order.
PDSCOPE_REGISTRY(Loss, losses, exactLoss, squaredLoss, ballLoss, absoluteLoss, logisticLoss, huberLoss, poissonLoss)

const Loss& lossOf(DataFit fit) {
  const auto place = static_cast<std::size_t>(fit);
  if (place >= losses().size()) throw InputError("there is no data fit with the number {}", static_cast<int>(fit));
  return losses()[place];
}

}  // namespace pdscope

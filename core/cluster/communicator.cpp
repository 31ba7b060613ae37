#include "core/cluster/communicator.h"

namespace pdscope {

void Communicator::attempt(const std::function<void()>& work) const {
  std::string fault;
  try {
    work();
  } catch (const std::bad_alloc&) {
    fault = "out of memory";
  } catch (const std::exception& error) {
    fault = error.what();
  }
  Vector failed = Vector::Zero(size());
  failed[rank()] = fault.empty() ? 0 : 1;
  allReduce(failed);
  const Indices culprits = supportOf(failed);
  if (culprits.empty()) return;
  fault = broadcast(fault, culprits[0]);
  throw culprits[0] == 0 ? CollectiveError("{}", fault) : CollectiveError("{} (on rank {})", fault, culprits[0]);
}

void Communicator::attemptOnRoot(const std::function<void()>& work) const {
  attempt([&] {
    if (isRoot()) work();
  });
}

}  // namespace pdscope

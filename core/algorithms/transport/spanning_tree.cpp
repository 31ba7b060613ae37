#include "core/algorithms/transport/spanning_tree.h"

namespace pdscope {

SpanningTree::SpanningTree(const std::vector<std::vector<Node>>& neighbours)
    : links_(neighbours.size()), next_(neighbours.size()) {
  if (neighbours.empty()) return;
  Node latest = 0;
  for (std::vector<Node> pending{0}; !pending.empty();) {
    const Node node = pending.back();
    pending.pop_back();
    chain(latest, node);
    latest = links_[node].last = node;
    for (const Node below : neighbours[node]) {
      if (below == parent(node)) continue;
      links_[below].parent = node;
      pending.push_back(below);
    }
  }
  chain(latest, 0);
  for (Node node = latest; node != 0; node = previous(node)) {
    Links& above = links_[parent(node)];
    if (above.size == 1) above.last = last(node);
    above.size += size(node);
  }
}

void SpanningTree::rehang(Node cut, Node top, Node anchor, Node join) {
  const Node count = size(cut);
  const Node oldParent = parent(cut);
  const Node before = previous(cut);
  const Node oldLast = last(cut);
  const Node after = next(oldLast);
  for (Node node = oldParent; node != join; node = parent(node)) links_[node].size -= count;
  for (Node node = anchor; node != join; node = parent(node)) links_[node].size += count;
  for (Node node = oldParent; node != kNone && last(node) == oldLast; node = parent(node)) links_[node].last = before;

  // On the way up from `top`, each node follows with what its subtree had before and after the one below it.
  Node end = last(top);
  Links below = links_[top];
  Node afterBelow = next(below.last);
  links_[top].parent = anchor;
  links_[top].size = count;
  for (Node child = top; child != cut;) {
    const Node node = below.parent;
    const Links own = links_[node];
    const bool hasTail = own.last != below.last;
    const Node afterOwn = hasTail ? next(own.last) : afterBelow;
    chain(end, node);
    end = below.previous;
    if (hasTail) {
      chain(end, afterBelow);
      end = own.last;
    }
    links_[node].parent = child;
    links_[node].size = count - below.size;
    below = own;
    afterBelow = afterOwn;
    child = node;
  }
  for (Node node = cut; node != anchor; node = parent(node)) links_[node].last = end;

  chain(before, after);
  chain(end, next(anchor));
  chain(anchor, top);
  for (Node node = anchor; node != kNone && last(node) == anchor; node = parent(node)) links_[node].last = end;
}

}  // namespace pdscope

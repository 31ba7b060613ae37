#pragma once

#include <cstdint>
#include <vector>

namespace pdscope {

/// A rooted tree whose nodes also form a ring in preorder, so that a subtree is one stretch of the ring. This is the
/// threaded index of Glover, Klingman and Stutz.
class SpanningTree {
 public:
  using Node = std::int32_t;
  static constexpr Node kNone = -1;

  /// From the neighbours of each node. The root is node 0.
  explicit SpanningTree(const std::vector<std::vector<Node>>& neighbours = {});

  Node parent(Node node) const { return links_[node].parent; }
  /// The nodes in its subtree, itself too.
  Node size(Node node) const { return links_[node].size; }
  /// In the ring; a node comes after its parent.
  Node next(Node node) const { return next_[node]; }
  Node previous(Node node) const { return links_[node].previous; }
  /// The last node of its subtree.
  Node last(Node node) const { return links_[node].last; }

  /// Cuts `cut` from its parent, makes `top` the root of that subtree, and hangs it from `anchor`. `join` is the lowest
  /// common ancestor of `top` and `anchor`.
  void rehang(Node cut, Node top, Node anchor, Node join);

 private:
  struct Links {
    Node parent = kNone;
    Node size = 1;
    Node previous = 0;
    Node last = 0;
  };
  void chain(Node first, Node second) {
    next_[first] = second;
    links_[second].previous = first;
  }

  std::vector<Links> links_;
  std::vector<Node> next_;  ///< apart from the rest, since walking a subtree is most of the work
};

}  // namespace pdscope

#pragma once

#include <optional>
#include <vector>

#include "mpi/axis.hpp"

namespace tessera::mpi {

// A list of indices as the C API takes one.
struct GivenList {
  const Index* indices = GrB_ALL;
  Index count = 0;
};

// The indices of a list that lie in a window: local, ascending, and each once.
class LocalList {
 public:
  static LocalList stepping(Index first, Index step, Index count);
  static LocalList of(std::vector<Index> indices);

  Index size() const { return size_; }
  Index operator[](Index k) const;

  // For the core library.
  const Index* indices() const;
  Index count() const { return is_range_ ? GxB_STRIDE : size_; }

 private:
  std::vector<Index> items_;  // of a range: the first, the last and the step
  Index size_ = 0;
  bool is_range_ = false;
};

// A list that has been checked, and noted for the ranks to agree on. It refers to the caller's
// array.
class Selection {
 public:
  Selection(GivenList given, Index dimension, const char* name);

  const GivenList& given() const { return given_; }
  Index size() const { return size_; }
  bool is_all() const { return items_ == nullptr && step_ == 1 && size_ == dimension_; }

  Index operator[](Index k) const { return items_ != nullptr ? items_[k] : first_ + k * step_; }

  LocalList within(const Window& window) const;

  // For each item, whether the same index comes again later. It is empty for a range.
  std::vector<bool> repeated_items() const;

 private:
  void take_range();

  GivenList given_;
  Index dimension_;
  Index size_;
  const Index* items_ = nullptr;
  Index first_ = 0;
  Index step_ = 1;  // it wraps round if the range descends
};

}  // namespace tessera::mpi

#pragma once

#include <memory>
#include <string_view>

#include "edges.hpp"

namespace bench {

// One computation on operands that are built beforehand. Only `run` is timed.
class Case {
 public:
  virtual ~Case() = default;

  // Computes a new result, leaving none of the work pending.
  virtual void run() = 0;

  virtual void free_result() = 0;

  // Of the latest result. Every library must give the same.
  virtual uint64_t checksum() const = 0;
};

// Each group has one of these. It gives null for a name that is not one of its cases.
std::unique_ptr<Case> make_masked_case(std::string_view name, Edges edges);

}  // namespace bench

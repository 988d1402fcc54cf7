#include "ops/ewise/members.hpp"

#include <cstring>

#include "plan/thresholds/ewise.hpp"

namespace tessera {

Members::Members(const IndexList& list, Index dimension, Index questions)
    : list_(list), has_all_(list.size() == dimension) {
  if (has_all_ || list.size() + dimension / threshold::formula::bytes_per_search > questions)
    return;

  table_ = ScratchBuffer<uint8_t>(dimension);
  std::memset(table_.data(), 0, dimension);
  for (Index k = 0; k < list.size(); ++k) table_[list[k]] = 1;
}

void Members::mark(Range indices, uint8_t* flags) const {
  if (has_all_) {
    std::memset(flags, 1, indices.size());
  } else if (table_.data() != nullptr) {
    std::memcpy(flags, &table_[indices.begin], indices.size());
  } else {
    for (Index k = 0; k < indices.size(); ++k) flags[k] = has(indices.begin + k);
  }
}

void Members::keep(const Index* indices, size_t n, uint8_t* __restrict flags) const {
  if (has_all_) return;

  if (const uint8_t* table = table_.data()) {
    for (size_t k = 0; k < n; ++k) flags[k] &= table[indices[k]];
    return;
  }

  bool is_member = false;
  for (size_t k = 0; k < n; ++k) {
    if (k == 0 || indices[k] != indices[k - 1]) is_member = list_.find(indices[k]) != absent;
    flags[k] &= is_member;
  }
}

}  // namespace tessera

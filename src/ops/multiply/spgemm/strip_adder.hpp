#pragma once

#include "kernels/kernel_set.hpp"
#include "storage/bit_rows.hpp"

namespace tessera {

// Works out rows of a fused product from the strips of B. One for each thread.
class StripAdder {
 public:
  StripAdder(const FusedKind& kind, const FusedFactors& factors, const Strips& B, Index b_entries)
      : kernel_(kernels<uint32_t>().strips(kind)),
        factors_(factors),
        B_(B.rows()),
        b_entries_(b_entries),
        sum_size_(kind.type == FusedType::int32 || kind.type == FusedType::fp32 ? 4 : 8) {}

  // As StripKernel.
  void add_row(const ProductRow<uint32_t>& row, const uint32_t* columns, size_t size, void* values,
               uint8_t* present) {
    const size_t groups = columns[size - 1] / strip_width - columns[0] / strip_width + 1;
    if (groups > lanes_.size()) make_room(std::bit_ceil(groups));

    const size_t misalignment = reinterpret_cast<uintptr_t>(sums_.data()) % cache_line;
    const StripSums room{sums_.data() + (cache_line - misalignment), lanes_.data()};
    kernel_({row, B_, b_entries_, columns, size}, factors_, room, values, present);
  }

 private:
  // Stray bits could be subnormal numbers, which are slow.
  void make_room(size_t groups) {
    sums_.make_room(groups * strip_width * sum_size_ + cache_line);
    std::memset(sums_.data(), 0, sums_.size());
    lanes_.make_room(groups);
    std::memset(lanes_.data(), 0, groups);
  }

  StripKernel kernel_;
  FusedFactors factors_;
  StripRows B_;
  Index b_entries_;
  size_t sum_size_;

  Bytes sums_;
  Buffer<uint8_t> lanes_;
};

}  // namespace tessera

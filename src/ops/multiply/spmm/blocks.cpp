#include "ops/multiply/spmm/blocks.hpp"

#include <bit>
#include <numeric>

#include "runtime/counters.hpp"
#include "runtime/threads.hpp"
#include "storage/narrow.hpp"

namespace tessera {
namespace {

constexpr size_t readable_past_end = 64;
constexpr std::byte zero[sizeof(double)] = {};

// Merges the rows of a group. Calls visit(column, rows, positions) for each column that has
// entries: bit r of `rows` says whether row r of the group has one, which is then at positions[r].
template <class Visitor>
void for_each_block(const Pattern& pattern, Index group, const Visitor& visit) {
  const uint32_t* offsets = pattern.offsets.as<uint32_t>() + group * block_rows;
  const uint32_t* columns = pattern.columns.as<uint32_t>();
  const auto last = static_cast<uint32_t>(pattern.entries() - 1);

  std::array<uint32_t, block_rows> positions;
  std::array<uint32_t, block_rows> ends;
  std::copy_n(offsets, block_rows, positions.begin());
  std::copy_n(offsets + 1, block_rows, ends.begin());

  while (true) {
    // A row that has ended offers the largest column there is. Branches could not be predicted.
    uint32_t next[block_rows];
    for (size_t r = 0; r < block_rows; ++r) {
      next[r] = columns[std::min(positions[r], last)] | -uint32_t{positions[r] == ends[r]};
    }
    const uint32_t column = std::min(std::min(next[0], next[1]), std::min(next[2], next[3]));
    if (column == UINT32_MAX) return;

    unsigned rows = 0;
    for (size_t r = 0; r < block_rows; ++r) rows |= unsigned{next[r] == column} << r;
    visit(column, rows, positions);
    for (size_t r = 0; r < block_rows; ++r) positions[r] += next[r] == column;
  }
}

bool is_lone(BlockMode mode, unsigned rows) {
  return mode == BlockMode::ddb_hyb && (rows & (rows - 1)) == 0;
}

double nanoseconds_per_group(const Pattern& pattern) {
  return 4.0 * block_rows * static_cast<double>(pattern.entries()) /
         static_cast<double>(pattern.nrows);
}

bool fits_in_bytes(const Matrix& A) {
  std::atomic<bool> fits = !is_forced(Setting::narrow, When::never);
  parallel_for(A.is_iso() ? 1 : A.entries(), [&](Range range) {
    if (fits && narrowest_size(*A.values, range, A.type()) > 1) fits = false;
  });
  return fits;
}

}  // namespace

Blocks::Blocks(const CsrMatrix& rows, BlockMode mode)
    : mode_(mode), has_bytes_(fits_in_bytes(rows.matrix())) {
  const Matrix& A = rows.matrix();
  count(*A.pattern);
  fill(A, has_bytes_ ? cast(A, type_of<uint8_t>()) : A);
  tessera::count(Counter::blockings);
}

void Blocks::count(const Pattern& pattern) {
  const Index groups = pattern.nrows / block_rows;
  offsets_ = Buffer<uint32_t>(groups + 1);
  padded_ = Buffer<uint8_t>(groups);
  if (mode_ == BlockMode::ddb_hyb) lone_offsets_ = Buffer<uint32_t>(groups * block_rows + 1);

  const auto count_groups = [&](Range range) {
    for (Index group = range.begin; group < range.end; ++group) {
      uint32_t blocks = 0;
      uint32_t lone[block_rows] = {};
      bool is_padded = false;

      for_each_block(pattern, group, [&](uint32_t /*column*/, unsigned rows, const auto& /*at*/) {
        if (is_lone(mode_, rows)) {
          ++lone[std::countr_zero(rows)];
        } else {
          ++blocks;
          is_padded |= rows != (1U << block_rows) - 1;
        }
      });

      offsets_[group + 1] = blocks;
      padded_[group] = is_padded;
      if (lone_offsets_.size() > 0) std::ranges::copy(lone, &lone_offsets_[group * block_rows + 1]);
    }
  };
  parallel_for(groups, count_groups, nanoseconds_per_group(pattern));

  for (Buffer<uint32_t>* counts : {&offsets_, &lone_offsets_}) {
    if (counts->size() == 0) continue;
    (*counts)[0] = 0;
    std::partial_sum(counts->data(), counts->data() + counts->size(), counts->data());
  }
}

void Blocks::fill(const Matrix& A, const Matrix& block_values) {
  const Index groups = padded_.size();
  const size_t lone_size = A.type()->size;
  columns_ = Buffer<uint32_t>(offsets_[groups]);
  values_ = Bytes(columns_.size() * block_rows * block_values.type()->size + readable_past_end);
  std::memset(&values_[values_.size() - readable_past_end], 0, readable_past_end);

  if (mode_ == BlockMode::ddb_hyb) {
    lone_columns_ = Buffer<uint32_t>(lone_offsets_[groups * block_rows]);
    lone_values_ = Bytes(lone_columns_.size(), lone_size);
  }

  const auto fill_group = [&](Index group, auto size) {
    const std::byte* from = block_values.values->at(0);
    const size_t step = block_values.is_iso() ? 0 : size;
    std::byte* values = values_.data() + size_t{offsets_[group]} * block_rows * size;
    uint32_t* columns = columns_.data() + offsets_[group];
    uint32_t lone[block_rows] = {};

    for_each_block(*A.pattern, group, [&](uint32_t column, unsigned rows, const auto& positions) {
      if (is_lone(mode_, rows)) {
        const int r = std::countr_zero(rows);
        const size_t to = lone_offsets_[group * block_rows + r] + lone[r]++;
        lone_columns_[to] = column;
        std::memcpy(&lone_values_[to * lone_size], A.values->at(positions[r]), lone_size);
        return;
      }

      *columns++ = column;
      for (size_t r = 0; r < block_rows; ++r, values += size) {
        std::memcpy(values, (rows >> r & 1) != 0 ? from + positions[r] * step : zero, size);
      }
    });
  };

  const auto fill_groups = [&](Range range) {
    with_item_size(block_values.type()->size, [&](auto size) {
      for (Index group = range.begin; group < range.end; ++group) fill_group(group, size);
    });
  };
  parallel_for(groups, fill_groups, nanoseconds_per_group(*A.pattern));
}

ColumnBlocks Blocks::view() const {
  return {offsets_.data(), columns_.data(),
          padded_.data(),  values_.data(),
          has_bytes_,      {lone_offsets_.data(), lone_columns_.data(), lone_values_.data()}};
}

size_t Blocks::bytes() const {
  const size_t indices =
      offsets_.size() + columns_.size() + lone_offsets_.size() + lone_columns_.size();
  return indices * sizeof(uint32_t) + padded_.size() + values_.size() + lone_values_.size();
}

}  // namespace tessera

#pragma once

// What the kernels of rows.hpp share.

#include "kernels/simd/simd.hpp"
#include "kernels/spgemm/rows.hpp"

namespace tessera::TESSERA_ISA {

// How many entries ahead a row of B is fetched. The partners are padded by more than that.
inline constexpr Ix rows_ahead = 4;

// So many terms are read before any is stored. Many virtual machines let no load pass a store whose
// address is not known yet.
inline constexpr size_t terms_at_once = 4;

struct Entries {
  size_t begin;
  size_t end;
};

// Of the row of B that an entry of A takes.
[[gnu::always_inline]] inline Entries partner_of(const ProductRow<Ix>& row, size_t p) {
  const size_t line = row.partners[p];
  if (row.has_wide_offsets) [[unlikely]] {
    const uint64_t* bounds = static_cast<const uint64_t*>(row.offsets) + line;
    return {bounds[0], bounds[1]};
  }
  const uint32_t* bounds = static_cast<const uint32_t*>(row.offsets) + line;
  return {bounds[0], bounds[1]};
}

// Calls visit(entry of A, first entry of B's row, its end).
template <class Visitor>
[[gnu::always_inline]] inline void for_each_partner(const ProductRow<Ix>& given,
                                                    const Visitor& visit) {
  const ProductRow<Ix> row = given;
  for (size_t p = row.first; p < row.end; ++p) {
    __builtin_prefetch(row.indices + partner_of(row, p + rows_ahead).begin);
    const Entries partner = partner_of(row, p);
    visit(p, partner.begin, partner.end);
  }
}

// Calls visit(column) for each term.
template <class Visitor>
[[gnu::always_inline]] inline void for_each_term(const ProductRow<Ix>& row, const Visitor& visit) {
  for_each_partner(row, [&, indices = row.indices](size_t /*p*/, size_t begin, size_t end) {
    size_t q = begin;
    for (; q + terms_at_once <= end; q += terms_at_once) {
      Ix columns[terms_at_once];
#pragma GCC unroll 4
      for (size_t k = 0; k < terms_at_once; ++k) columns[k] = indices[q + k];
#pragma GCC unroll 4
      for (const Ix column : columns) visit(column);
    }
    for (; q < end; ++q) visit(indices[q]);
  });
}

}  // namespace tessera::TESSERA_ISA

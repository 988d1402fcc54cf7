#include "kernels/simd/flags.hpp"
#include "kernels/spgemm/parts.hpp"
#include "kernels/spgemm/row_walk.hpp"
#include "runtime/hash.hpp"

namespace tessera::TESSERA_ISA {
namespace {

// For each column of a row's span.
constexpr size_t terms_between_looks = 2;

RowExtent<Ix> measure(const ProductRow<Ix>& row) {
  uint64_t terms = 0;
  Ix lowest = no_column<Ix>;
  Ix highest = 0;

  for (size_t p = row.first; p < row.end; ++p) {
    const auto [begin, end] = partner_of(row, p);
    if (begin == end) continue;

    terms += end - begin;
    lowest = smaller(lowest, row.indices[begin]);
    highest = larger(highest, row.indices[end - 1]);
  }
  return {terms, lowest, highest - lowest + 1};
}

size_t merge_two(const Ix* a, size_t a_size, const Ix* b, size_t b_size, Ix* merged) {
  size_t p = 0;
  size_t q = 0;
  size_t n = 0;
  while (p < a_size && q < b_size) {
    const Ix left = a[p];
    const Ix right = b[q];
    merged[n++] = smaller(left, right);
    p += left <= right;
    q += right <= left;
  }

  const size_t rest = a_size - p + b_size - q;
  __builtin_memcpy(merged + n, p < a_size ? a + p : b + q, rest * sizeof(Ix));
  return n + rest;
}

// The two arrays take turns, so that the last merge ends in `columns`.
size_t merge(const ProductRow<Ix>& row, Ix* room, Ix* columns) {
  const Ix* so_far = room;
  size_t n = 0;
  for_each_partner(row, [&](size_t p, size_t begin, size_t end) {
    Ix* merged = (row.end - p) % 2 == 1 ? columns : room;
    n = merge_two(so_far, n, row.indices + begin, end - begin, merged);
    so_far = merged;
  });
  return n;
}

// The flags after the last are 0, up to a multiple of 64.
bool are_all_set(const uint8_t* flags, size_t n) {
  for (size_t first = 0; first < n; first += 64) {
    const size_t own = smaller<size_t>(n - first, 64);
    if (word_of_flags(flags + first) != ~uint64_t{0} >> (64 - own)) return false;
  }
  return true;
}

size_t flag(const ProductRow<Ix>& row, const RowExtent<Ix>& extent, uint8_t* flags, Ix* columns) {
  const Ix lowest = extent.lowest;
  const size_t span = extent.span;

  // A row with many terms for each column may have them all long before its last partner.
  const size_t parts = larger<size_t>(extent.terms / (terms_between_looks * span), 1);
  const size_t partners = (row.end - row.first + parts - 1) / parts;
  for (ProductRow<Ix> part = row; part.first < row.end; part.first = part.end) {
    if (part.first > row.first && are_all_set(flags, span)) break;

    part.end = smaller<size_t>(part.first + partners, row.end);
    for_each_term(part, [=](Ix column) { flags[column - lowest] = 1; });
  }

  Ix* end = columns;
  for (size_t first = 0; first < span; first += 64) {
    const uint64_t word = word_of_flags(flags + first);
    if (word == 0) continue;

    __builtin_memset(flags + first, 0, 64);
    end = list_bits(word, lowest + first, end);
  }
  return end - columns;
}

size_t mark(const ProductRow<Ix>& row, const RowExtent<Ix>& extent, uint64_t* words, uint8_t* flags,
            Ix* columns) {
  const Ix lowest = extent.lowest;
  const size_t span = extent.span;
  for_each_term(row, [=](Ix column) {
    const Ix place = column - lowest;
    words[place / 64] |= uint64_t{1} << place % 64;
    flags[place / 64] = 1;
  });

  constexpr uint64_t last_bit = uint64_t{1} << 63;
  size_t n = 0;
  for (size_t first = 0; first * 64 < span; first += 64) {
    uint64_t used = word_of_flags(flags + first);
    __builtin_memset(flags + first, 0, 64);

    for (; used != 0; used &= used - 1) {
      const size_t at = first + __builtin_ctzll(used);
      uint64_t word = words[at];
      words[at] = 0;

      // Most words have a bit or two, and those take no branch.
      do {
        columns[n++] = lowest + 64 * at + __builtin_ctzll(word);
        word &= word - 1;
        columns[n] = lowest + 64 * at + __builtin_ctzll(word | last_bit);
        n += word != 0;
        word &= word - 1;
      } while (word != 0);
    }
  }
  return n;
}

// slot_of(column) is where the table has the column, or else the free slot that is to take it.
template <class SlotOf>
size_t collect(const ProductRow<Ix>& row, Ix* table, Ix* columns, const SlotOf& slot_of) {
  size_t n = 0;
  for_each_term(row, [&](Ix column) {
    const size_t slot = slot_of(column);
    const bool is_new = table[slot] != column;
    table[slot] = column;
    columns[n] = static_cast<Ix>(slot);
    n += is_new;
  });

  for (size_t k = 0; k < n; ++k) {
    const Ix slot = columns[k];
    columns[k] = table[slot];
    table[slot] = no_column<Ix>;
  }
  return n;
}

size_t hash(const ProductRow<Ix>& row, Ix* table, int bits, Ix* columns) {
  return collect(row, table, columns, [=](Ix column) {
    size_t slot = first_slot(column, bits);

    // One test for both kinds of stop, as which it will be cannot be predicted.
    while (smaller<Ix>(table[slot] ^ column, ~table[slot]) != 0)
      [[unlikely]] slot = next_slot(slot, column, bits);
    return slot;
  });
}

// A group of slots fills from its start, so a column comes before any free slot.
size_t probe(const ProductRow<Ix>& row, Ix* table, int table_bits, Ix* columns) {
  return collect(row, table, columns, [=](Ix column) {
    for (size_t group = first_slot(column, table_bits) / lanes * lanes;;
         group = next_slot(group, column, table_bits, lanes)) {
      const Vec held = load(table + group);
      const unsigned stops = bits(equal(held, splat(column)) | equal(held, splat(no_column<Ix>)));
      if (stops != 0) [[likely]]
        return group + __builtin_ctz(stops);
    }
  });
}

}  // namespace

const SymbolicKernels<Ix> symbolic_kernels = {measure, merge, flag, mark, hash, probe};

}  // namespace tessera::TESSERA_ISA

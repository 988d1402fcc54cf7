#include "kernels/simd/values.hpp"
#include "kernels/spgemm/parts.hpp"
#include "kernels/spgemm/row_walk.hpp"
#include "runtime/hash.hpp"

namespace tessera::TESSERA_ISA {
namespace {

using Positions = Lanes<uint64_t>;

// Enough that short rows need no loop, whose end could not be predicted.
constexpr size_t positions_at_once = 8;

// ordinal_of(column) is where the known row has a column. If it has not, it is any other of the
// row's places.
template <class OrdinalOf>
void list_terms(const ProductRow<Ix>& row, const KnownRow<Ix>& given, Ix first_sum,
                TermList<Ix>& list, const OrdinalOf& ordinal_of) {
  const KnownRow<Ix> known = given;
  const Ix* indices = row.indices;
  size_t n = list.size;

  for_each_partner(row, [&](size_t p, size_t begin, size_t end) {
    while (begin < end) {
      const size_t length = smaller(end - begin, listed_terms - n);
      for (size_t k = 0; k < length; k += positions_at_once) {
#pragma GCC unroll 4
        for (size_t t = k; t < k + positions_at_once; t += Positions::count) {
          Positions::store(list.in_a + n + t, Positions::splat(p));
          Positions::store(list.in_b + n + t,
                           Positions::each([](size_t lane) { return lane; }) + (begin + t));
        }
      }

      if (known.is_masked) {
        for (size_t q = begin; q < begin + length; ++q) {
          const Ix ordinal = ordinal_of(indices[q]);
          list.in_b[n] = q;
          list.sums[n] = first_sum + ordinal;
          n += known.columns[ordinal] == indices[q];
        }
      } else {
        for (size_t k = 0; k < length; ++k) {
          list.sums[n + k] = first_sum + ordinal_of(indices[begin + k]);
        }
        n += length;
      }

      begin += length;
      if (n < listed_terms - vector_slack) continue;
      list.size = n;
      list.empty(list.owner);
      n = 0;
    }
  });
  list.size = n;
}

void by_table(const ProductRow<Ix>& row, const KnownRow<Ix>& known, Ix* table, Ix first_sum,
              TermList<Ix>& list) {
  const Ix lowest = known.lowest;
  const auto last = static_cast<Ix>(known.size - 1);
  for (Ix k = 0; k <= last; ++k) table[known.columns[k] - lowest] = k;

  list_terms(row, known, first_sum, list,
             [=](Ix column) { return smaller(table[column - lowest], last); });
}

// The table holds ordinals. A free slot has one past the row's end.
void by_hash(const ProductRow<Ix>& row, const KnownRow<Ix>& known, Ix* table, int bits,
             Ix first_sum, TermList<Ix>& list) {
  const size_t last = (size_t{1} << bits) - 1;
  const auto size = static_cast<Ix>(known.size);
  const Ix* columns = known.columns;
  for (size_t slot = 0; slot <= last; ++slot) table[slot] = size;

  const auto slot_of = [=](Ix column) {
    size_t slot = first_slot(column, bits);
    while (table[slot] != size && columns[table[slot]] != column)
      [[unlikely]] slot = next_slot(slot, column, bits);
    return slot;
  };
  for (Ix k = 0; k < size; ++k) table[slot_of(columns[k])] = k;

  list_terms(row, known, first_sum, list,
             [=](Ix column) { return smaller(table[slot_of(column)], size - 1); });
}

void by_search(const ProductRow<Ix>& row, const KnownRow<Ix>& known, Ix first_sum,
               TermList<Ix>& list) {
  list_terms(row, known, first_sum, list, [columns = known.columns, size = known.size](Ix column) {
    return static_cast<Ix>(search(columns, size, column) - columns);
  });
}

}  // namespace

const ListingKernels<Ix> listing_kernels = {by_table, by_hash, by_search};

}  // namespace tessera::TESSERA_ISA

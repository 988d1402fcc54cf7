// The parentheses around some names keep the header's macros from expanding.

#include "api/guard.hpp"
#include "api/handles.hpp"

using namespace tessera;

#if TESSERA_ABI >= 10
static_assert(sizeof(GB_Iterator_opaque) == 224 && offsetof(GB_Iterator_opaque, by_col) == 149);
#else
static_assert(sizeof(GB_Iterator_opaque) == 128 && offsetof(GB_Iterator_opaque, Ax) == 104);
#endif

namespace {

// The top byte of `header_size` says where the iterator itself is from.
constexpr int arena_shift = 56;

#if TESSERA_ABI >= 10
void point_at(const uint32_t*& narrow, const uint64_t*& wide, const IndexArray& array) {
  const bool is_wide = array.item_size() == sizeof(uint64_t);
  narrow = is_wide ? nullptr : array.as<uint32_t>();
  wide = is_wide ? array.as<uint64_t>() : nullptr;
}

void point_at_pattern(GB_Iterator_opaque& it, Collection& object) {
  const Pattern& pattern = *object.value().pattern;
  point_at(it.Ap32, it.Ap64, pattern.offsets);
  point_at(it.Ah32, it.Ah64, pattern.names);
  point_at(it.Ai32, it.Ai64, pattern.columns);
}
#else
void point_at_pattern(GB_Iterator_opaque& it, Collection& object) {
  const Pattern& pattern = object.wide_pattern();
  it.Ap = pattern.offsets.as<int64_t>();
  it.Ah = pattern.names.as<int64_t>();
  it.Ai = pattern.columns.as<int64_t>();
}
#endif

// Leaves `header_size` alone.
void attach(GB_Iterator_opaque& it, Collection& object) {
  const Matrix& A = object.value();
  const Pattern& pattern = *A.pattern;
  point_at_pattern(it, object);

  it.pstart = it.pend = it.p = it.k = 0;
  it.pmax = static_cast<int64_t>(A.entries() > 0 ? pattern.positions() : 0);
  it.avlen = static_cast<int64_t>(pattern.ncols);
  it.avdim = static_cast<int64_t>(pattern.nrows);
  it.anvec = static_cast<int64_t>(pattern.is_dense() ? pattern.nrows : pattern.lines());

  it.Ab = reinterpret_cast<const int8_t*>(pattern.flags.data());
  it.Ax = A.values->at(0);
  it.type_size = A.type()->size;
  it.A_sparsity = static_cast<int32_t>(pattern.layout);
  it.iso = A.is_iso();
  it.by_col = object.by_column();
}

// The first of `count` ordinals that passes a test which all the later ones pass too.
template <class Test>
int64_t first_passing(int64_t count, const Test& passes) {
  int64_t low = 0;
  while (low < count) {
    const int64_t middle = low + (count - low) / 2;
    if (passes(middle)) {
      count = middle;
    } else {
      low = middle + 1;
    }
  }
  return low;
}

// Makes the line in hand the one that has the position in hand.
void find_line(GxB_Iterator it) {
  if (it->p >= it->pstart && it->p < it->pend) return;

  const auto ends_later = [&](int64_t k) { return GB_line_start(it, k + 1) > it->p; };
  if (it->A_sparsity > GxB_SPARSE) {
    it->k = it->p / it->avlen;
  } else if (it->p == it->pend && it->k + 1 < it->anvec && it->pend > 0 && ends_later(it->k + 1)) {
    ++it->k;
  } else {
    it->k = first_passing(it->anvec, ends_later);
  }

  it->pstart = GB_line_start(it, it->k);
  it->pend = GB_line_start(it, it->k + 1);
}

}  // namespace

GrB_Info GxB_Iterator_new(GxB_Iterator* iterator) {
  return guarded(__func__, nullptr, [&] {
    expect_new(iterator);
    const Arena arena = default_arenas().header;
    *iterator = new (allocate_in(arena, sizeof(GB_Iterator_opaque))) GB_Iterator_opaque{};
    (*iterator)->header_size = sizeof(GB_Iterator_opaque) | static_cast<size_t>(arena)
                                                                << arena_shift;
  });
}

GrB_Info GxB_Iterator_free(GxB_Iterator* iterator) {
  if (iterator == nullptr || *iterator == nullptr) return GrB_SUCCESS;

  const auto arena = static_cast<Arena>((*iterator)->header_size >> arena_shift);
  release_in(arena, std::exchange(*iterator, nullptr));
  return GrB_SUCCESS;
}

GrB_Info GB_Iterator_attach(GxB_Iterator it, GrB_Matrix A, int format, GrB_Descriptor desc) {
  return guarded_read("GxB_Iterator_attach", A, [&] {
    require(it, "the iterator");
    Collection& object = collection_of(A, "the object");
    descriptor_of(desc);

    if (format != GxB_NO_FORMAT && (format == GxB_BY_COL) != object.by_column()) {
      fail(GrB_NOT_IMPLEMENTED,
           "the matrix is held by %s; set its GxB_FORMAT to walk it the other way",
           object.by_column() ? "column" : "row");
    }
    attach(*it, object);
  });
}

GrB_Info GB_Iterator_rc_seek(GxB_Iterator it, GrB_Index line, bool by_ordinal) {
  const auto wanted = static_cast<int64_t>(std::min<Index>(line, it->avdim));
  if (by_ordinal || it->A_sparsity != GxB_HYPERSPARSE) return GB_go_to_line(it, wanted);

  return GB_go_to_line(
      it, first_passing(it->anvec, [&](int64_t k) { return GB_ITEM(it, Ah, k) >= wanted; }));
}

GrB_Info GB_Iterator_rc_bitmap_next(GxB_Iterator it) {
  while (it->p < it->pend && it->Ab[it->p] == 0) ++it->p;
  return it->p < it->pend ? GrB_SUCCESS : GrB_NO_VALUE;
}

#if TESSERA_ABI >= 10
GrB_Info GB_Vector_Iterator_bitmap_seek(GxB_Iterator it) {
#else
GrB_Info GB_Vector_Iterator_bitmap_seek(GxB_Iterator it, GrB_Index /*unused*/) {
#endif
  return GB_go_to_position(it, it->p);
}

#define DEFINE(name, format, Line, Across)                                     \
  GrB_Info name##_attach(GxB_Iterator it, GrB_Matrix A, GrB_Descriptor desc) { \
    return GB_Iterator_attach(it, A, format, desc);                            \
  }                                                                            \
  GrB_Info name##_seek##Line(GxB_Iterator it, GrB_Index line) {                \
    return GB_Iterator_rc_seek(it, line, false);                               \
  }                                                                            \
  GrB_Info name##_kseek(GxB_Iterator it, GrB_Index k) {                        \
    return GB_Iterator_rc_seek(it, k, true);                                   \
  }                                                                            \
  GrB_Index name##_kount(GxB_Iterator it) {                                    \
    return it->anvec;                                                          \
  }                                                                            \
  GrB_Info(name##_next##Line)(GxB_Iterator it) {                               \
    return GB_next_line(it);                                                   \
  }                                                                            \
  GrB_Info(name##_next##Across)(GxB_Iterator it) {                             \
    return GB_next_in_line(it);                                                \
  }                                                                            \
  GrB_Index(name##_get##Line##Index)(GxB_Iterator it) {                        \
    return GB_line_in_hand(it);                                                \
  }                                                                            \
  GrB_Index(name##_get##Across##Index)(GxB_Iterator it) {                      \
    return GB_index_in_hand(it);                                               \
  }
DEFINE(GxB_rowIterator, GxB_BY_ROW, Row, Col)
DEFINE(GxB_colIterator, GxB_BY_COL, Col, Row)
#undef DEFINE

#define DEFINE(Kind, format)                                                                  \
  GrB_Info GxB_##Kind##_Iterator_attach(GxB_Iterator it, GrB_##Kind A, GrB_Descriptor desc) { \
    return GB_Iterator_attach(it, as_matrix(A), format, desc);                                \
  }                                                                                           \
  GrB_Info(GxB_##Kind##_Iterator_seek)(GxB_Iterator it, GrB_Index position) {                 \
    return GB_go_to_position(it, position);                                                   \
  }                                                                                           \
  GrB_Info(GxB_##Kind##_Iterator_next)(GxB_Iterator it) {                                     \
    return GB_next_position(it);                                                              \
  }                                                                                           \
  GrB_Index GxB_##Kind##_Iterator_getp(GxB_Iterator it) {                                     \
    return it->p;                                                                             \
  }                                                                                           \
  GrB_Index GxB_##Kind##_Iterator_getpmax(GxB_Iterator it) {                                  \
    return it->pmax;                                                                          \
  }
DEFINE(Vector, GxB_BY_COL)
DEFINE(Matrix, GxB_NO_FORMAT)
#undef DEFINE

GrB_Index(GxB_Vector_Iterator_getIndex)(GxB_Iterator it) {
  return GB_index_in_hand(it);
}

void GxB_Matrix_Iterator_getIndex(GxB_Iterator it, GrB_Index* row, GrB_Index* column) {
  find_line(it);
  *(it->by_col ? column : row) = GB_line_in_hand(it);
  *(it->by_col ? row : column) = GB_index_in_hand(it);
}

#define DEFINE(prefix, T, ctype)                 \
  ctype(GxB_Iterator_get_##T)(GxB_Iterator it) { \
    return GB_VALUE_AS(it, ctype);               \
  }
GB_FOR_C_TYPES(DEFINE)

void GxB_Iterator_get_UDT(GxB_Iterator it, void* value) {
  std::memcpy(value, GB_value_in_hand(it, it->type_size), it->type_size);
}

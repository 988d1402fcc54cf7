#include "mpi/values.hpp"

#include <algorithm>

#include "mpi/agreement.hpp"

namespace tessera::mpi {
namespace {

struct TypedCalls {
  const GrB_Type* type;
  GrB_Info (*set)(GrB_Scalar s, const void* x);
  GrB_Info (*get)(void* x, GrB_Matrix A);
  GrB_Info (*reduce)(void* c, GrB_BinaryOp accum, GrB_Monoid monoid, GrB_Matrix A);
  GrB_Info (*build)(GrB_Matrix C, const TupleView& tuples, GrB_BinaryOp dup);
  GrB_Info (*extract)(Index* rows, Index* columns, void* values, Index* n, GrB_Matrix A);
};

template <class T, auto set, auto get, auto reduce, auto build, auto extract>
constexpr TypedCalls typed_calls(const GrB_Type* type) {
  return {
      type,
      [](GrB_Scalar s, const void* x) {
        if constexpr (std::is_void_v<T>) {
          return set(s, const_cast<void*>(x));
        } else {
          return set(s, *static_cast<const T*>(x));
        }
      },
      [](void* x, GrB_Matrix A) { return get(static_cast<T*>(x), A, 0, 0); },
      [](void* c, GrB_BinaryOp accum, GrB_Monoid monoid, GrB_Matrix A) {
        return reduce(static_cast<T*>(c), accum, monoid, A, nullptr);
      },
      [](GrB_Matrix C, const TupleView& tuples, GrB_BinaryOp dup) {
        return build(C, tuples.rows, tuples.columns, static_cast<const T*>(tuples.values),
                     tuples.count, dup);
      },
      [](Index* rows, Index* columns, void* values, Index* n, GrB_Matrix A) {
        return extract(rows, columns, static_cast<T*>(values), n, A);
      },
  };
}

#define CALLS(prefix, T, ctype, type)                                                    \
  typed_calls<ctype, prefix##_Scalar_setElement_##T, prefix##_Matrix_extractElement_##T, \
              prefix##_Matrix_reduce_##T, prefix##_Matrix_build_##T,                     \
              prefix##_Matrix_extractTuples_##T>(type)
#define BUILTIN_CALLS(prefix, T, ctype) CALLS(prefix, T, ctype, &prefix##_##T),

const TypedCalls builtin_calls[] = {GB_FOR_C_TYPES(BUILTIN_CALLS)};
const TypedCalls user_calls = CALLS(GrB, UDT, void, nullptr);

const TypedCalls& calls_for(GrB_Type type) {
  const auto* found = std::ranges::find_if(
      builtin_calls, [&](const TypedCalls& calls) { return *calls.type == type; });
  return found != std::end(builtin_calls) ? *found : user_calls;
}

}  // namespace

bool is_builtin(GrB_Type type) {
  return &calls_for(type) != &user_calls;
}

size_t size_of(GrB_Type type) {
  size_t size = 0;
  check(GxB_Type_size(&size, type));
  return size;
}

void note_type(GrB_Type type) {
  int32_t code = GrB_UDT_CODE;
  check(GrB_Type_get_INT32(type, &code, GrB_EL_TYPE_CODE));
  note_argument(code);
  note_argument(size_of(type));
}

void check_cast(GrB_Type from, GrB_Type to, const char* source, const char* user) {
  if (from == to || (is_builtin(from) && is_builtin(to))) return;
  fail(GrB_DOMAIN_MISMATCH, "%s cannot be cast to %s, as one has a user-defined type", source,
       user);
}

GrB_Type value_type(GrB_Type given, GrB_Type object) {
  if (given == nullptr && is_builtin(object))
    fail(GrB_DOMAIN_MISMATCH, "a _UDT function needs a user-defined type");
  if (given != nullptr) check_cast(given, object, "the C values", "the object's type");
  return given != nullptr ? given : object;
}

Tile scalar_with(GrB_Type type, const void* value) {
  require(value, "the value");
  GrB_Scalar scalar = nullptr;
  check(GrB_Scalar_new(&scalar, type));

  Tile owner = adopt(reinterpret_cast<GrB_Matrix>(scalar));
  check(calls_for(type).set(scalar, value));
  return owner;
}

GrB_Info read_scalar(void* value, GrB_Type type, GrB_Matrix scalar) {
  const GrB_Info info = calls_for(type).get(value, scalar);
  check(info);
  return info;
}

void reduce_into(void* value, GrB_Type type, GrB_BinaryOp accum, GrB_Monoid monoid, GrB_Matrix A) {
  check(calls_for(type).reduce(value, accum, monoid, A));
}

Tuples::Tuples(GrB_Type value_type, Index room)
    : rows(room), columns(room), values(room, size_of(value_type)), type(value_type), count(room) {}

Tuples::Tuples(GrB_Matrix A, GrB_Type value_type) : Tuples(value_type, entries_of(A)) {
  extract_into(rows.data(), columns.data(), values.data(), type, A);
}

GrB_Info build_into(GrB_Matrix C, const TupleView& tuples, GrB_BinaryOp dup) {
  if (tuples.columns != nullptr) {
    const GrB_Info info = calls_for(tuples.type).build(C, tuples, dup);
#if TESSERA_ABI >= 10
    // Equal values then travel between the ranks as one.
    if (info == GrB_SUCCESS) return GrB_Matrix_set_INT32(C, true, GxB_ISO);
#endif
    return info;
  }

  const Buffer<Index> zeros(tuples.count);
  std::fill_n(zeros.data(), tuples.count, 0);
  return build_into(C, {tuples.rows, zeros.data(), tuples.values, tuples.type, tuples.count}, dup);
}

void extract_into(Index* rows, Index* columns, void* values, GrB_Type type, GrB_Matrix A) {
  Index room = entries_of(A);
  check(calls_for(type).extract(rows, columns, values, &room, A));
}

}  // namespace tessera::mpi

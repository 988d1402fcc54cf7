#include "support/typed_calls.hpp"

#include <algorithm>
#include <memory>
#include <tuple>

#include "support/library.hpp"

namespace support {
namespace {

using model::Entries;
using model::Position;
using model::Type;
using model::Value;

template <class T>
struct Calls;

#define DEFINE_CALLS(prefix, T, ctype)                                         \
  template <>                                                                  \
  struct Calls<ctype> {                                                        \
    using C = ctype;                                                           \
    static constexpr auto scalar_set = prefix##_Scalar_setElement_##T;         \
    static constexpr auto vector_set = prefix##_Vector_setElement_##T;         \
    static constexpr auto matrix_set = prefix##_Matrix_setElement_##T;         \
    static constexpr auto scalar_element = prefix##_Scalar_extractElement_##T; \
    static constexpr auto vector_element = prefix##_Vector_extractElement_##T; \
    static constexpr auto matrix_element = prefix##_Matrix_extractElement_##T; \
    static constexpr auto vector_build = prefix##_Vector_build_##T;            \
    static constexpr auto matrix_build = prefix##_Matrix_build_##T;            \
    static constexpr auto vector_tuples = prefix##_Vector_extractTuples_##T;   \
    static constexpr auto matrix_tuples = prefix##_Matrix_extractTuples_##T;   \
    static constexpr auto vector_reduce = prefix##_Vector_reduce_##T;          \
    static constexpr auto matrix_reduce = prefix##_Matrix_reduce_##T;          \
    static constexpr auto vector_select = prefix##_Vector_select_##T;          \
    static constexpr auto matrix_select = prefix##_Matrix_select_##T;          \
  };
GB_FOR_C_TYPES(DEFINE_CALLS)

// Gives `body` the Calls of that type. The model lists the types in the order of the table.
template <class Body>
GrB_Info with_calls(Type type, const Body& body) {
  int row = 0;
#define TRY_ROW(prefix, T, ctype) \
  if (static_cast<int>(type) == row++) return body(Calls<ctype>());
  GB_FOR_C_TYPES(TRY_ROW)
  return GrB_PANIC;
}

template <class C>
C to_c(const Value& x) {
  if constexpr (std::is_integral_v<C>) {
    return static_cast<C>(x.bits);
  } else if constexpr (std::is_floating_point_v<C>) {
    return static_cast<C>(x.number.real());
  } else {
    return C(x.number);
  }
}

template <class C>
Value from_c(Type type, C x) {
  if constexpr (std::is_integral_v<C>) {
    return model::whole(type, static_cast<int64_t>(x));
  } else {
    return model::number(type, x);
  }
}

// `read` is given the Calls of the type, and the place for the element.
template <class Read>
std::optional<Value> read_element(Type type, const Read& read) {
  Value value;
  const GrB_Info info = with_calls(type, [&]<class F>(F calls) {
    typename F::C x = {};
    const GrB_Info found = read(calls, &x);
    value = from_c(type, x);
    return found;
  });

  if (info == GrB_NO_VALUE) return std::nullopt;
  must(info);
  return value;
}

}  // namespace

GrB_Index nvals(Collection A) {
  GrB_Index n = 0;
  must(A.vector ? GrB_Vector_nvals(&n, A.vector) : GrB_Matrix_nvals(&n, A.matrix));
  return n;
}

GrB_Info build(Collection C, Type type, const Entries& tuples, GrB_BinaryOp dup) {
  const size_t n = tuples.size();
  const auto rows = std::make_unique<GrB_Index[]>(n);
  const auto columns = std::make_unique<GrB_Index[]>(n);
  for (size_t k = 0; k < n; ++k) {
    rows[k] = tuples[k].i;
    columns[k] = tuples[k].j;
  }

  return with_calls(type, [&]<class F>(F) {
    const auto values = std::make_unique<typename F::C[]>(n);
    for (size_t k = 0; k < n; ++k) values[k] = to_c<typename F::C>(cast(tuples[k].value, type));
    return C.vector ? F::vector_build(C.vector, rows.get(), values.get(), n, dup)
                    : F::matrix_build(C.matrix, rows.get(), columns.get(), values.get(), n, dup);
  });
}

Entries extract_tuples(Collection A, Type type) {
  GrB_Index n = nvals(A);
  const auto rows = std::make_unique<GrB_Index[]>(n);
  const auto columns = std::make_unique<GrB_Index[]>(n);

  Entries tuples;
  must(with_calls(type, [&]<class F>(F) {
    const auto values = std::make_unique<typename F::C[]>(n);
    const GrB_Info info =
        A.vector ? F::vector_tuples(rows.get(), values.get(), &n, A.vector)
                 : F::matrix_tuples(rows.get(), columns.get(), values.get(), &n, A.matrix);
    for (size_t k = 0; k < n; ++k) tuples.push_back({rows[k], columns[k], from_c(type, values[k])});
    return info;
  }));

  // Storage order is by row or by column, and nothing else.
  const auto by_row = [](auto& a, auto& b) { return std::tie(a.i, a.j) < std::tie(b.i, b.j); };
  const auto by_column = [](auto& a, auto& b) { return std::tie(a.j, a.i) < std::tie(b.j, b.i); };
  if (!std::is_sorted(tuples.begin(), tuples.end(), by_row)) {
    EXPECT_TRUE(std::is_sorted(tuples.begin(), tuples.end(), by_column));
    std::sort(tuples.begin(), tuples.end(), by_row);
  }
  return tuples;
}

void set_element(GrB_Scalar s, const Value& x) {
  must(with_calls(x.type, [&]<class F>(F) { return F::scalar_set(s, to_c<typename F::C>(x)); }));
}

void set_element(Collection C, const Value& x, Position at) {
  must(with_calls(x.type, [&]<class F>(F) {
    const auto c = to_c<typename F::C>(x);
    return C.vector ? F::vector_set(C.vector, c, at.i) : F::matrix_set(C.matrix, c, at.i, at.j);
  }));
}

void remove_element(Collection C, Position at) {
  must(C.vector ? GrB_Vector_removeElement(C.vector, at.i)
                : GrB_Matrix_removeElement(C.matrix, at.i, at.j));
}

std::optional<Value> extract_element(GrB_Scalar s, Type type) {
  return read_element(type, [&]<class F>(F, auto* x) { return F::scalar_element(x, s); });
}

std::optional<Value> extract_element(Collection A, Type type, Position at) {
  return read_element(type, [&]<class F>(F, auto* x) {
    return A.vector ? F::vector_element(x, A.vector, at.i)
                    : F::matrix_element(x, A.matrix, at.i, at.j);
  });
}

Value reduce(const Value& c, GrB_BinaryOp accum, GrB_Monoid monoid, Collection A) {
  const auto sum = read_element(c.type, [&]<class F>(F, auto* x) {
    *x = to_c<typename F::C>(c);
    return A.vector ? F::vector_reduce(x, accum, monoid, A.vector, nullptr)
                    : F::matrix_reduce(x, accum, monoid, A.matrix, nullptr);
  });
  return sum.value();
}

GrB_Info select(Collection C, Collection M, GrB_BinaryOp accum, GrB_IndexUnaryOp op, Collection A,
                const Value& y, GrB_Descriptor desc) {
  return with_calls(y.type, [&]<class F>(F) {
    const auto c = to_c<typename F::C>(y);
    return C.vector ? F::vector_select(C.vector, M.vector, accum, op, A.vector, c, desc)
                    : F::matrix_select(C.matrix, M.matrix, accum, op, A.matrix, c, desc);
  });
}

}  // namespace support

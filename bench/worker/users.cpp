// The users group. A case is FORM.ALGEBRA, with the forms of forms.hpp and these algebras:
//
//   nearest    8 bytes: the least distance, with a label for the way there
//   dual       16 bytes: dual numbers
//   path       24 bytes: the least weight, then the fewest hops, then the least label
//   block2     32 bytes: 2 by 2 matrices
//   block3     72 bytes: 3 by 3 matrices
//   distance   FP64: the predefined plus, and a user's absolute difference
//   complex    the predefined plus-times on FC64
//
// Each type and operator has its C text. All sums are exact, whatever their order.

#include <cmath>
#include <limits>

#include "forms.hpp"
#include "library.hpp"

// Defines something, and its text as `name`_text.
#define WITH_TEXT(name, ...) \
  __VA_ARGS__;               \
  constexpr Text name##_text = {#name, #__VA_ARGS__ ";"}

namespace bench {
namespace {

struct Text {
  const char* name;
  const char* source;
};

constexpr float infinity = std::numeric_limits<float>::infinity();

// clang-format off
// NOLINTBEGIN(modernize-use-using): the texts are C
WITH_TEXT(nearest, typedef struct { float distance; int32_t label; } nearest);
WITH_TEXT(dual, typedef struct { double value; double slope; } dual);
WITH_TEXT(path, typedef struct { double weight; int64_t hops; int64_t label; } path);
WITH_TEXT(block2, typedef struct { double at[4]; } block2);
WITH_TEXT(block3, typedef struct { double at[9]; } block3);
// NOLINTEND(modernize-use-using)

WITH_TEXT(nearest_add, void nearest_add(nearest* z, const nearest* x, const nearest* y) {
  *z = x->distance < y->distance || (x->distance == y->distance && x->label < y->label) ? *x : *y;
});
WITH_TEXT(nearest_times, void nearest_times(nearest* z, const nearest* x, const nearest* y) {
  z->distance = x->distance + y->distance;
  z->label = y->label;
});
WITH_TEXT(nearest_digest, void nearest_digest(double* z, const nearest* x) {
  *z = x->distance + 64.0 * x->label;
});

WITH_TEXT(dual_add, void dual_add(dual* z, const dual* x, const dual* y) {
  z->value = x->value + y->value;
  z->slope = x->slope + y->slope;
});
WITH_TEXT(dual_times, void dual_times(dual* z, const dual* x, const dual* y) {
  const double slope = x->value * y->slope + x->slope * y->value;
  z->value = x->value * y->value;
  z->slope = slope;
});
WITH_TEXT(dual_digest, void dual_digest(double* z, const dual* x) {
  *z = x->value + 3 * x->slope;
});

WITH_TEXT(path_add, void path_add(path* z, const path* x, const path* y) {
  if (x->weight != y->weight) {
    *z = x->weight < y->weight ? *x : *y;
  } else {
    *z = x->hops < y->hops || (x->hops == y->hops && x->label < y->label) ? *x : *y;
  }
});
WITH_TEXT(path_times, void path_times(path* z, const path* x, const path* y) {
  z->weight = x->weight + y->weight;
  z->hops = x->hops + y->hops;
  z->label = y->label;
});
WITH_TEXT(path_digest, void path_digest(double* z, const path* x) {
  *z = x->weight + (double)(64 * x->hops + 4096 * x->label);
});

WITH_TEXT(block2_add, void block2_add(block2* z, const block2* x, const block2* y) {
  for (int k = 0; k < 4; ++k) z->at[k] = x->at[k] + y->at[k];
});
WITH_TEXT(block2_times, void block2_times(block2* z, const block2* x, const block2* y) {
  block2 t;
  for (size_t i = 0; i < 2; ++i) {
    for (size_t j = 0; j < 2; ++j)
      t.at[2 * i + j] = x->at[2 * i] * y->at[j] + x->at[2 * i + 1] * y->at[2 + j];
  }
  *z = t;
});
WITH_TEXT(block2_digest, void block2_digest(double* z, const block2* x) {
  *z = x->at[0] + 2 * x->at[1] + 3 * x->at[2] + 4 * x->at[3];
});

WITH_TEXT(block3_add, void block3_add(block3* z, const block3* x, const block3* y) {
  for (int k = 0; k < 9; ++k) z->at[k] = x->at[k] + y->at[k];
});
WITH_TEXT(block3_times, void block3_times(block3* z, const block3* x, const block3* y) {
  block3 t;
  for (size_t i = 0; i < 3; ++i) {
    const double* row = x->at + 3 * i;
    for (size_t j = 0; j < 3; ++j)
      t.at[3 * i + j] = row[0] * y->at[j] + row[1] * y->at[3 + j] + row[2] * y->at[6 + j];
  }
  *z = t;
});
WITH_TEXT(block3_digest, void block3_digest(double* z, const block3* x) {
  double sum = 0;
  for (int k = 0; k < 9; ++k) sum += (k + 1) * x->at[k];
  *z = sum;
});

WITH_TEXT(difference, void difference(double* z, const double* x, const double* y) {
  *z = fabs(*x - *y);
});
// clang-format on

template <class Block>
void make_block(Block* z, const double* x) {
  for (size_t k = 0; k < std::size(z->at); ++k) z->at[k] = *x + static_cast<double>(k);
}

void make_nearest(nearest* z, const double* x) {
  *z = {static_cast<float>(*x), 9 - static_cast<int32_t>(*x)};
}

void make_dual(dual* z, const double* x) {
  *z = {*x, 9 - *x};
}

void make_path(path* z, const double* x) {
  *z = {*x, static_cast<int64_t>(*x) % 3, 9 - static_cast<int64_t>(*x)};
}

template <class Function>
struct Operator {
  Function* function;
  Text text;
};

template <class T>
using Binary = Operator<void(T*, const T*, const T*)>;

template <class T>
GrB_BinaryOp new_binary(Binary<T> op, GrB_Type type) {
  GrB_BinaryOp made = nullptr;
  BENCH_CALL(GxB_BinaryOp_new, &made, reinterpret_cast<GxB_binary_function>(op.function), type,
             type, type, op.text.name, op.text.source);
  return made;
}

template <class Function>
GrB_UnaryOp new_unary(Operator<Function> op, GrB_Type to, GrB_Type from) {
  GrB_UnaryOp made = nullptr;
  BENCH_CALL(GxB_UnaryOp_new, &made, reinterpret_cast<GxB_unary_function>(op.function), to, from,
             op.text.name, op.text.source);
  return made;
}

Algebra algebra_of(GrB_Type type, GrB_Monoid monoid, GrB_BinaryOp multiply, GrB_UnaryOp make,
                   GrB_UnaryOp digest) {
  GrB_Semiring semiring = nullptr;
  BENCH_CALL(GrB_Semiring_new, &semiring, monoid, multiply);

  const auto values_of = [=](const Matrix& weights) { return applied(make, type, weights); };
  return {semiring, type, values_of, values_of, digest, monoid, multiply};
}

template <class T>
Algebra own_algebra(Text text, T identity, Binary<T> add, Binary<T> multiply,
                    void (*make)(T*, const double*), Operator<void(double*, const T*)> digest) {
  GrB_Type real = BENCH_SYMBOL(GrB_FP64);
  GrB_Type type = nullptr;
  BENCH_CALL(GxB_Type_new, &type, sizeof(T), text.name, text.source);

  GrB_Monoid monoid = nullptr;
  BENCH_CALL(GrB_Monoid_new_UDT, &monoid, new_binary(add, type), &identity);
  return algebra_of(type, monoid, new_binary(multiply, type),
                    new_unary<void(T*, const double*)>({make, {}}, type, real),
                    new_unary(digest, real, type));
}

std::optional<Algebra> algebra_named(std::string_view name) {
  if (name == "nearest") {
    return own_algebra<nearest>(
        nearest_text, {infinity, INT32_MAX}, {nearest_add, nearest_add_text},
        {nearest_times, nearest_times_text}, make_nearest, {nearest_digest, nearest_digest_text});
  }
  if (name == "dual") {
    return own_algebra<dual>(dual_text, {}, {dual_add, dual_add_text},
                             {dual_times, dual_times_text}, make_dual,
                             {dual_digest, dual_digest_text});
  }
  if (name == "path") {
    return own_algebra<path>(path_text, {infinity, INT64_MAX, INT64_MAX}, {path_add, path_add_text},
                             {path_times, path_times_text}, make_path,
                             {path_digest, path_digest_text});
  }
  if (name == "block2") {
    return own_algebra<block2>(block2_text, {}, {block2_add, block2_add_text},
                               {block2_times, block2_times_text}, make_block,
                               {block2_digest, block2_digest_text});
  }
  if (name == "block3") {
    return own_algebra<block3>(block3_text, {}, {block3_add, block3_add_text},
                               {block3_times, block3_times_text}, make_block,
                               {block3_digest, block3_digest_text});
  }

  GrB_Type real = BENCH_SYMBOL(GrB_FP64);
  GrB_UnaryOp same = BENCH_SYMBOL(GrB_IDENTITY_FP64);
  if (name == "distance") {
    return algebra_of(real, BENCH_SYMBOL(GrB_PLUS_MONOID_FP64),
                      new_binary<double>({difference, difference_text}, real), same,
                      BENCH_SYMBOL(GrB_AINV_FP64));
  }
  if (name != "complex") return std::nullopt;

  // A complex number is stored as a dual one is.
  GrB_Type type = BENCH_SYMBOL(GxB_FC64);
  return algebra_of(type, BENCH_SYMBOL(GxB_PLUS_FC64_MONOID), BENCH_SYMBOL(GxB_TIMES_FC64),
                    new_unary<void(dual*, const double*)>({make_dual, {}}, type, real),
                    BENCH_SYMBOL(GxB_CIMAG_FC64));
}

}  // namespace

std::unique_ptr<Case> make_users_case(std::string_view name, const Edges& edges) {
  const size_t dot = name.find('.');
  const std::optional<Algebra> algebra = algebra_named(name.substr(dot + 1));
  return algebra ? make_form(name.substr(0, dot), *algebra, edges) : nullptr;
}

}  // namespace bench

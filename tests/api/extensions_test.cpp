// subassign, eWiseUnion, indexed operators, the older select, and vectors for lists, against the
// model.

#include "model/indexing.hpp"
#include "support/plain.hpp"
#include "support/refusals.hpp"
#include "support/scenario.hpp"

namespace support {
namespace {

using model::Indices;
using model::Position;

using Extensions = InEachMode;
RUN_IN_EACH_MODE(Extensions);

// Distinct indices below n, in any order. There is at least one.
std::vector<Index> some_of(Random& random, Index n) {
  std::vector<Index> list;
  for (Index k = 0; k < n; ++k) list.insert(list.begin() + random.below(k + 1), k);
  list.resize(1 + random.below(n));
  return list;
}

Vector list_vector(const std::vector<Index>& list, Type type = Type::uint32) {
  model::Matrix v(type, 2 * list.size(), 1);
  for (Index k = 0; k < list.size(); ++k) v.set(2 * k, 0, whole(type, list[k]));
  return make_vector(v);
}

// A random subassign of a given input, to a part of the same shape.
struct Subassign {
  Subassign(Random& random, Index nrows, Index ncols)
      : c(random.any_matrix(nrows, ncols)),
        rows(some_of(random, nrows)),
        columns(some_of(random, ncols)),
        how(random.write(rows.size(), columns.size())),
        C(make_matrix(c, random.layout())),
        accum(how.accum ? handle_of(*how.accum) : nullptr),
        desc(descriptor_of(how)) {}

  // The part is cut out, written to as a whole, and put back.
  model::Matrix expected(const model::Matrix& a) const {
    const Indices i(rows);
    const Indices j(columns);
    return assigned(c, {}, written(extract(c, i, j), how, a), i, j);
  }

  model::Matrix c;
  std::vector<Index> rows;
  std::vector<Index> columns;
  model::Write how;
  Matrix C;
  GrB_BinaryOp accum;
  GrB_Descriptor desc;
};

TEST_P(Extensions, SubassignMasksAndReplacesOnlyItsPart) {
  for (uint64_t seed = 0; seed < 300; ++seed) {
    Random random(seed);
    const Subassign s(random, 9, 7);
    const Matrix M = s.how.mask ? make_matrix(*s.how.mask, random.layout()) : Matrix();
    const Index m = s.rows.size();
    const Index n = s.columns.size();

    const bool is_scalar = seed % 3 == 0;
    const auto a =
        is_scalar ? random.matrix(s.c.type(), m, n, 1, Values::iso) : random.any_matrix(m, n);
    const Matrix A = make_matrix(a, random.layout());

    if (is_scalar) {
      must(GxB_Matrix_subassign_Scalar(s.C, M, s.accum, make_scalar(*a.at(0, 0)), s.rows.data(), m,
                                       s.columns.data(), n, s.desc));
    } else if (seed % 3 == 1) {
      must(GxB_Matrix_subassign(s.C, M, s.accum, A, s.rows.data(), m, s.columns.data(), n, s.desc));
    } else {
      must(GxB_Matrix_subassign_Vector(s.C, M, s.accum, A, list_vector(s.rows),
                                       list_vector(s.columns, Type::fp64), s.desc));
    }
    ASSERT_TRUE(holds(s.C, s.expected(a)));
  }
}

TEST_P(Extensions, SubassignOfAVectorGoesToAVectorARowOrAColumn) {
  for (uint64_t seed = 0; seed < 100; ++seed) {
    Random random(seed);
    const Subassign s(random, 12, 1);
    const Index n = s.rows.size();
    const auto u = random.any_matrix(n, 1);
    const Vector U = make_vector(u);
    const Vector m = s.how.mask ? make_vector(*s.how.mask) : Vector();

    const Vector w = make_vector(s.c);
    must(GxB_Vector_subassign(w, m, s.accum, U, s.rows.data(), n, s.desc));
    ASSERT_TRUE(holds(w, s.expected(u)));

    must(GxB_Col_subassign(s.C, m, s.accum, U, s.rows.data(), n, 0, s.desc));
    ASSERT_TRUE(holds(s.C, s.expected(u)));

    const Matrix R = make_matrix(transpose(s.c), random.layout());
    must(GxB_Row_subassign(R, m, s.accum, U, 0, s.rows.data(), n, s.desc));
    ASSERT_TRUE(holds(R, transpose(s.expected(u))));
  }
}

TEST_P(Extensions, EwiseUnionAppliesItsOperatorToEveryEntry) {
  for (uint64_t seed = 0; seed < 300; ++seed) {
    Random random(seed);
    const Index stride = seed % 4 == 0 ? huge_stride : 1;
    const Transposes transposes{random.chance(0.5), random.chance(0.5)};
    const auto a = random.any_matrix(8, 11);
    const auto b = random.any_matrix(8, 11);
    const model::BinaryOp op(random.one_of({Op::minus, Op::first, Op::second, Op::pair, Op::eq}),
                             random.type());
    const model::Value alpha = random.value(random.type());
    const model::Value beta = random.value(random.type());

    model::Matrix T(op.ztype, 8, 11);
    for (Index p = 0; p < 88; ++p) {
      const auto& x = a.at(p / 11, p % 11);
      const auto& y = b.at(p / 11, p % 11);
      if (x || y) T.set(p / 11, p % 11, op(x.value_or(alpha), y.value_or(beta)));
    }

    const Matrix A = make_matrix(stored_form(a, transposes.first), random.layout(stride));
    const Matrix B = make_matrix(stored_form(b, transposes.second), random.layout(stride));
    const Scenario<Matrix> s(random, T, stride, transposes);
    must(GxB_Matrix_eWiseUnion(s.C, s.M, s.accum, handle_of(op), A, make_scalar(alpha), B,
                               make_scalar(beta), s.desc));
    ASSERT_TRUE(s.output_is_right());
  }
}

// Every argument shows in the result.
int64_t mix(int64_t x, Position of_x, int64_t y, Position of_y, int64_t theta) {
  return x + 3 * y + 17 * of_x.i + 101 * of_x.j + 1009 * of_y.i + 10007 * of_y.j + theta;
}

class Indexed {
 public:
  static constexpr int64_t theta = 1000000;

  Indexed() {
    const auto function = [](void* z, const void* x, Index ix, Index jx, const void* y, Index iy,
                             Index jy, const void* bound) {
      *static_cast<int64_t*>(z) =
          mix(*static_cast<const int64_t*>(x), {ix, jx}, *static_cast<const int8_t*>(y), {iy, jy},
              *static_cast<const int32_t*>(bound));
    };
    IndexBinaryOp unbound;
    must(GxB_IndexBinaryOp_new(unbound.place(), function, GrB_INT64, GrB_INT64, GrB_INT8, GrB_INT32,
                               "mix", nullptr));
    must(GxB_BinaryOp_new_IndexOp(op.place(), unbound, plain::scalar_of(GrB_FP64, theta)));
    must(GrB_Semiring_new(semiring.place(), GrB_PLUS_MONOID_INT64, op));
  }

  // Adds the term of each pair of entries to the place that `target` gives for it, if any.
  template <class Target>
  static model::Matrix expected(Index nrows, Index ncols, const model::Matrix& a,
                                const model::Matrix& b, const Target& target) {
    model::Matrix T(Type::int64, nrows, ncols);
    for (const auto& [i, j, x] : a.entries()) {
      for (const auto& [k, l, y] : b.entries()) {
        const std::optional<Position> at = target(Position{i, j}, Position{k, l});
        if (!at) continue;

        const int64_t earlier = T.at(at->i, at->j) ? T.at(at->i, at->j)->bits : 0;
        T.set(at->i, at->j,
              whole(Type::int64, earlier + mix(x.bits, {i, j}, y.bits, {k, l}, theta)));
      }
    }
    return T;
  }

  static model::Matrix product(const model::Matrix& a, const model::Matrix& b) {
    return expected(a.nrows(), b.ncols(), a, b, [](Position x, Position y) {
      return x.j == y.i ? std::optional(Position{x.i, y.j}) : std::nullopt;
    });
  }

  BinaryOp op;
  Semiring semiring;
};

TEST_P(Extensions, AnIndexedOperatorSeesThePlacesOfBothOperands) {
  const Indexed indexed;
  for (uint64_t seed = 0; seed < 60; ++seed) {
    Random random(seed);
    force({{"form", random.one_of({"auto", "saxpy", "dot"})}});
    const Transposes turn{random.chance(0.5), random.chance(0.5)};
    const Values values = seed % 5 == 0 ? Values::iso : Values::exact;
    const auto a = random.matrix(Type::int16, 6, 6, 0.5, values);
    const auto b = random.matrix(Type::int8, 6, 6, random.one_of({0.3, 1.0}), values);
    const Matrix A = make_matrix(stored_form(a, turn.first), random.layout());
    const Matrix B = make_matrix(stored_form(b, turn.second), random.layout());

    const Scenario<Matrix> product(random, Indexed::product(a, b), 1, turn);
    must(GrB_mxm(product.C, product.M, product.accum, indexed.semiring, A, B, product.desc));
    ASSERT_TRUE(product.output_is_right());

    const auto same_place = [](Position x, Position y) {
      return x.i == y.i && x.j == y.j ? std::optional(x) : std::nullopt;
    };
    const Scenario<Matrix> both(random, Indexed::expected(6, 6, a, b, same_place), 1, turn);
    must(GrB_Matrix_eWiseMult_BinaryOp(both.C, both.M, both.accum, indexed.op, A, B, both.desc));
    ASSERT_TRUE(both.output_is_right());

    const auto block = [](Position x, Position y) {
      return Position{6 * x.i + y.i, 6 * x.j + y.j};
    };
    const Scenario<Matrix> all(random, Indexed::expected(36, 36, a, b, block), 1, turn);
    must(GrB_Matrix_kronecker_BinaryOp(all.C, all.M, all.accum, indexed.op, A, B, all.desc));
    ASSERT_TRUE(all.output_is_right());
  }
}

TEST_P(Extensions, AnIndexedOperatorSeesAVectorAsAColumnOrAsARow) {
  const Indexed indexed;
  Random random(1);
  const auto a = random.matrix(Type::int8, 7, 7, 0.5);
  const auto u = random.matrix(Type::int8, 7, 1, 0.8);
  const Vector w = empty_vector(Type::int64, 7);

  for (const bool by_column : {false, true}) {
    const Matrix A = make_matrix(a, {by_column});
    must(GrB_mxv(w, nullptr, nullptr, indexed.semiring, A, make_vector(u), nullptr));
    EXPECT_TRUE(holds(w, Indexed::product(a, u)));
    must(GrB_vxm(w, nullptr, nullptr, indexed.semiring, make_vector(u), A, nullptr));
    EXPECT_TRUE(holds(w, transpose(Indexed::product(transpose(u), a))));
  }

  Monoid monoid;
  expect_refusal(GrB_DOMAIN_MISMATCH, GrB_Monoid_new_INT64(monoid.place(), indexed.op, 0),
                 {"positional"});
  expect_refusal(GrB_DOMAIN_MISMATCH,
                 GrB_Vector_apply(w, nullptr, indexed.op, GrB_ABS_INT64, w, nullptr),
                 {"positional"});
}

TEST_P(Extensions, EachSelectOpActsAsItsIndexOperator) {
  struct Row {
    GxB_SelectOp handle;
    model::IndexOp op;
    bool reads_thunk;
  };
#define ROW(name, op, reads_thunk) {name, model::IndexOp::op, reads_thunk},
  const Row rows[] = {GB_PREDEFINED_SELECT_OPS(ROW)};

  Random random(2);
  const auto a = random.matrix(Type::int8, 9, 9, 0.7);
  const Matrix A = make_matrix(a, {true});
  const Matrix C = empty_matrix(Type::int8, 9, 9);

  for (const auto& [handle, op, reads_thunk] : rows) {
    const model::IndexUnaryOp test(op, Type::int8);
    must(GxB_Matrix_select(C, nullptr, nullptr, handle, A, plain::scalar_of(GrB_FP32, 2.5),
                           nullptr));
    EXPECT_TRUE(holds(C, model::select(test, a, whole(Type::int8, reads_thunk ? 2 : 0))));
    must(GxB_Matrix_select(C, nullptr, nullptr, handle, A, nullptr, nullptr));
    EXPECT_TRUE(holds(C, model::select(test, a, whole(Type::int8, 0))));
  }

  const Matrix Z = empty_matrix(Type::fc32, 9, 9);
  expect_refusal(GrB_DOMAIN_MISMATCH,
                 GxB_Matrix_select(Z, nullptr, nullptr, GxB_GT_ZERO, Z, nullptr, nullptr),
                 {"GxB_FC32"});
}

TEST_P(Extensions, PositionOperatorsGiveTheRowOrTheColumn) {
  const std::pair<GrB_UnaryOp, double> cases[] = {{GxB_POSITIONI_INT32, 2},
                                                  {GxB_POSITIONI1_INT64, 3},
                                                  {GxB_POSITIONJ_INT64, 5},
                                                  {GxB_POSITIONJ1_INT32, 6}};
  for (const plain::Storage storage : plain::each_storage()) {
    const Matrix A = plain::matrix_of(GrB_FP64, 6, 6, {{5, 2, -1}}, storage);
    for (const auto& [op, expected] : cases) {
      const Matrix C = plain::matrix_of(GrB_FP64, 6, 6, {}, storage);
      must(GrB_Matrix_apply(C, nullptr, nullptr, op, A, GrB_DESC_T0));
      EXPECT_TRUE(plain::has(C, {{2, 5, expected}}));
    }
  }
}

Descriptor with_field(int field, int value) {
  Descriptor desc;
  must(GrB_Descriptor_new(desc.place()));
  must(GrB_Descriptor_set(desc, field, value));
  return desc;
}

TEST_P(Extensions, AVectorStandsForItsValuesItsIndicesOrAStride) {
  const Vector u = plain::ramp(10);
  const Vector list = plain::vector_of(GrB_INT32, 9, {{1, 8}, {4, 2}, {5, -3}});
  const Vector w = plain::vector_of(GrB_FP64, 3);
  const auto extract = [&](GrB_Vector indices, int use) {
    return GxB_Vector_extract_Vector(w, nullptr, nullptr, u, indices,
                                     with_field(GxB_ROWINDEX_LIST, use));
  };

  must(extract(list, GxB_USE_INDICES));
  EXPECT_TRUE(plain::has(w, {{0, 1}, {1, 4}, {2, 5}}));
  must(extract(list, GxB_IS_STRIDE));
  EXPECT_TRUE(plain::has(w, {{0, 8}, {1, 5}, {2, 2}}));
  must(extract(plain::filled_vector(GrB_UINT8, 3, 7), GxB_USE_VALUES));
  EXPECT_TRUE(plain::has(w, {{0, 7}, {1, 7}, {2, 7}}));

  expect_refusal(GrB_INDEX_OUT_OF_BOUNDS, extract(list, GxB_USE_VALUES), {"item 2"});
  expect_refusal(GrB_INVALID_VALUE, extract(u, GxB_IS_STRIDE), {"3 values"});
  expect_refusal(GrB_DIMENSION_MISMATCH, extract(nullptr, GxB_USE_VALUES), {"10x1"});
}

TEST_P(Extensions, TuplesInVectorsBuildTheMatrixThatTheyCameFrom) {
  for (uint64_t seed = 0; seed < 40; ++seed) {
    Random random(seed);
    const Layout layout = random.layout(seed % 4 == 0 ? huge_stride : 1);
    const auto a = random.any_matrix(9, 12);
    const Vector rows = empty_vector(Type::boolean, 1);
    const Vector columns = empty_vector(Type::boolean, 0);
    const Vector values = empty_vector(Type::fc32, 7);
    must(GxB_Matrix_extractTuples_Vector(rows, columns, values, make_matrix(a, layout), nullptr));

    GrB_Type type = nullptr;
    must(GxB_Vector_type(&type, rows));
    EXPECT_EQ(type, layout.stride == 1 ? GrB_UINT32 : GrB_UINT64);

    const Matrix B = empty_matrix(a.type(), 9, 12, random.layout(layout.stride));
    must(GxB_Matrix_build_Vector(B, rows, columns, values, nullptr, nullptr));
    ASSERT_TRUE(holds(B, a, layout));
  }

  const Matrix C = plain::matrix_of(GrB_FP64, 5, 5);
  const Vector list = plain::vector_of(GrB_INT32, 9, {{1, 3}, {4, 0}});
  expect_refusal(GrB_INVALID_VALUE,
                 GxB_Matrix_build_Vector(C, list, list, plain::ramp(3), nullptr, nullptr),
                 {"the values number 3"});
  must(GxB_Matrix_build_Scalar_Vector(C, list, list, plain::scalar_of(GrB_FP64, 7),
                                      with_field(GxB_COLINDEX_LIST, GxB_USE_INDICES)));
  EXPECT_TRUE(plain::has(C, {{0, 4, 7}, {3, 1, 7}}));
}

}  // namespace
}  // namespace support

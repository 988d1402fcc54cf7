// Assigning, building, gathering, and single entries.

#include "mpi/twin.hpp"

namespace twin {
namespace {

using Moving = Distributed;

// All indices, a list that may repeat some, or a range of any kind.
struct List {
  List(Draw& draw, Index dimension) : size(dimension) {
    const Index kind = dimension == 0 ? 0 : draw.below(5);
    if (kind == 0) return;

    if (kind <= 2) {
      size = count = draw.below(dimension + 3);
      items.resize(size + 1);
      for (Index& item : items) item = draw.below(dimension);
      return;
    }

    items = {draw.below(dimension), draw.below(dimension), 1 + draw.below(4)};
    count = draw.one_of<Index>({GxB_RANGE, GxB_STRIDE, GxB_BACKWARDS});
    const Index low = items[count == GxB_BACKWARDS ? 1 : 0];
    const Index high = items[count == GxB_BACKWARDS ? 0 : 1];
    size = low > high ? 0 : (high - low) / (count == GxB_RANGE ? 1 : items[2]) + 1;
  }

  const Index* indices() const { return items.empty() ? GrB_ALL : items.data(); }

  std::vector<Index> items;
  Index count = 0;
  Index size;
};

TEST_F(Moving, MatricesAreAssignedAsOnOneProcess) {
  for_each_round(150, [](Draw& draw) {
    const UserOperators user;
    const Index m = draw.dimension();
    const Index n = draw.dimension();
    const List I(draw, m);
    const List J(draw, n);
    const auto desc = draw.descriptor();
    const Twin A = draw.operand(I.size, J.size, desc.transposes_first);
    const Twin C = draw.matrix(m, n);
    const Twin M = draw.chance(0.1) ? C : draw.matrix_mask(m, n);
    GrB_BinaryOp accum = draw.chance(0.15) ? user.twice_less : draw.accumulator();
    const support::Scalar nothing = support::plain::scalar_of(GrB_FP32);

    ON_BOTH(Matrix_assign, C, M, accum, A, I.indices(), I.count, J.indices(), J.count, desc);
    ON_BOTH(Matrix_assign_INT8, C, M, accum, 7, I.indices(), I.count, J.indices(), J.count, desc);
    ON_BOTH(Matrix_assign_Scalar, C, M, accum, nothing, I.indices(), I.count, GrB_ALL, n, desc);
  });
}

TEST_F(Moving, VectorsRowsAndColumnsAreAssignedAsOnOneProcess) {
  for_each_round(150, [](Draw& draw) {
    const Index n = draw.dimension();
    const Index other = 1 + draw.dimension();
    const List I(draw, n);
    const auto desc = draw.descriptor();
    const Twin u = draw.vector(I.size);
    const Twin w = draw.vector(n);
    const Twin m = draw.vector_mask(n);
    const Twin tall = draw.matrix(n, other);
    const Twin wide = draw.matrix(other, n);
    const Index line = draw.below(other);
    GrB_BinaryOp accum = draw.accumulator();

    ON_BOTH(Vector_assign, w, m, accum, u, I.indices(), I.count, desc);
    ON_BOTH(Vector_assign_FP64, w, m, accum, 9, I.indices(), I.count, desc);
    ON_BOTH(Col_assign, tall, m, accum, u, I.indices(), I.count, line, desc);
    ON_BOTH(Row_assign, wide, m, accum, u, line, I.indices(), I.count, desc);
  });
}

TEST_F(Moving, AGatherGivesTheRootWhatAnExtractWould) {
  for_each_round(60, [](Draw& draw) {
    const Index m = draw.dimension();
    const Index n = draw.dimension();
    const List I(draw, m);
    const List J(draw, n);
    const Twin A = draw.matrix(m, n);
    const Twin u = draw.vector(m);
    const int root = static_cast<int>(draw.below(rank_count()));

    support::Matrix part;
    support::Vector piece;
    must(tessera_mpi_Matrix_gather(part.place(), A, I.indices(), I.count, J.indices(), J.count,
                                   root));
    must(tessera_mpi_Vector_gather(piece.place(), u, I.indices(), I.count, root));
    if (own_rank() != root) {
      EXPECT_TRUE(part == nullptr && piece == nullptr);
      return;
    }

    const support::Matrix C = support::plain::matrix_of(GxB_FC64, I.size, J.size);
    const support::Vector w = support::plain::vector_of(GxB_FC64, I.size);
    support::must(GrB_Matrix_extract(C, nullptr, nullptr, A, I.indices(), I.count, J.indices(),
                                     J.count, nullptr));
    support::must(GrB_Vector_extract(w, nullptr, nullptr, u, I.indices(), I.count, nullptr));
    EXPECT_EQ(entries_of(part), entries_of(C));
    EXPECT_EQ(entries_of(support::plain::as_matrix(piece)),
              entries_of(support::plain::as_matrix(w)));
  });
}

TEST_F(Moving, AScatterSpreadsTheRootsMatrix) {
  for_each_round(20, [](Draw& draw) {
    const Index m = draw.dimension();
    const Twin A = draw.matrix(m, draw.dimension(), GrB_INT32);
    const int root = static_cast<int>(draw.below(rank_count()));

    GrB_Matrix whole = nullptr;
    tessera_mpi_Matrix spread = nullptr;
    support::must(GrB_Matrix_dup(&whole, A));
    must(
        tessera_mpi_Matrix_scatter(&spread, GrB_INT32, own_rank() == root ? whole : nullptr, root));
    EXPECT_TRUE(Twin(whole, spread).agrees());
  });
}

TEST_F(Moving, ABuildCombinesRepeatsInTheOrderOfTheRanks) {
  for_each_round(30, [](Draw& draw) {
    const Index m = 1 + draw.dimension();
    const Index n = 1 + draw.dimension();
    std::vector<Index> rows(1);
    std::vector<Index> columns(1);
    std::vector<int32_t> values(1);

    // Any rank may have none.
    size_t first = 0;
    size_t count = 0;
    for (int rank = 0; rank < rank_count(); ++rank) {
      const size_t share = draw.chance(0.3) ? 0 : draw.below(100);
      if (rank == own_rank()) std::tie(first, count) = std::pair(rows.size() - 1, share);
      for (size_t k = 0; k < share; ++k) {
        rows.insert(rows.end() - 1, draw.below(m));
        columns.insert(columns.end() - 1, draw.below(n));
        values.insert(values.end() - 1, static_cast<int32_t>(draw.below(100)));
      }
    }

    GrB_BinaryOp dup = draw.one_of({GrB_MINUS_INT32, GrB_FIRST_INT32, GxB_IGNORE_DUP});
    const Twin A(GrB_FP64, m, n);
    support::must(GrB_Matrix_build_INT32(A, rows.data(), columns.data(), values.data(),
                                         rows.size() - 1, dup));
    must(tessera_mpi_Matrix_build_INT32(A, &rows[first], &columns[first], &values[first], count,
                                        dup));
    EXPECT_TRUE(A.agrees());

    const Twin v(GrB_INT64, m);
    support::must(GrB_Vector_build_INT32(v, rows.data(), values.data(), rows.size() - 1, dup));
    must(tessera_mpi_Vector_build_INT32(v, &rows[first], &values[first], count, dup));
    EXPECT_TRUE(v.agrees());
  });
}

TEST_F(Moving, SingleEntriesAreSetReadAndRemoved) {
  for_each_round(40, [](Draw& draw) {
    const Index m = 1 + draw.dimension();
    const Index n = 1 + draw.dimension();
    const Twin A = draw.matrix(m, n);
    const Twin v = draw.vector(m);
    const Index i = draw.below(m);
    const Index j = draw.below(n);

    const auto expect_same_reads = [&] {
      double expected[2] = {-1, -1};
      double actual[2] = {-1, -1};
      EXPECT_EQ(tessera_mpi_Matrix_extractElement_FP64(&actual[0], A, i, j),
                GrB_Matrix_extractElement_FP64(&expected[0], A, i, j));
      EXPECT_EQ(tessera_mpi_Vector_extractElement_FP64(&actual[1], v, i),
                GrB_Vector_extractElement_FP64(&expected[1], v, i));
      EXPECT_TRUE(std::ranges::equal(actual, expected));
    };

    expect_same_reads();
    ON_BOTH(Matrix_setElement_INT16, A, 11, i, j);
    ON_BOTH(Vector_setElement_FP32, v, 12, i);
    expect_same_reads();
    ON_BOTH(Matrix_removeElement, A, i, j);
    ON_BOTH(Vector_removeElement, v, i);
    expect_same_reads();
  });
}

TEST_F(Moving, ACopyKeepsItsValueWhenTheOriginalChanges) {
  Draw draw(1);
  const Twin A = draw.matrix(9, 9, GrB_INT32, 0.5);
  GrB_Matrix whole = nullptr;
  tessera_mpi_Matrix spread = nullptr;
  support::must(GrB_Matrix_dup(&whole, A));
  must(tessera_mpi_Matrix_dup(&spread, A));
  const Twin copy(whole, spread);

  ON_BOTH(Matrix_assign_INT32, A, nullptr, GrB_PLUS_INT32, 1, GrB_ALL, 9, GrB_ALL, 9, nullptr);
  must(tessera_mpi_Matrix_clear(A));

  Index count = 1;
  must(tessera_mpi_Matrix_nvals(&count, A));
  EXPECT_EQ(count, 0U);
  must(tessera_mpi_Matrix_nvals(&count, copy));
  EXPECT_EQ(count, entries_of(copy).size());
  EXPECT_TRUE(copy.agrees());
}

TEST_F(Moving, DimensionsOf2To60CostNothing) {
  for_each_round(4, [](Draw& draw) {
    constexpr Index n = GxB_INDEX_MAX;
    Entries entries = draw.entries(24, 24, 0.2);
    for (Entry& entry : entries) {
      entry.i = n - 1 - entry.i * (n / 24 - 12345);
      entry.j = n - 1 - entry.j * (n / 24 - 12345);
    }

    const Twin A(GrB_INT64, n, n);
    const Twin C(GrB_INT64, n, n);
    const Twin v(GrB_INT64, n);
    A.fill(entries);

    ON_BOTH(mxm, C, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_INT64, A, A, GrB_DESC_T1);
    ON_BOTH(Matrix_select_INT64, C, nullptr, nullptr, GrB_TRIL, C, -1, nullptr);
    ON_BOTH(Matrix_reduce_Monoid, v, nullptr, nullptr, GrB_PLUS_MONOID_INT64, C, nullptr);
    ON_BOTH(vxm, v, v, nullptr, GrB_PLUS_TIMES_SEMIRING_INT64, v, A, GrB_DESC_C);

    const Index half[] = {0, n / 2};
    ON_BOTH(Matrix_assign_INT64, C, A, nullptr, 3, half, GxB_RANGE, GrB_ALL, n, nullptr);
  });
}

struct Interval {
  double low;
  double high;
};

TEST_F(Moving, AUserDefinedTypeTravelsWhole) {
  support::UserType type;
  support::BinaryOp hull;
  support::Monoid monoid;
  support::Semiring semiring;
  Interval identity{HUGE_VAL, -HUGE_VAL};
  const auto hull_function = [](void* z, const void* x, const void* y) {
    const auto& a = *static_cast<const Interval*>(x);
    const auto& b = *static_cast<const Interval*>(y);
    *static_cast<Interval*>(z) = {std::min(a.low, b.low), std::max(a.high, b.high)};
  };
  support::must(GrB_Type_new(type.place(), sizeof(Interval)));
  support::must(GrB_BinaryOp_new(hull.place(), hull_function, type, type, type));
  support::must(GrB_Monoid_new_UDT(monoid.place(), hull, &identity));
  support::must(GrB_Semiring_new(semiring.place(), monoid, hull));

  // A ring of seven, whose edge from i has the interval from i to 2i.
  const Twin A(type, 7, 7);
  std::vector<Index> rows;
  std::vector<Index> columns;
  std::vector<Interval> values;
  for (Index i = own_rank(); i < 7; i += rank_count()) {
    rows.push_back(i);
    columns.push_back((i + 1) % 7);
    values.push_back({1.0 * i, 2.0 * i});
  }
  must(tessera_mpi_Matrix_build_UDT(A, rows.data(), columns.data(), values.data(), rows.size(),
                                    nullptr));
  must(tessera_mpi_mxm(A, nullptr, nullptr, semiring, A, A, nullptr));

  Interval found{};
  must(tessera_mpi_Matrix_extractElement_UDT(&found, A, 3, 5));
  EXPECT_EQ(std::pair(found.low, found.high), std::pair(3.0, 8.0));

  Interval wide{-1, 1};
  must(tessera_mpi_Matrix_setElement_UDT(A, &wide, 6, 6));
  must(tessera_mpi_Matrix_reduce_UDT(&found, nullptr, monoid, A, nullptr));
  EXPECT_EQ(std::pair(found.low, found.high), std::pair(-1.0, 12.0));
}

}  // namespace
}  // namespace twin

// What a rank holds and sends, counted rather than timed.

#include <numeric>

#include "mpi/twin.hpp"

namespace twin {
namespace {

class Costs : public Distributed {
 protected:
  void SetUp() override {
    Distributed::SetUp();
    if (rank_count() == 1) GTEST_SKIP() << "one rank sends nothing";
  }
};

using LargeMessages = Costs;

// The distributed half alone, with A(i, i + 1) = i for the first `count` rows.
Twin path(Index n, Index count) {
  std::vector<Index> rows;
  std::vector<Index> columns;
  for (Index i = own_rank(); i < count; i += rank_count()) {
    rows.push_back(i);
    columns.push_back(i + 1);
  }

  Twin A(GrB_UINT64, n, n);
  must(tessera_mpi_Matrix_build_UINT64(A, rows.data(), columns.data(), rows.data(), rows.size(),
                                       nullptr));
  return A;
}

TEST_F(Costs, RelabellingBalancesEntriesThatCrowdACorner) {
  constexpr Index entries = 6000;
  const auto most_held = [] {
    return greatest(path(2 * entries * rank_count(), entries).own_entries().size());
  };
  EXPECT_EQ(most_held(), entries);

  set("relabel", "1");
  EXPECT_LT(most_held(), 1.6 * entries / rank_count());
}

TEST_F(Costs, TheNumberOfMessagesDoesNotGrowWithTheEntries) {
  const auto messages_for = [](Index n) {
    const uint64_t before = counter("messages");
    const Twin A = path(n, n - 1);
    const Twin v(GrB_UINT64, n);
    must(tessera_mpi_mxm(A, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_UINT64, A, A, GrB_DESC_T1));
    must(tessera_mpi_Matrix_reduce_Monoid(v, nullptr, nullptr, GrB_PLUS_MONOID_UINT64, A, nullptr));
    must(tessera_mpi_vxm(v, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_UINT64, v, A, nullptr));
    return counter("messages") - before;
  };
  EXPECT_EQ(messages_for(100), messages_for(50000));
}

TEST_F(Costs, ASmallStepOfASearchNeitherSendsNorCopiesTheVisitedVertices) {
  constexpr Index n = 600000;
  const Twin A = path(n, n - 1);
  const Twin visited(GrB_INT64, n);
  const Twin frontier(GrB_BOOL, n);
  const Index odd[] = {1, n - 1, 2};
  must(tessera_mpi_Vector_assign_INT64(visited, nullptr, nullptr, 1, odd, GxB_STRIDE, nullptr));

  const auto step_from = [&](Index vertex) {
    must(tessera_mpi_Vector_setElement_BOOL(frontier, true, vertex));
    must(tessera_mpi_vxm(frontier, visited, nullptr, GxB_ANY_PAIR_BOOL, frontier, A, GrB_DESC_RSC));
    must(tessera_mpi_Vector_assign_INT64(visited, frontier, nullptr, vertex, GrB_ALL, n,
                                         GrB_DESC_S));

    Index count = 0;
    must(tessera_mpi_Vector_nvals(&count, frontier));
    EXPECT_EQ(count, 1U);
    must(tessera_mpi_Vector_wait(visited, GrB_COMPLETE));
  };

  // The first write to each piece gives it room for values that differ.
  for (Index vertex = 1; vertex < n - 1; vertex += n / 24) step_from(vertex);

  const uint64_t before = counter("bytes_sent");
  const support::heap::Meter meter;
  step_from(n / 2 - 1);
  EXPECT_LT(counter("bytes_sent") - before, 2000U);
  EXPECT_LT(meter.allocated(), static_cast<int64_t>(n / 8));
}

TEST_F(Costs, FusedMMSendsASharedOperandOnce) {
  Draw draw(1);
  const Twin S = draw.matrix(120, 120, GrB_BOOL, 0.05);
  const Twin Y = draw.matrix(120, 48, GrB_FP64, 0.99);
  const Twin Z = draw.matrix(120, 48, GrB_FP64, 0.99);
  const Twin C(GrB_FP64, 120, 48);
  GrB_Semiring ring = GrB_PLUS_TIMES_SEMIRING_FP64;

  const auto bytes_with = [&](const Twin& last) {
    const uint64_t before = counter("bytes_sent");
    must(tessera_mpi_fusedmm(C, nullptr, nullptr, ring, S, ring, Y, Y, nullptr, nullptr, last,
                             nullptr));
    return counter("bytes_sent") - before;
  };
  EXPECT_LT(bytes_with(Y), bytes_with(Z));
}

// The first rank has all of the tuples, and they belong on the last.
TEST_F(LargeMessages, Over2GiBArriveWhole) {
  if (support::machine_fact("memory_bytes") < 14e9) GTEST_SKIP() << "it needs 14 GB of memory";

  // The allocator that counts refuses such sizes.
  must(tessera_mpi_finalize());
  support::must(GrB_finalize());
  support::must(GrB_init(GrB_NONBLOCKING));
  must(tessera_mpi_init(MPI_COMM_WORLD));

  using Page = std::array<uint64_t, 512>;
  constexpr Index count = (Index{1} << 31) / sizeof(Page) + 1000;
  const Index first = count * (rank_count() - 1);
  support::UserType type;
  support::must(GrB_Type_new(type.place(), sizeof(Page)));
  const Twin v(type, count * rank_count());

  std::vector<Index> indices(own_rank() == 0 ? count : 0);
  std::iota(indices.begin(), indices.end(), first);
  {
    const auto pages = std::make_unique_for_overwrite<Page[]>(indices.size());
    for (size_t k = 0; k < indices.size(); ++k) pages[k].front() = pages[k].back() = k;
    must(tessera_mpi_Vector_build_UDT(v, indices.data(), pages.get(), indices.size(), nullptr));
  }
  EXPECT_GT(greatest(counter("bytes_sent")), uint64_t{1} << 31);

  for (Index k = count - 1; k < count; k -= 4999) {
    Page page{};
    must(tessera_mpi_Vector_extractElement_UDT(page.data(), v, first + k));
    EXPECT_EQ(std::pair(page.front(), page.back()), std::pair(k, k));
  }
}

}  // namespace
}  // namespace twin

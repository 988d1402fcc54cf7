#include "mpi/twin.hpp"

#include <algorithm>

namespace twin {
namespace {

struct Arrays {
  explicit Arrays(Index room) : rows(room + 1), columns(room + 1), values(room + 1), count(room) {}

  Entries sorted() const {
    Entries entries;
    for (Index k = 0; k < count; ++k) entries.push_back({rows[k], columns[k], values[k]});
    std::ranges::sort(entries, {}, [](const Entry& entry) { return std::pair(entry.i, entry.j); });
    return entries;
  }

  std::vector<Index> rows;
  std::vector<Index> columns;
  std::vector<Number> values;
  Index count;
};

// Every `step`-th entry, from `first` on.
Arrays arrays_of(const Entries& entries, size_t first, size_t step) {
  Arrays arrays(entries.size());
  arrays.count = 0;
  for (size_t k = first; k < entries.size(); k += step, ++arrays.count) {
    arrays.rows[arrays.count] = entries[k].i;
    arrays.columns[arrays.count] = entries[k].j;
    arrays.values[arrays.count] = entries[k].x;
  }
  return arrays;
}

template <class Handle>
auto owner(Handle handle, GrB_Info (*free)(Handle*)) {
  return std::shared_ptr<std::remove_pointer_t<Handle>>(handle, [free](Handle own) { free(&own); });
}

int64_t number_at(const void* x) {
  return *static_cast<const int64_t*>(x);
}

void give(void* z, int64_t number) {
  *static_cast<int64_t*>(z) = number;
}

}  // namespace

int own_rank() {
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  return rank;
}

int rank_count() {
  int ranks = 0;
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  return ranks;
}

void must(GrB_Info info, const char* file, int line) {
  if (info != GrB_SUCCESS)
    ADD_FAILURE_AT(file, line) << "the call gave " << info << ": " << tessera_mpi_last_error();
}

void set(const char* name, const std::string& value) {
  must(tessera_mpi_set(name, value.c_str()));
}

uint64_t counter(const char* name) {
  uint64_t count = 0;
  must(tessera_mpi_counter(name, &count));
  return count;
}

uint64_t greatest(uint64_t number) {
  MPI_Allreduce(MPI_IN_PLACE, &number, 1, MPI_UINT64_T, MPI_MAX, MPI_COMM_WORLD);
  return number;
}

Entries entries_of(GrB_Matrix A) {
  Index count = 0;
  support::must(GrB_Matrix_nvals(&count, A));

  Arrays arrays(count);
  support::must(GxB_Matrix_extractTuples_FC64(arrays.rows.data(), arrays.columns.data(),
                                              arrays.values.data(), &arrays.count, A));
  return arrays.sorted();
}

Twin::Twin(GrB_Type type, Index size) {
  GrB_Vector whole = nullptr;
  tessera_mpi_Vector spread = nullptr;
  support::must(GrB_Vector_new(&whole, type, size));
  must(tessera_mpi_Vector_new(&spread, type, size));

  whole_ = owner(reinterpret_cast<GrB_Matrix>(whole), GrB_Matrix_free);
  vector_ = owner(spread, tessera_mpi_Vector_free);
}

Twin::Twin(GrB_Type type, Index nrows, Index ncols) {
  GrB_Matrix whole = nullptr;
  tessera_mpi_Matrix spread = nullptr;
  support::must(GrB_Matrix_new(&whole, type, nrows, ncols));
  must(tessera_mpi_Matrix_new(&spread, type, nrows, ncols));
  *this = {whole, spread};
}

Twin::Twin(GrB_Matrix whole, tessera_mpi_Matrix spread)
    : whole_(owner(whole, GrB_Matrix_free)), matrix_(owner(spread, tessera_mpi_Matrix_free)) {}

void Twin::fill(const Entries& entries) const {
  const Arrays all = arrays_of(entries, 0, 1);
  support::must(GxB_Matrix_build_FC64(*this, all.rows.data(), all.columns.data(), all.values.data(),
                                      all.count, nullptr));

  const Arrays own = arrays_of(entries, own_rank(), rank_count());
  must(vector_ ? tessera_mpi_Vector_build_FC64(*this, own.rows.data(), own.values.data(), own.count,
                                               nullptr)
               : tessera_mpi_Matrix_build_FC64(*this, own.rows.data(), own.columns.data(),
                                               own.values.data(), own.count, nullptr));
}

Entries Twin::own_entries() const {
  Index count = 0;
  must(vector_ ? tessera_mpi_Vector_local_nvals(&count, *this)
               : tessera_mpi_Matrix_local_nvals(&count, *this));

  Arrays own(count);
  must(vector_ ? tessera_mpi_Vector_extractTuples_FC64(own.rows.data(), own.values.data(),
                                                       &own.count, *this)
               : tessera_mpi_Matrix_extractTuples_FC64(own.rows.data(), own.columns.data(),
                                                       own.values.data(), &own.count, *this));
  return own.sorted();
}

testing::AssertionResult Twin::agrees() const {
  const Entries expected = entries_of(*this);
  std::vector<int> holders(expected.size());

  auto next = expected.begin();
  for (const Entry& entry : own_entries()) {
    next = std::find(next, expected.end(), entry);
    if (next == expected.end()) {
      return testing::AssertionFailure()
             << "(" << entry.i << ", " << entry.j << ") should not be " << entry.x;
    }
    ++holders[next - expected.begin()];
  }

  MPI_Allreduce(MPI_IN_PLACE, holders.data(), static_cast<int>(holders.size()), MPI_INT, MPI_SUM,
                MPI_COMM_WORLD);
  for (size_t k = 0; k < expected.size(); ++k) {
    if (holders[k] == 1) continue;
    return testing::AssertionFailure()
           << "(" << expected[k].i << ", " << expected[k].j << ") is on " << holders[k] << " ranks";
  }
  return testing::AssertionSuccess();
}

Index Draw::dimension() {
  return chance(0.25) ? below(4) : 4 + below(24);
}

GrB_Type Draw::builtin_type() {
  return one_of(
      {GrB_BOOL, GrB_INT8, GrB_UINT16, GrB_INT32, GrB_INT64, GrB_FP32, GrB_FP64, GxB_FC64});
}

// Some have one value for all, and some only a corner, which leaves most tiles empty.
Entries Draw::entries(Index nrows, Index ncols, double density) {
  const bool is_iso = chance(0.2);
  const bool has_corner = density < 0 && chance(0.15);
  if (density < 0) density = one_of({0.0, 0.03, 0.2, 0.2, 0.6, 1.0});

  Entries entries;
  for (Index i = 0; i < (has_corner ? nrows / 3 : nrows); ++i) {
    for (Index j = has_corner ? ncols / 2 : 0; j < ncols; ++j) {
      if (chance(density)) entries.push_back({i, j, is_iso ? 2.0 : static_cast<double>(below(4))});
    }
  }
  return entries;
}

Twin Draw::matrix(Index nrows, Index ncols, GrB_Type type, double density) {
  Twin A(type != nullptr ? type : builtin_type(), nrows, ncols);
  A.fill(entries(nrows, ncols, density));
  return A;
}

Twin Draw::vector(Index size, GrB_Type type, double density) {
  Twin v(type != nullptr ? type : builtin_type(), size);
  v.fill(entries(size, 1, density));
  return v;
}

Twin Draw::operand(Index nrows, Index ncols, bool is_transposed) {
  return is_transposed ? matrix(ncols, nrows) : matrix(nrows, ncols);
}

GrB_BinaryOp Draw::accumulator() {
  return chance(0.5) ? nullptr
                     : one_of({GrB_PLUS_INT64, GrB_MINUS_FP64, GrB_MIN_INT8, GrB_FIRST_FP32});
}

Draw::Descriptor Draw::descriptor() {
  Descriptor drawn{{}, chance(0.35), chance(0.35)};
  support::must(GrB_Descriptor_new(drawn.handle.place()));

  const auto set_if = [&](bool is_wanted, int field, int value) {
    if (is_wanted) support::must(GrB_Descriptor_set(drawn.handle, field, value));
  };
  set_if(drawn.transposes_first, GrB_INP0, GrB_TRAN);
  set_if(drawn.transposes_second, GrB_INP1, GrB_TRAN);
  set_if(chance(0.4), GrB_OUTP, GrB_REPLACE);
  set_if(chance(0.4), GrB_MASK, GrB_STRUCTURE);
  set_if(chance(0.25), GrB_MASK, GrB_COMP);
  return drawn;
}

UserOperators::UserOperators() {
  using support::must;
  GrB_Type type = GrB_INT64;

  const auto twice_less_function = [](void* z, const void* x, const void* y) {
    give(z, 2 * number_at(x) - number_at(y));
  };
  const auto plus_function = [](void* z, const void* x, const void* y) {
    give(z, number_at(x) + number_at(y));
  };
  must(GrB_BinaryOp_new(twice_less.place(), twice_less_function, type, type, type));
  must(GrB_BinaryOp_new(plus.place(), plus_function, type, type, type));
  must(GrB_Monoid_new_INT64(sum.place(), plus, 0));
  must(GrB_Semiring_new(semiring.place(), sum, twice_less));

  const auto place_function = [](void* z, const void* x, Index i, Index j, const void* y) {
    give(z, static_cast<int64_t>((i * 7 + j * 3 + number_at(x) + number_at(y)) % 5));
  };
  must(GrB_IndexUnaryOp_new(of_place.place(), place_function, type, type, type));

  const auto places_function = [](void* z, const void* x, Index ix, Index jx, const void* y,
                                  Index iy, Index jy, const void* /*theta*/) {
    give(z, static_cast<int64_t>(ix + 3 * jx + 5 * iy + 7 * jy) + number_at(x) - 2 * number_at(y));
  };
  support::Scalar theta;
  must(GrB_Scalar_new(theta.place(), type));
  must(GrB_Scalar_setElement_INT64(theta, 0));
  must(GxB_IndexBinaryOp_new(of_places_unbound.place(), places_function, type, type, type, type,
                             nullptr, nullptr));
  must(GxB_BinaryOp_new_IndexOp(of_places.place(), of_places_unbound, theta));
  must(GrB_Semiring_new(semiring_of_places.place(), sum, of_places));
}

void Distributed::start(GrB_Mode mode) {
  support::must(support::heap::init(mode));
  must(tessera_mpi_init(MPI_COMM_WORLD));
}

void Distributed::TearDown() {
  support::heap::relent();
  must(tessera_mpi_finalize());
  support::must(GrB_finalize());
  EXPECT_EQ(support::heap::live_blocks(), 0) << "blocks were leaked";
}

void Distributed::for_each_round(int rounds, const std::function<void(Draw&)>& body) {
  for (int round = 0; round < rounds; ++round) {
    if (round == rounds * 3 / 4) {
      TearDown();
      start(GrB_BLOCKING);
    }

    Draw draw(round);
    support::force({{"defer", draw.chance(0.5) ? "always" : "auto"}});
    set("relabel", draw.chance(0.4) ? std::to_string(round) : "auto");
    set("grid_columns", draw.chance(0.2) ? "1" : "auto");
    set("message_bytes", draw.chance(0.1) ? "61" : "auto");
    body(draw);
  }
}

}  // namespace twin

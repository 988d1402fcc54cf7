// Each rank holds every object twice: whole, in the core library, and as its share of a distributed
// one. A call is made on both, and they must stay the same.

#pragma once

#include <functional>

#include "support/heap.hpp"
#include "support/plain.hpp"
#include "support/random.hpp"
#include "tessera_mpi.h"

namespace twin {

using Index = GrB_Index;
using support::Random;

int own_rank();
int rank_count();

// Ends the test, with the library's own explanation, unless the call succeeded.
void must(GrB_Info info, const char* file = __builtin_FILE(), int line = __builtin_LINE());

void set(const char* name, const std::string& value);
uint64_t counter(const char* name);

// Over all ranks.
uint64_t greatest(uint64_t number);

// Every built-in value that the tests make is one of these, exactly.
using Number = std::complex<double>;

struct Entry {
  Index i;
  Index j;
  Number x;

  bool operator==(const Entry&) const = default;
};

using Entries = std::vector<Entry>;

// In order.
Entries entries_of(GrB_Matrix A);

// It stands for whichever handle a function takes. A default one is NULL.
class Twin {
 public:
  Twin() = default;
  Twin(GrB_Type type, Index size);
  Twin(GrB_Type type, Index nrows, Index ncols);

  // Takes over the two.
  Twin(GrB_Matrix whole, tessera_mpi_Matrix spread);

  operator GrB_Matrix() const { return whole_.get(); }
  operator GrB_Vector() const { return reinterpret_cast<GrB_Vector>(whole_.get()); }
  operator tessera_mpi_Matrix() const { return matrix_.get(); }
  operator tessera_mpi_Vector() const { return vector_.get(); }

  // Each rank builds from a share of the entries.
  void fill(const Entries& entries) const;

  Entries own_entries() const;

  // Whether each entry of the whole is on exactly one rank, and there is no other.
  testing::AssertionResult agrees() const;

 private:
  std::shared_ptr<GB_Matrix_opaque> whole_;
  std::shared_ptr<tessera_mpi_Matrix_opaque> matrix_;
  std::shared_ptr<tessera_mpi_Vector_opaque> vector_;
};

// Seeded arguments, the same on every rank. Values are small whole numbers, so that no order of
// adding them changes a result.
class Draw : public Random {
 public:
  using Random::Random;

  // Sometimes 0, and often less than the number of ranks.
  Index dimension();
  GrB_Type builtin_type();

  Entries entries(Index nrows, Index ncols, double density);
  Twin matrix(Index nrows, Index ncols, GrB_Type type = nullptr, double density = -1);
  Twin vector(Index size, GrB_Type type = nullptr, double density = -1);

  // Of that shape after any transpose.
  Twin operand(Index nrows, Index ncols, bool is_transposed);

  Twin matrix_mask(Index nrows, Index ncols) { return chance(0.3) ? Twin() : matrix(nrows, ncols); }
  Twin vector_mask(Index size) { return chance(0.3) ? Twin() : vector(size); }

  GrB_BinaryOp accumulator();

  struct Descriptor {
    support::Descriptor handle;
    bool transposes_first;
    bool transposes_second;

    operator GrB_Descriptor() const { return handle; }
  };

  Descriptor descriptor();
};

// Operators that a program defines, on GrB_INT64. Two read the places of their entries.
struct UserOperators {
  UserOperators();

  support::BinaryOp twice_less;  // 2x - y
  support::BinaryOp plus;
  support::Monoid sum;
  support::Semiring semiring;
  support::IndexUnaryOp of_place;
  support::IndexBinaryOp of_places_unbound;
  support::BinaryOp of_places;
  support::Semiring semiring_of_places;
};

// Runs a test with both libraries started, and checks that it leaks nothing.
class Distributed : public testing::Test {
 protected:
  void SetUp() override { start(GrB_NONBLOCKING); }
  void TearDown() override;

  static void start(GrB_Mode mode);

  // Runs so many seeded rounds, which go through the modes, the grids and the labellings.
  void for_each_round(int rounds, const std::function<void(Draw&)>& body);
};

}  // namespace twin

// Makes the call GrB_NAME and the call tessera_mpi_NAME, which must leave the same output.
#define ON_BOTH(name, output, ...)                                 \
  do {                                                             \
    support::must(GrB_##name(output, __VA_ARGS__));                \
    twin::must(tessera_mpi_##name(output, __VA_ARGS__));           \
    EXPECT_TRUE((output).agrees()) << "after a call of " << #name; \
  } while (false)

#pragma once

// Owners for distributed objects, and failures that all ranks share.

#include <functional>
#include <memory>
#include <stdexcept>

#include "cli/library.hpp"
#include "tessera_mpi.h"

namespace tessera::cli::mpi {

// Every rank throws it, and only the first needs to say so.
struct SharedFailure : std::runtime_error {
  using std::runtime_error::runtime_error;
};

void check(GrB_Info info);

inline constexpr int first_rank = 0;
bool is_first_rank();
int rank_count();

// The others wait, and fail if it does.
void on_first_rank(const std::function<void()>& work);

// That of the first rank.
uint64_t told(uint64_t number);

// Keeps both libraries running.
class Ranks {
 public:
  explicit Ranks(const GraphOptions& options);
  Ranks(const Ranks&) = delete;
  Ranks& operator=(const Ranks&) = delete;
  ~Ranks();

 private:
  Library library_;
};

struct Free {
  void operator()(tessera_mpi_Matrix A) const { tessera_mpi_Matrix_free(&A); }
  void operator()(tessera_mpi_Vector v) const { tessera_mpi_Vector_free(&v); }
};

using Matrix = std::unique_ptr<tessera_mpi_Matrix_opaque, Free>;
using Vector = std::unique_ptr<tessera_mpi_Vector_opaque, Free>;

Matrix square_matrix(GrB_Type type, GrB_Index size);
Vector new_vector(GrB_Type type, GrB_Index size);

GrB_Type type_of(const Matrix& A);
GrB_Index row_count(const Matrix& A);
GrB_Index entry_count(const Matrix& A);
GrB_Index entry_count(const Vector& v);

}  // namespace tessera::cli::mpi

#include "cli/mpi/ranks.hpp"

#include <string_view>

namespace tessera::cli::mpi {
namespace {

// The plans of all ranks would run into each other.
LibraryOptions own_options(const GraphOptions& options) {
  return {.explain = options.explain && is_first_rank()};
}

}  // namespace

// The name of a function would mean nothing at the command line.
void check(GrB_Info info) {
  if (info == GrB_SUCCESS) return;

  const std::string_view text = tessera_mpi_last_error();
  throw SharedFailure(std::string(text.substr(text.find(' ') + 1)));
}

bool is_first_rank() {
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  return rank == first_rank;
}

int rank_count() {
  int ranks = 0;
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  return ranks;
}

uint64_t told(uint64_t number) {
  MPI_Bcast(&number, 1, MPI_UINT64_T, first_rank, MPI_COMM_WORLD);
  return number;
}

void on_first_rank(const std::function<void()>& work) {
  std::string cause;
  try {
    if (is_first_rank()) work();
  } catch (const std::bad_alloc&) {
    cause = "out of memory";
  } catch (const std::exception& error) {
    cause = error.what();
  }
  if (told(cause.size()) > 0) throw SharedFailure(cause);
}

Ranks::Ranks(const GraphOptions& options) : library_(own_options(options)) {
  check(tessera_mpi_init(MPI_COMM_WORLD));
  if (options.threads > 0) GrB_Global_set_INT32(GrB_GLOBAL, options.threads, GxB_NTHREADS);
  if (options.relabel) check(tessera_mpi_set("relabel", std::to_string(options.seed).c_str()));
}

// After a failure the others may not be there to join in, and the program is about to end.
Ranks::~Ranks() {
  if (std::uncaught_exceptions() == 0) tessera_mpi_finalize();
}

Matrix square_matrix(GrB_Type type, GrB_Index size) {
  tessera_mpi_Matrix A = nullptr;
  check(tessera_mpi_Matrix_new(&A, type, size, size));
  return Matrix(A);
}

Vector new_vector(GrB_Type type, GrB_Index size) {
  tessera_mpi_Vector v = nullptr;
  check(tessera_mpi_Vector_new(&v, type, size));
  return Vector(v);
}

GrB_Type type_of(const Matrix& A) {
  GrB_Type type = nullptr;
  check(tessera_mpi_Matrix_type(&type, A.get()));
  return type;
}

GrB_Index row_count(const Matrix& A) {
  GrB_Index count = 0;
  check(tessera_mpi_Matrix_nrows(&count, A.get()));
  return count;
}

GrB_Index entry_count(const Matrix& A) {
  GrB_Index count = 0;
  check(tessera_mpi_Matrix_nvals(&count, A.get()));
  return count;
}

GrB_Index entry_count(const Vector& v) {
  GrB_Index count = 0;
  check(tessera_mpi_Vector_nvals(&count, v.get()));
  return count;
}

}  // namespace tessera::cli::mpi

#include "cli/mpi/rank_command.hpp"

#include <cinttypes>

namespace tessera::cli::mpi {
namespace {

// A result comes to the first rank in parts of about this many entries, or fewer.
constexpr GrB_Index entries_in_part = GrB_Index{1} << 18;

constexpr GrB_Type* builtin_types[] = {
#define ADDRESS(prefix, T, ctype) &prefix##_##T,
    GB_FOR_C_TYPES(ADDRESS)
#undef ADDRESS
};

}  // namespace

RankCommand::RankCommand(const GraphOptions& options, const char* activity,
                         const std::string& repeats)
    : options_(options), activity_(activity), ranks_(options) {
  on_first_rank([&] { Output::require_writable(options.output); });
  if (told(is_recipe(options.graph)) != 0 || !read_in_parallel()) load_on_first_rank(repeats);
  on_first_rank([&] { graph_->require_square(); });

  const GrB_Index entries = entry_count(A_);
  if (options.explain && is_first_rank()) {
    int rows = 0;
    int columns = 0;
    check(tessera_mpi_grid(&rows, &columns));
    std::fprintf(
        stderr, "%s: %" PRIu64 " vertices, %" PRIu64 " entries, on %dx%d ranks, loaded in %.3f s\n",
        options.graph.c_str(), row_count(A_), entries, rows, columns, clock_.seconds());
  }
  clock_ = {};
}

bool RankCommand::read_in_parallel() {
  tessera_mpi_Matrix A = nullptr;
  const GrB_Info info = tessera_mpi_read(&A, options_.graph.c_str());
  if (info == GrB_NOT_IMPLEMENTED) return false;
  check(info);
  A_.reset(A);

  GrB_Index columns = 0;
  check(tessera_mpi_Matrix_ncols(&columns, A));
  on_first_rank([&] { graph_.emplace(options_, type_of(A_), row_count(A_), columns); });

  if (options_.undirected && columns == row_count(A_)) {
    check(tessera_mpi_Matrix_eWiseAdd_BinaryOp(A, nullptr, nullptr, lighter_of(type_of(A_)), A, A,
                                               GrB_DESC_T1));
  }
  return true;
}

void RankCommand::load_on_first_rank(const std::string& repeats) {
  size_t type = 0;
  on_first_rank([&] {
    graph_.emplace(options_, repeats);
    while (*builtin_types[type] != algorithms::type_of(graph_->matrix())) ++type;
  });

  tessera_mpi_Matrix A = nullptr;
  check(tessera_mpi_Matrix_scatter(&A, *builtin_types[told(type)],
                                   graph_ ? graph_->matrix().get() : nullptr, first_rank));
  A_.reset(A);
  on_first_rank([&] { algorithms::check(GrB_Matrix_clear(graph_->matrix().get())); });
}

void RankCommand::require_weights(double least, double greatest, const char* need) const {
  on_first_rank([&] { graph_->require_weights(least, greatest, need); });

  // NaN passes neither test.
  const GrB_Index n = row_count(A_);
  const Matrix good = square_matrix(GrB_FP64, n);
  check(tessera_mpi_Matrix_select_FP64(good.get(), nullptr, nullptr, GrB_VALUEGE_FP64, A_.get(),
                                       least, nullptr));
  check(tessera_mpi_Matrix_select_FP64(good.get(), nullptr, nullptr, GrB_VALUELE_FP64, good.get(),
                                       greatest, nullptr));
  if (entry_count(good) == entry_count(A_)) return;

  const auto least_index = [&](GrB_IndexUnaryOp op, const Matrix& entries, const Matrix& except) {
    const Matrix indices = square_matrix(GrB_INT64, n);
    check(tessera_mpi_Matrix_apply_IndexOp_INT64(indices.get(), except.get(), nullptr, op,
                                                 entries.get(), 0, GrB_DESC_SC));

    int64_t index = 0;
    check(tessera_mpi_Matrix_reduce_INT64(&index, nullptr, GrB_MIN_MONOID_INT64, indices.get(),
                                          nullptr));
    return index;
  };

  const int64_t tail = least_index(GrB_ROWINDEX_INT64, A_, good);
  const Matrix up_to_tail = square_matrix(GrB_FP64, n);
  check(tessera_mpi_Matrix_select_INT64(up_to_tail.get(), nullptr, nullptr, GrB_ROWLE, A_.get(),
                                        tail, nullptr));
  const int64_t head = least_index(GrB_COLINDEX_INT64, up_to_tail, good);

  double weight = 0;
  check(tessera_mpi_Matrix_extractElement_FP64(&weight, A_.get(), tail, head));
  on_first_rank([&] { graph_->reject_weight(tail, head, weight, need); });
}

void RankCommand::finish() const {
  if (options_.explain && is_first_rank())
    std::fprintf(stderr, "%s took %.4f s\n", activity_, clock_.seconds());
}

void RankCommand::print_number(const char* key, const std::string& number) {
  finish();
  on_first_rank([&] { cli::print_number(options_, key, number); });
}

template <class T>
void RankCommand::print_values(const char* key, const Vector& values, Digits digits) {
  const GrB_Index n = row_count(A_);
  const GrB_Index length = n / (entry_count(values) / entries_in_part + rank_count()) + 1;
  finish();

  std::optional<VertexTable> table;
  on_first_rank([&] { table.emplace(options_, key); });

  for (GrB_Index first = 0; first < n; first += length) {
    const GrB_Index range[] = {first, std::min(first + length, n) - 1};
    GrB_Vector gathered = nullptr;
    check(tessera_mpi_Vector_gather(&gathered, values.get(), range, GxB_RANGE, first_rank));
    const algorithms::Vector part(gathered);

    on_first_rank([&] {
      const algorithms::Entries<T> entries = algorithms::entries_of<T>(part);
      for (size_t k = 0; k < entries.size(); ++k)
        table->add_number(graph_->name_of(first + entries.rows[k]), entries.values[k], digits);
    });
  }
  on_first_rank([&] { table->close(); });
}

template void RankCommand::print_values<int64_t>(const char*, const Vector&, Digits);
template void RankCommand::print_values<double>(const char*, const Vector&, Digits);

}  // namespace tessera::cli::mpi

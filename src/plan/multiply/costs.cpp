#include "plan/multiply/costs.hpp"

#include <algorithm>
#include <cmath>

#include "algebra/semirings.hpp"
#include "kernels/block/direct.hpp"
#include "kernels/kernel_set.hpp"
#include "plan/spgemm/row_plan.hpp"
#include "plan/thresholds/products.hpp"
#include "plan/thresholds/reduce.hpp"
#include "runtime/threads.hpp"
#include "storage/structure.hpp"

namespace tessera {
namespace {

// Set by the gemm cases of the benchmark's products group.
constexpr double cached_line_share = 0.4;

const Semiring& semiring_of(const Orientation& way) {
  return way.facts.product.semiring;
}

bool reads_positions(const Orientation& way) {
  return semiring_of(way).multiply.reads_position();
}

bool is_narrow(const Factor& X) {
  return std::max(X.entries(), X.ncols()) <= static_cast<double>(narrow_index_limit);
}

// Work in only so many parts leaves the other threads idle.
double in_parts(double nanoseconds, double parts) {
  return nanoseconds * std::max(1.0, threads_for(nanoseconds) / parts);
}

double to_turn(const Factor& X, const Profile& costs) {
  if (!X.transposed) return 0;
  if (!X.is_dense()) return X.has_rows() ? 0 : X.entries() * costs.transpose_entry;
  return X.is_filled() || std::min(X.nrows(), X.ncols()) == 1 ? 0 : X.places() * costs.turn_place;
}

// To have it compressed and by row. Of a dense one, only so many rows may be needed.
double to_list(const Factor& X, const Profile& costs, double rows = HUGE_VAL) {
  if (!X.is_dense()) return to_turn(X, costs);

  const double listing =
      X.entries() * (costs.compress_entry + (X.transposed ? costs.transpose_entry : 0));
  if (rows * threshold::spgemm::oversize >= X.nrows())
    return costs.vector_setup + X.places() * costs.clear_byte + listing;
  return costs.spgemm_setup + rows * X.ncols() * 2 * costs.look_up + listing * rows / X.nrows();
}

double to_have_dense_rows(const Factor& X, const Profile& costs) {
  return to_turn(X, costs) + (X.needs_cast() ? X.places() * costs.turn_place : 0);
}

// To give a vector a value at each of its places.
double to_spread(double length, double entries, const Profile& costs) {
  return entries == length ? 0 : length * costs.vector_place + entries * costs.compress_entry;
}

// For a method that computes all of a result, of so many positions, and then applies the mask.
Estimate then_masked(const Orientation& way, Estimate whole, const Profile& costs) {
  if (!way.mask) return whole;

  const Factor& M = *way.mask;
  const bool walks_mask = way.is_confined() && M.positions() < whole.positions;
  const double walked = walks_mask ? M.positions() : whole.positions;
  const double each = M.is_dense() && whole.is_dense ? costs.pass_place : costs.look_up;
  return {whole.nanoseconds + to_turn(M, costs) + walked * each, walked,
          walks_mask ? M.is_dense() : whole.is_dense};
}

// For one that is a step of a formula, and so is worked out only where the mask has entries.
Estimate as_step(const Orientation& way, Estimate step, double each, const Profile& costs) {
  const Estimate masked = then_masked(way, step, costs);
  return {masked.nanoseconds + masked.positions * each, masked.positions, masked.is_dense};
}

double term_cost(const Orientation& way, const Profile& costs) {
  const bool is_counted = way.A.is_uniform() && way.B.is_uniform() && !reads_positions(way);
  return is_counted || registered(semiring_of(way)).fused ? costs.kernel_term : costs.general_term;
}

struct Directions {
  double push;
  double pull;
};

// Of an SpMV for each row of A, with B in the form that each direction reads.
Directions cost_of_rows(const Orientation& way, const Profile& costs) {
  const Factor& B = way.B;
  const double rows = way.A.nrows();
  const double terms = way.facts.terms();
  const double term = term_cost(way, costs);

  const double adding =
      std::min(terms * costs.sorted_term, terms * term + way.places() * costs.vector_place);
  const double lines = std::min(B.ncols() * way.allowed_share(), B.entries());
  const double pull = lines * costs.vector_row + B.entries() * way.allowed_share() * term +
                      std::min(B.nrows(), B.entries()) * costs.clear_byte;
  return {way.A.entries() * costs.vector_row + adding, rows * pull};
}

bool has_tiles(const Orientation& way) {
  return registered(semiring_of(way)).has_tiles && !forced_number(Setting::arithmetic);
}

double row_bytes(const Factor& X) {
  return X.ncols() * static_cast<double>(X.stored->wanted->size);
}

// Of an entry times a dense row. The profile's cost is for rows that the private cache cannot hold.
double dense_row_cost(const Factor& X, const Profile& costs) {
  const bool is_cached = X.nrows() * row_bytes(X) <= costs.private_cache_bytes;
  return (1 + row_bytes(X) / cache_line) * costs.dense_line * (is_cached ? cached_line_share : 1);
}

// Of reading so many dense rows, if they have to come from memory.
double to_stream(const Factor& X, double rows, const Profile& costs) {
  const double bytes = std::min(rows, X.nrows()) * row_bytes(X);
  return bytes > 2 * costs.shared_cache_bytes * threads_for(bytes) ? bytes / costs.bandwidth : 0;
}

// Of a pair of rows in masked SpGEMM: the visited one is scanned, or the shorter is searched for.
double pair_cost(double held, double visited, const Profile& costs) {
  const double searching =
      std::min(held, visited) * std::log2(2 + std::max(held, visited)) * costs.search_step;
  return costs.pair + std::min(held * visited, 1.0) * costs.scan_pair / 2 +
         std::min(visited * costs.list_index, searching);
}

}  // namespace

std::optional<Estimate> cost_of_empty(const Orientation& way, const Profile& /*costs*/) {
  if (way.is_turned) return {};

  const bool is_empty =
      way.A.is_empty() || way.B.is_empty() || (way.is_confined() && way.mask->is_empty());
  return is_empty ? std::optional(Estimate{0, 0}) : std::nullopt;
}

std::optional<Estimate> cost_of_hop(const Orientation& way, const Profile& costs) {
  const auto& [A, B] = std::tie(way.A, way.B);
  if (A.transposed || B.transposed || way.mask || A.pattern().nrows != 1 ||
      A.pattern().entries() != 1)
    return {};
  if (A.is_dense() || B.is_dense() || reads_positions(way) || semiring_of(way).multiply.is_user())
    return {};

  const auto length = static_cast<double>(B.pattern().row_entries(A.pattern().columns[0]).size());
  return Estimate{costs.vector_row + length * costs.pass_place, length};
}

std::optional<Estimate> cost_of_filled(const Orientation& way, const Profile& costs) {
  if (way.is_turned || !(way.A.is_filled() || way.B.is_filled())) return {};
  if (way.A.ncols() == 1 || reads_positions(way) || semiring_of(way).add.z->code == TypeCode::user)
    return {};

  // The rows of X are summed. Where they are stored and all terms are alike, their lengths will do.
  const Factor X = way.B.is_filled() ? way.A : way.B.flipped();
  const double lines = std::min(X.nrows(), X.entries());
  const bool is_counted = X.is_uniform() && !X.transposed && !X.is_dense();
  const double summed = X.is_filled() ? 0 : (is_counted ? lines : X.positions());

  const double positions = X.is_filled() ? 0 : way.places() * lines / X.nrows();
  const double each = X.is_dense() || is_counted ? 2 * costs.pass_place : costs.look_up;
  const double rows = X.is_dense() || is_counted ? 0 : lines * costs.vector_row;
  return as_step(way, {costs.spgemm_setup + rows + summed * each, positions, true},
                 costs.pass_place, costs);
}

std::optional<Estimate> cost_of_diagonal(const Orientation& way, const Profile& costs) {
  const bool is_left = is_diagonal(way.A.pattern());
  if (!(is_left || is_diagonal(way.B.pattern())) || reads_positions(way)) return {};

  const auto [D, X] = is_left ? std::pair(way.A, way.B) : std::pair(way.B, way.A);
  const bool keeps_pattern = D.entries() == D.nrows();
  const double preparing =
      costs.vector_setup + to_spread(D.nrows(), D.entries(), costs) + to_turn(X, costs);
  const double each =
      2 * costs.pass_place + (keeps_pattern || X.is_dense() ? 0 : costs.compress_entry);
  return as_step(way, {preparing, X.positions(), X.is_dense()}, each, costs);
}

std::optional<Estimate> cost_of_outer(const Orientation& way, const Profile& costs) {
  const auto& [A, B] = std::tie(way.A, way.B);
  if (way.is_turned || A.ncols() != 1 || reads_positions(way)) return {};
  if (A.is_filled() && B.is_filled())
    return as_step(way, {0, way.mask ? way.places() : 0, true}, 0, costs);

  const double preparing = costs.vector_setup + to_spread(A.nrows(), A.entries(), costs) +
                           to_spread(B.ncols(), B.entries(), costs);
  return as_step(way, {preparing, way.places(), true}, 2 * costs.pass_place, costs);
}

std::optional<Estimate> cost_of_gather(const Orientation& way, const Profile& costs) {
  const auto& [A, B] = std::tie(way.A, way.B);
  if (!A.has_single_entry_rows()) return {};

  const double terms = way.facts.terms();
  const double preparing = costs.vector_setup + to_list(A, costs) + to_list(B, costs, A.entries());
  const double copying =
      in_parts(A.entries() * costs.vector_row * 2 + terms * costs.gather_term, A.entries());
  return then_masked(way, {preparing + copying, terms}, costs);
}

std::optional<Estimate> cost_of_spmv(const Orientation& way, const Profile& costs) {
  if (way.A.nrows() != 1 || way.B.is_dense()) return {};

  // It goes without the better direction only until reuse has paid for the transpose, which it
  // cannot if another method runs meanwhile.
  const auto [push, pull] = cost_of_rows(way, costs);
  return Estimate{costs.vector_setup + to_turn(way.A, costs) + std::min(push, pull), way.reached()};
}

std::optional<Estimate> cost_of_gemv(const Orientation& way, const Profile& costs) {
  const auto& [x, B] = std::tie(way.A, way.B);
  if (x.nrows() != 1 || !B.is_dense() || reads_positions(way)) return {};

  // Along long lines, only those that the vector or the mask names are read.
  double reading = B.places() * costs.look_up;
  if (B.pattern().ncols >= threshold::dense_lines::shortest_row && !B.is_filled()) {
    const double lines = B.transposed ? B.ncols() * way.allowed_share() : x.entries();
    const double length = B.transposed ? std::min(B.nrows(), 2 * x.entries()) : B.ncols();
    const bool is_taken_across =
        B.transposed && x.entries() <= threshold::dense_lines::most_taken_across;
    reading = lines * ((is_taken_across ? 0 : costs.vector_row) +
                       length * threshold::dense_lines::nanoseconds_per_place);
  }
  return Estimate{costs.vector_setup + reading + B.ncols() * costs.vector_place, B.ncols(), true};
}

std::optional<Estimate> cost_of_batch(const Orientation& way, const Profile& costs) {
  const double rows = way.A.nrows();
  if (rows == 1 || way.B.is_dense() || reads_positions(way)) return {};
  if (rows > std::max<double>(threshold::spmv::most_batched_rows, thread_limit())) return {};

  const double entries = way.reached() * way.allowed_share();
  double cutting = to_turn(way.A, costs) + rows * costs.spgemm_setup;
  if (way.mask) {
    cutting += to_turn(*way.mask, costs);
    if (way.mask->is_dense()) cutting += way.places() * threshold::spmv::nanoseconds_per_flag;
  }

  const auto [push, pull] = cost_of_rows(way, costs);
  const double multiplying =
      std::min(way.B.has_rows() ? push : HUGE_VAL, way.B.flipped().has_rows() ? pull : HUGE_VAL);
  return Estimate{cutting + multiplying + entries * costs.compress_entry, entries};
}

std::optional<Estimate> cost_of_spmm(const Orientation& way, const Profile& costs) {
  const auto& [A, B] = std::tie(way.A, way.B);
  const Semiring& semiring = semiring_of(way);
  if (!B.is_dense() || B.ncols() == 1) return {};
  if ((semiring.add.is_user() || semiring.multiply.is_user()) && !is_callable(semiring)) return {};
  if (!is_narrow(A) || !B.has_dense_rows()) return {};

  const double rows = std::min(A.nrows(), A.entries());
  const Type* type = semiring.add.z;
  double row_cost = costs.vector_row + B.ncols() * costs.pass_place;
  if (registered(semiring).fused && kernel_type(type) == type)
    row_cost = 2 * dense_row_cost(B, costs);
  if (has_tiles(way)) row_cost = dense_row_cost(B, costs);
  const double multiplying =
      std::max((A.entries() + rows) * row_cost, to_stream(B, A.entries(), costs));

  const double preparing =
      2 * costs.vector_setup + to_list(A, costs) + to_have_dense_rows(B, costs);
  const double positions = rows * B.ncols();
  return then_masked(way,
                     {preparing + in_parts(multiplying, std::ceil(rows / block_rows)) +
                          positions * costs.pass_place * (has_tiles(way) ? 1 : 2),
                      positions, true},
                     costs);
}

std::optional<Estimate> cost_of_sddmm(const Orientation& way, const Profile& costs) {
  if (!way.is_confined() || !way.A.is_dense() || !has_tiles(way)) return {};

  const Factor& M = *way.mask;
  const Factor Y = way.B.flipped();
  if (!is_narrow(M) || !way.A.has_dense_rows() || !Y.has_dense_rows()) return {};

  const double preparing = 2 * costs.vector_setup + to_list(M, costs) +
                           to_have_dense_rows(way.A, costs) + to_have_dense_rows(Y, costs);
  const double dots = M.entries() * (costs.pair + dense_row_cost(Y, costs));
  return Estimate{preparing + in_parts(dots, M.nrows()), M.entries()};
}

std::optional<Estimate> cost_of_masked(const Orientation& way, const Profile& costs) {
  if (!way.is_confined()) return {};

  const auto& [A, B, M] = std::tie(way.A, way.B, *way.mask);
  const double terms = way.facts.terms();
  const double mask_row = M.entries() / std::min(M.nrows(), M.entries());
  const double a_row = A.entries() / std::min(A.nrows(), A.entries());
  const double b_column = B.entries() / std::min(B.ncols(), B.entries());

  // The saxpy form reads B by row, and the dot form by column.
  const double saxpy = to_list(B, costs, A.entries()) + M.entries() * costs.saxpy_slot +
                       A.entries() * pair_cost(mask_row, terms / A.entries(), costs);
  const double dot =
      to_list(B.flipped(), costs, M.entries()) + M.entries() * pair_cost(a_row, b_column, costs);

  const double matches = terms * way.allowed_share();
  const double preparing = costs.spgemm_setup + to_list(A, costs, M.entries()) + to_list(M, costs) +
                           M.entries() * costs.mark_index;
  return Estimate{preparing + std::min(saxpy, dot) + matches * term_cost(way, costs),
                  std::min(M.entries(), way.reached())};
}

std::optional<Estimate> cost_of_gustavson(const Orientation& way, const Profile& costs) {
  const auto& [A, B] = std::tie(way.A, way.B);
  const double terms = way.facts.terms();
  const double entries = way.reached();

  const double rows = std::min(A.nrows(), A.entries());
  const int threads = threads_for_rows(rows, A.entries(), terms);
  const bool hashes = B.ncols() * sizeof(uint32_t) > affordable_table_bytes(rows, terms, threads);
  const double term = hashes ? costs.sorted_term : costs.symbolic_term + term_cost(way, costs);
  double phases = A.entries() * costs.vector_row + terms * term + entries * costs.result_entry;

  double preparing = costs.spgemm_setup + to_list(B, costs, A.entries());
  preparing += A.is_dense() && !A.transposed
                   ? to_list(A, costs) * std::min(1.0, B.entries() / A.ncols())
                   : to_list(A, costs);
  if (way.mask) {
    preparing += to_turn(*way.mask, costs);
    phases += entries * costs.look_up;
  }

  const double kept = entries * way.allowed_share();
  return Estimate{.nanoseconds = preparing + in_parts(phases, rows),
                  .positions = kept,
                  .streams_values = kept > threshold::spgemm::most_unstreamed_entries};
}

}  // namespace tessera

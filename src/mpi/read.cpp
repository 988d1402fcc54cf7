#include "mpi/read.hpp"

#include <algorithm>

#include "mpi/agreement.hpp"
#include "mpi/dealer.hpp"
#include "mpi/market_file.hpp"

namespace tessera::mpi {
namespace {

// What a rank parses at a time, which bounds the memory that reading takes beside the entries.
constexpr uint64_t longest_turn = uint64_t{1} << 23;

struct Summable {
  const GrB_Type* type;
  const GrB_BinaryOp* plus;
  double least;
  double beyond;
};

template <class T>
constexpr Summable summable(const GrB_Type* type, const GrB_BinaryOp* plus) {
  using Limits = std::numeric_limits<T>;
  if constexpr (std::is_integral_v<T>) {
    return {type, plus, Limits::min(), 2.0 * (uint64_t{1} << (Limits::digits - 1))};
  } else {
    return {type, plus, 0, 0};
  }
}

#define SUMMABLE(prefix, T, ctype) summable<ctype>(&prefix##_##T, &prefix##_PLUS_##T),
constexpr Summable summables[] = {GB_FOR_C_TYPES(SUMMABLE)};
#undef SUMMABLE

// Integers wrap round, so where a place came from several ranks the sums are taken again as
// doubles.
void check_sums(const Tuples& tuples, const Tile& tile, const Summable& type, const char* path) {
  if (type.beyond == 0 || entries_of(tile.get()) == tuples.count) return;

  const Tile sums = new_tile(GrB_FP64, shape_of(tile.get()));
  check(build_into(sums.get(), tuples.view(), GrB_PLUS_FP64));

  double least = 0;
  double greatest = 0;
  reduce_into(&least, GrB_FP64, nullptr, GrB_MIN_MONOID_FP64, sums.get());
  reduce_into(&greatest, GrB_FP64, nullptr, GrB_MAX_MONOID_FP64, sums.get());
  if (least < type.least || greatest >= type.beyond)
    fail(GrB_INVALID_VALUE, "%s: the values at one place add up to more than their type holds",
         path);
}

class Reader {
 public:
  explicit Reader(const char* path) : file_(path), path_(path) {
    excerpt_.name = path;
    note_argument(file_.stored_bytes());
  }

  Distributed read() {
    if (is_alone()) return read_alone();

    const uint64_t ranks = world().ranks;
    const uint64_t bytes = std::min(file_.stored_bytes() / ranks + 1, longest_turn);
    for (uint64_t turn = world().rank; !has_ended_; turn += ranks) take_turn(turn * bytes, bytes);

    if (entries_ < excerpt_.entries_promised) {
      const std::string& header = file_.header_and_lines(0, 0);
      const auto header_lines =
          std::max(std::ranges::count(header, '\n'), std::ranges::count(header, '\r'));
      fail(GrB_INVALID_VALUE,
           "%s:%" PRIu64 ": the file ends after %" PRIu64 " of its %" PRIu64 " entries", path_,
           header_lines + lines_, entries_, excerpt_.entries_promised);
    }
    check_one_triangle();
    return built();
  }

 private:
  Distributed read_alone() const {
    GrB_Matrix A = nullptr;
    check(tessera_read(&A, path_));
    const Tile whole = adopt(A);
    return {type_of(A), {Kind::matrix, shape_of(A)}, {whole}};
  }

  void take_turn(uint64_t first, uint64_t bytes) {
    const std::string& text = file_.header_and_lines(first, bytes);
    excerpt_.text = text.data();
    excerpt_.size = text.size();
    check(tessera_read_excerpt(nullptr, &excerpt_));

    const std::vector<uint64_t> all =
        gather_to_all({excerpt_.lines, excerpt_.entries, file_.has_ended()});
    for (int rank = 0; rank < world().ranks; ++rank) {
      if (rank == world().rank) {
        excerpt_.lines_before = lines_;
        excerpt_.entries_before = entries_;
      }
      lines_ += all[3 * rank];
      entries_ += all[3 * rank + 1];
      has_ended_ |= all[3 * rank + 2] != 0;
    }

    const Tuples tuples = parsed();
    dealer_->deal(tuples.view());
  }

  Tuples parsed() {
    GrB_Matrix A = nullptr;
    check(tessera_read_excerpt(&A, &excerpt_));
    const Tile owner = adopt(A);

    if (line_below_ == 0) line_below_ = excerpt_.line_below;
    if (line_above_ == 0) line_above_ = excerpt_.line_above;
    if (!dealer_) {
      type_ = type_of(A);
      spread_ = {Kind::matrix, shape_of(A)};
      dealer_.emplace(spread_, type_);
    }
    return Tuples(A);
  }

  void check_one_triangle() const {
    // As 0 stands for none, one less is the greatest number.
    const std::vector<uint64_t> all = gather_to_all({line_below_ - 1, line_above_ - 1});
    std::array<uint64_t, 2> first = {UINT64_MAX, UINT64_MAX};
    for (size_t k = 0; k < all.size(); ++k) first[k % 2] = std::min(first[k % 2], all[k]);

    if (const uint64_t later = std::max(first[0], first[1]); later != UINT64_MAX) {
      fail(GrB_INVALID_VALUE,
           "%s:%" PRIu64
           ": entries on both sides of the diagonal: list one triangle, or make the "
           "symmetry general",
           path_, later + 1);
    }
  }

  Distributed built() {
    const Summable& type =
        *std::ranges::find(summables, type_, [](const Summable& row) { return *row.type; });
    if (excerpt_.is_pattern) return {type_, spread_, dealer_->build(type_, GxB_IGNORE_DUP)};

    const auto check_tile = [&](const Tuples& tuples, const Tile& tile) {
      check_sums(tuples, tile, type, path_);
    };
    return {type_, spread_, dealer_->build(type_, *type.plus, check_tile)};
  }

  MarketFile file_;
  const char* path_;
  tessera_Excerpt excerpt_ = {};

  // Of the turns that all ranks have taken so far.
  Index lines_ = 0;
  Index entries_ = 0;
  bool has_ended_ = false;

  Index line_below_ = 0;
  Index line_above_ = 0;

  GrB_Type type_ = nullptr;
  Spread spread_ = {};
  std::optional<Dealer> dealer_;
};

}  // namespace

Distributed read_matrix_market(const char* path) {
  require(path, "path");
  return Reader(path).read();
}

}  // namespace tessera::mpi

#include "mpi/stationary.hpp"

#include "mpi/agreement.hpp"
#include "mpi/counters.hpp"
#include "mpi/strips.hpp"

namespace tessera::mpi {
namespace {

// A bitmap is a byte for each place, and is made and sent in a quarter of the time of a term.
constexpr double places_per_term = 4;

// Gives each turn the mask's strips, as far as they are worth having before the results come home.
class Masks {
 public:
  Masks(const Output& output, bool is_sent)
      : mask_(output.mask()), how_(output.how().of_mask()), is_sent_(is_sent) {}

  // Whether a turn's results will have no entry that the mask forbids.
  bool cover(const Turn& turn) const { return is_sent_ || is_at_hand(turn); }

  // `settled` has the places of a vector's piece at which no further term can matter.
  std::vector<Mask> in(const Turn& turn, const std::vector<Mask>& settled = {}) {
    if (is_at_hand(turn)) return {{mask_->tiles()[0], how_}};
    if (!is_sent_) return std::vector<Mask>(turn.own_segments().size());

    if (!places_) find_places();
    for (const Mask& done : settled) rule_out(done);

    std::vector<Mask> masks;
    for (Tile& strip : fetch(*places_, turn))
      masks.push_back({std::move(strip), {.structural = true, .complement = how_.complement}});
    return masks;
  }

 private:
  bool is_at_hand(const Turn& turn) const {
    return mask_ != nullptr && mask_->spread().is_vector() && turn.is_local();
  }

  static void mark(Tile& places, const Mask& where) {
    check(GrB_Matrix_assign_BOOL(writable(places), where.tile.get(), nullptr, true, GrB_ALL, 0,
                                 GrB_ALL, 0, where.how.descriptor()));
  }

  // Only those travel.
  void find_places() {
    places_.emplace(GrB_BOOL, mask_->spread());
    for (size_t slot = 0; slot < mask_->spread().slots(); ++slot)
      mark(places_->tiles()[slot], {mask_->tiles()[slot], {.structural = how_.structural}});
  }

  void rule_out(const Mask& done) {
    Tile& places = places_->tiles()[0];
    if (how_.complement) return mark(places, done);

    const Modifiers others{.replace = true, .structural = done.how.structural, .complement = true};
    GrB_Matrix own = writable(places);
    assign_all({own, done.tile.get(), nullptr, others}, own);
  }

  Distributed* mask_;
  Modifiers how_;
  bool is_sent_;
  std::optional<Distributed> places_;
};

// One tile's share of a strip of the result.
using Step = std::function<Tile(Cell tile, GrB_Matrix operand, const Mask& mask)>;

// Visits all tiles, with the strips of an operand that may be null.
class Sweep {
 public:
  Sweep(Output& output, GrB_BinaryOp add, GrB_Type type, Distributed* X, bool sends_mask)
      : output_(output),
        add_(add),
        type_(type),
        X_(X),
        masks_(output, sends_mask),
        fold_(output.object().spread(), add, type),
        rows_(Turn::of_rows().own_segments()) {}

  // The result runs along the rows of the matrix as it is stored.
  void into_rows(const Step& step) {
    const std::vector<Mask> masks = masks_.in(Turn::of_rows());
    std::vector<Sum> sums;
    sums.reserve(rows_.size());
    for (const int row : rows_) sums.push_back(sum_for(row));

    for (int round = 0; round < Turn::rounds(); ++round) {
      const Turn turn = Turn::of_columns(round);
      const Tile x = operands_in(turn)[0];
      for (size_t k = 0; k < rows_.size(); ++k)
        sums[k].add(step({rows_[k], turn.own_segments()[0]}, x.get(), masks[k]));
    }

    Tiles strips;
    for (Sum& sum : sums) strips.push_back(sum.total());
    fold_.add(Turn::of_rows(), std::move(strips), masks_.cover(Turn::of_rows()));
    fold_.write_to(output_);
  }

  void into_columns(const Step& step) {
    const Tiles x = operands_in(Turn::of_rows());

    for (int round = 0; round < Turn::rounds(); ++round) {
      const Turn turn = Turn::of_columns(round);
      const int column = turn.own_segments()[0];
      const Mask mask = masks_.in(turn, settled_places())[0];

      Sum sum = sum_for(column);
      for (size_t k = 0; k < rows_.size(); ++k) sum.add(step({rows_[k], column}, x[k].get(), mask));
      fold_.add(turn, Tiles(1, sum.total()), masks_.cover(turn));
    }
    fold_.write_to(output_);
  }

 private:
  Tiles operands_in(const Turn& turn) {
    return X_ != nullptr ? fetch(*X_, turn) : Tiles(turn.own_segments().size());
  }

  // In a search, a vertex that an earlier round has reached need not be looked for again.
  std::vector<Mask> settled_places() const {
    const bool takes_any = word_of(add_) == "any";
    if (!output_.object().spread().is_vector() || (!takes_any && add_ != GrB_LOR)) return {};

    std::vector<Mask> settled;
    for (Tile& term : fold_.terms_at(0))
      settled.push_back({std::move(term), {.structural = takes_any}});
    return settled;
  }

  Sum sum_for(int segment) const {
    return {add_, type_, output_.object().spread().frame_of_strip(segment).shape()};
  }

  Output& output_;
  GrB_BinaryOp add_;
  GrB_Type type_;
  Distributed* X_;
  Masks masks_;
  Fold fold_;
  std::vector<int> rows_;
};

// With the mask a tile can pull, and sends back only what is wanted. But a small step must not pay
// for a large mask.
bool is_mask_worth_sending(const Output& output, Distributed& A, Distributed& X) {
  if (output.mask() == nullptr) return false;

  const Totals entries =
      agree({entries_of(A.tiles()), entries_of(X.tiles()), entries_of(output.mask()->tiles())});
  const double terms = static_cast<double>(entries[0]) * static_cast<double>(entries[1]) /
                       static_cast<double>(std::max<Index>(X.shape().nrows, 1));
  const double cost =
      std::min(static_cast<double>(entries[2]), output.object().shape().places() / places_per_term);
  return terms > cost;
}

}  // namespace

void multiply_in_place(Output& output, const Multiplier& multiply, Factor& A, Distributed& X,
                       Order order) {
  using enum Multiplier::Form;
  const bool is_first = order == Order::matrix_first;
  const bool gives_rows = is_first != A.is_transposed;
  const auto form = is_first ? (A.is_transposed ? left_transposed : plain)
                             : (A.is_transposed ? vector_first_transposed : vector_first);

  const auto step = [&](Cell tile, GrB_Matrix strip, const Mask& mask) {
    const Framed matrix{A.object[grid().slot_of(tile)], A.object.spread().frame_of_tile(tile)};
    const Framed other{strip, X.spread().frame_of_strip(gives_rows ? tile.column : tile.row)};
    const Frame frame =
        output.object().spread().frame_of_strip(gives_rows ? tile.row : tile.column);
    return multiply(frame, mask, is_first ? matrix : other, is_first ? other : matrix, form);
  };

  const bool sends_mask = is_mask_worth_sending(output, A.object, X);
  if (sends_mask && X.spread().is_vector()) count(Counter::sent_masks);

  Sweep sweep(output, multiply.add(), multiply.type(), &X, sends_mask);
  gives_rows ? sweep.into_rows(step) : sweep.into_columns(step);
}

void reduce_rows(Output& output, Distributed& A, GrB_BinaryOp add, GrB_Type type,
                 const Kernel& sum) {
  const bool is_transposed = output.how().transpose_first;
  const auto step = [&](Cell tile, GrB_Matrix /*strip*/, const Mask& mask) {
    const int segment = is_transposed ? tile.column : tile.row;
    Tile sums = new_tile(type, output.object().spread().frame_of_strip(segment).shape());

    Target target{sums.get(), mask.tile.get(), nullptr, mask.how};
    target.how.transpose_first = is_transposed;
    check(sum(target, A[grid().slot_of(tile)], nullptr));
    return sums;
  };

  Sweep sweep(output, add, type, nullptr, false);
  is_transposed ? sweep.into_columns(step) : sweep.into_rows(step);
}

}  // namespace tessera::mpi

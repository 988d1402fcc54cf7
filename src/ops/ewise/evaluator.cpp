#include "ops/ewise/evaluator.hpp"

#include <functional>
#include <numeric>

#include "kernels/block/binary.hpp"
#include "kernels/block/indexed.hpp"
#include "kernels/block/unary.hpp"
#include "ops/ewise/ranks.hpp"
#include "ops/ewise/selection.hpp"
#include "plan/thresholds/ewise.hpp"

namespace tessera {
namespace {

using Kind = Step::Kind;

// Every array starts a cache line, so that no vector is stored across two, and no two threads share
// one.
size_t padded(size_t bytes) {
  return (bytes + cache_line - 1) / cache_line * cache_line;
}

struct Reads {
  bool a;
  bool b;
};

// Whose values a step's own are made from.
Reads reads_of(const Step& step) {
  switch (step.kind) {
    case Kind::indexed: return {std::get<BoundIndexOp>(step.detail).op.x != nullptr, false};
    case Kind::binary: {
      const auto& op = std::get<BinaryOp>(step.detail);
      return {op.reads_x(), op.reads_y()};
    }
    default: return {true, step.kind == Kind::overlay};
  }
}

bool is_large(const Type* type) {
  return type->size >= threshold::formula::smallest_addressed_value;
}

// Whether it can take its operands by their addresses.
bool takes_addresses(const Step& step) {
  if (step.kind == Kind::overlay) return is_large(step.type);

  const auto* op = std::get_if<BinaryOp>(&step.detail);
  return op != nullptr && op->code == Opcode::user && (is_large(op->x) || is_large(op->y));
}

template <class Rule>
const uint8_t* combine_flags(uint8_t* __restrict z, const uint8_t* x, const uint8_t* y, size_t n,
                             Rule rule) {
  for (size_t k = 0; k < n; ++k) z[k] = rule(x[k], y[k]);
  return z;
}

const uint8_t* both(uint8_t* z, const uint8_t* x, const uint8_t* y, size_t n) {
  if (x == nullptr || y == nullptr) return x != nullptr ? x : y;
  return combine_flags(z, x, y, n, std::bit_and());
}

const uint8_t* only_first(uint8_t* z, const uint8_t* x, const uint8_t* y, size_t n) {
  if (y == nullptr) return static_cast<uint8_t*>(std::memset(z, 0, n));
  if (x == nullptr)
    return combine_flags(z, y, y, n, [](uint8_t /*x*/, uint8_t flag) { return flag ^ 1; });
  return combine_flags(z, x, y, n, std::greater());
}

// Entry k goes to lane origin + lanes[k]. Its value may have no bytes.
template <class Lane, class Size>
void mark_lanes(uint8_t* __restrict present, std::byte* __restrict to, const std::byte* from,
                Size size, const Lane* lanes, Index origin, size_t n) {
#pragma GCC unroll 4
  for (size_t k = 0; k < n; ++k) {
    const Index lane = origin + lanes[k];
    present[lane] = 1;
    move_item(item_at(to, lane, size), item_at(from, k, size), size);
  }
}

// The positions mostly ascend, so what lies a block further on is asked for.
template <class PositionOf>
void list_addresses(Address* __restrict addresses, const Values& values, size_t n,
                    PositionOf position_of) {
  const Address first = values.at(0);
  const size_t size = values.type->size;
  for (size_t k = 0; k < n; ++k) {
    addresses[k] = first + position_of(k) * size;
    __builtin_prefetch(addresses[k] + block_size * size, 0, 2);
  }
}

// A block of values. The steps that follow leave the memory idle, so if the array is too large for
// a cache, the next block is asked for.
const void* streamed(const Values& values, Range positions, double cache_bytes) {
  if (static_cast<double>(values.bytes()) > cache_bytes &&
      values.type->size <= threshold::formula::largest_fetched_value) {
    const std::byte* end = values.at(positions.end);
    const size_t left = values.data.data() + values.bytes() - end;
    for (size_t at = 0; at < std::min(positions.size() * values.type->size, left);
         at += cache_line) {
      __builtin_prefetch(end + at, 0, 2);
    }
  }
  return values.at(positions.begin);
}

}  // namespace

Evaluator::Evaluator(const Pass& pass, Term result, bool wants_values, Index most_positions)
    : pass_(pass), states_(result + 1) {
  find_needs(wants_values);
  make_room(most_positions);
}

void Evaluator::find_needs(bool wants_values) {
  states_.back().is_needed = true;
  states_.back().wants_values = wants_values;
  states_.back().limits_result = true;
  states_.back().needs_copies = true;

  for (Term term = states_.size(); term-- > 0;) {
    const Step& step = pass_.formula()[term];
    if (!states_[term].is_needed) continue;

    const auto* A = std::get_if<Matrix>(&step.detail);
    const bool is_found =
        A != nullptr && !pass_.domain()->is_dense() && !pass_.is_aligned(*A->pattern);
    states_[term].has_addresses = is_large(step.type) && !step.constant &&
                                  !states_[term].needs_copies &&
                                  (is_found || step.kind == Kind::overlay);

    const bool computes =
        step.kind == Kind::truth || (states_[term].wants_values && !step.constant);
    const bool by_address = takes_addresses(step);
    takes_addresses_ |= by_address;
    const bool intersects = states_[term].limits_result && step.kind != Kind::overlay;
    const auto need = [&](Term operand, bool is_read, bool limits) {
      if (operand == Step::none) return;
      states_[operand].is_needed = true;
      states_[operand].wants_values |= computes && is_read;
      states_[operand].limits_result |= limits;
      states_[operand].needs_copies |= computes && is_read && !by_address;
    };
    need(step.a, reads_of(step).a, intersects);
    need(step.b, reads_of(step).b, intersects && step.kind != Kind::unless);
  }
}

void Evaluator::make_room(Index most_positions) {
  const size_t lanes = std::min(most_positions, pass_.domain()->positions());
  const size_t index_bytes = padded(std::min(lanes, block_size) * sizeof(Index));
  const auto bytes_of_values = [&](Term term) {
    const bool has_copies = states_[term].wants_values && !states_[term].has_addresses;
    return has_copies ? padded(lanes * pass_.formula()[term].type->size) : 0;
  };
  const size_t address_bytes = takes_addresses_ ? padded(lanes * sizeof(Address)) : 0;

  size_t bytes = 3 * index_bytes;
  for (Term term = 0; term < states_.size(); ++term) {
    if (states_[term].is_needed) bytes += bytes_of_values(term) + address_bytes + padded(lanes);
  }
  room_ = ScratchBuffer<std::byte>(bytes + cache_line);

  const auto address = reinterpret_cast<uintptr_t>(room_.data());
  std::byte* next = room_.data() + (padded(address) - address);
  const auto take = [&](size_t size) { return std::exchange(next, next + size); };
  for (Index** array : {&rows_, &columns_, &found_}) {
    *array = reinterpret_cast<Index*>(take(index_bytes));
  }

  for (Term term = 0; term < states_.size(); ++term) {
    State& state = states_[term];
    const Step& step = pass_.formula()[term];
    if (!state.is_needed) continue;

    state.present = reinterpret_cast<uint8_t*>(take(padded(lanes)));
    state.addresses = reinterpret_cast<Address*>(take(address_bytes));
    state.values = take(bytes_of_values(term));
    if (state.wants_values && step.constant) {
      fill(state.values, step.constant->data(), step.type->size, lanes);
    } else if (step.calls_user_code()) {
      std::memset(state.values, 0, bytes_of_values(term));  // it skips the lanes without entries
    }
  }
}

void Evaluator::locate() {
  if (!std::exchange(is_located_, true)) pass_.domain()->locate(positions_, rows_, columns_);
}

// The item of a spread vector's array that belongs at each position. They may be left where they
// are.
const void* Evaluator::spread_items(void* to, const void* items, size_t size, Lines lines) {
  const Pattern& domain = *pass_.domain();
  const size_t n = positions_.size();

  if (!domain.is_dense() && lines == Lines::rows) {
    domain.columns.visit(
        [&](const auto* columns) { gather(to, items, size, columns + positions_.begin, n); });
    return to;
  }

  if (!has_long_rows(domain, threshold::formula::shortest_run)) {
    locate();
    gather(to, items, size, lines == Lines::rows ? columns_ : rows_, n);
    return to;
  }

  const void* found = to;
  domain.for_each_run(positions_, [&](Index line, Range run) {
    std::byte* const own = item_at(to, run.begin - positions_.begin, size);
    if (lines == Lines::columns)
      return fill(own, item_at(items, domain.row_of_line(line), size), size, run.size());

    const std::byte* const part = item_at(items, run.begin - line * domain.ncols, size);
    if (run.size() == n) {
      found = part;
    } else {
      std::memcpy(own, part, run.size() * size);
    }
  });
  return found;
}

Lanes Evaluator::evaluate(Range positions, std::byte* destination) {
  positions_ = positions;
  is_located_ = false;
  if (destination != nullptr) states_.back().values = destination;

  for (Term term = 0; term < states_.size(); ++term) {
    State& state = states_[term];
    const Step& step = pass_.formula()[term];
    if (!state.is_needed) continue;

    const uint8_t* present = state.lanes.present = presence(term, state);
    if (state.limits_result && present != nullptr &&
        std::memchr(present, 1, positions.size()) == nullptr)
      return no_entries(present);

    if (step.a != Step::none) state.is_vacant = is_vacant(step);
    const bool computes = state.wants_values && !step.constant && !state.is_vacant;
    state.lanes.values = computes ? values(step, state) : state.values;
  }

  const State& last = states_.back();
  return last.is_vacant ? no_entries(last.lanes.present) : last.lanes;
}

// A few entries that join a dense matrix leave most of its blocks alone. Such a step's values are
// not worked out, and nothing reads them.
bool Evaluator::is_vacant(const Step& step) const {
  const bool a = states_[step.a].is_vacant;
  if (step.b == Step::none || step.kind == Kind::unless) return a;

  const bool b = states_[step.b].is_vacant;
  return step.kind == Kind::overlay ? a && b : a || b;
}

// Of a block in which the steps that are left can find nothing.
Lanes Evaluator::no_entries(const uint8_t* present) {
  const State& state = states_.back();
  const Step& step = pass_.result();
  if (state.wants_values && !step.constant)
    std::memset(state.values, 0, positions_.size() * step.type->size);
  return {state.values, present};
}

const uint8_t* Evaluator::presence(Term term, State& state) {
  const Step& step = pass_.formula()[term];
  if (step.is_complete() && step.constant) return nullptr;
  if (step.kind == Kind::leaf) {
    const Pattern& pattern = *std::get<Matrix>(step.detail).pattern;
    const bool is_marked = pass_.domain()->is_dense() && !pattern.is_dense();
    return is_marked ? mark_entries(step, state) : find_in(pattern, state.present);
  }
  if (step.is_complete()) return nullptr;
  if (step.kind == Kind::spread) return find_in(std::get<Spread>(step.detail), state.present);
  if (step.kind == Kind::region) return find_in(pass_.test_of(term), state.present);

  const size_t n = positions_.size();
  const Lanes& x = states_[step.a].lanes;
  const uint8_t* y = step.b != Step::none ? states_[step.b].lanes.present : nullptr;

  switch (step.kind) {
    case Kind::truth:
      if (states_[step.a].is_vacant) return x.present;
      return both(state.present, x.present, static_cast<const uint8_t*>(x.values), n);
    case Kind::unless: return only_first(state.present, x.present, y, n);
    case Kind::overlay:
      if (x.present == nullptr || y == nullptr) return nullptr;
      return combine_flags(state.present, x.present, y, n, std::bit_or());
    default: return both(state.present, x.present, y, n);
  }
}

// If the pattern has to be searched, this also leaves the positions in found_.
const uint8_t* Evaluator::find_in(const Pattern& pattern, uint8_t* present) {
  const size_t n = positions_.size();
  const bool has_flags = pattern.layout == Layout::bitmap;
  if (pass_.is_aligned(pattern)) return has_flags ? &pattern.flags[positions_.begin] : nullptr;
  if (pattern.is_dense()) {
    pass_.domain()->find_places(positions_, found_);
    if (has_flags) gather(present, pattern.flags.data(), 1, found_, n);
    return has_flags ? present : nullptr;
  }

  if (const Selection* share = pass_.share_of(pattern)) {
    share->get(positions_, present);
    return present;
  }

  find_ranks(*pass_.domain(), positions_, pattern, found_, present);
  const Index last = pattern.entries() - 1;
  Index* __restrict found = found_;
  for (size_t k = 0; k < n; ++k) found[k] = std::min(found[k], last);
  return present;
}

// A block of a dense domain has consecutive entries of a compressed matrix, and often few. Their
// values go to their lanes in the same loop.
const uint8_t* Evaluator::mark_entries(const Step& step, State& state) {
  const auto& A = std::get<Matrix>(step.detail);
  const Pattern& pattern = *A.pattern;
  const Index width = pattern.ncols;
  const auto before = [&](Index place) {
    if (place == pattern.shape().places()) return pattern.entries();
    return pattern.entries_before(place / width, place % width);
  };

  const bool goes_on = state.next_place == positions_.begin;
  const Range own{goes_on ? state.next_entry : before(positions_.begin), before(positions_.end)};
  state.next_place = positions_.end;
  state.next_entry = own.end;
  state.is_vacant = own.size() == 0;

  std::memset(state.present, 0, positions_.size());
  if (state.is_vacant) return state.present;

  const size_t value_bytes = state.wants_values && !step.constant ? step.type->size : 0;
  std::memset(state.values, 0, positions_.size() * value_bytes);
  const auto mark = [&](const auto* lanes, Index origin, Range entries) {
    const auto with_size = [&](auto size) {
      mark_lanes(state.present, state.values, A.values->at(entries.begin), size, lanes, origin,
                 entries.size());
    };
    if (value_bytes == 0) return with_size(std::integral_constant<size_t, 0>{});
    with_item_size(value_bytes, with_size);
  };

  if (pattern.nrows > 1 && !has_long_rows(pattern, threshold::formula::shortest_copied_row)) {
    pattern.find_places(own, found_);
    mark(found_, -positions_.begin, own);
    return state.present;
  }

  pattern.columns.visit([&](const auto* columns) {
    Index line =
        pattern.is_hypersparse() ? pattern.line_of_entry(own.begin) : positions_.begin / width;
    for (Index begin = own.begin; begin < own.end; ++line) {
      const Index end = std::min(pattern.offsets[line + 1], own.end);
      if (end <= begin) continue;

      mark(columns + begin, pattern.row_of_line(line) * width - positions_.begin, {begin, end});
      begin = end;
    }
  });
  return state.present;
}

const uint8_t* Evaluator::find_in(const Spread& spread, uint8_t* present) {
  return static_cast<const uint8_t*>(
      spread_items(present, spread.vector.pattern->flags.data(), 1, spread.lines));
}

const uint8_t* Evaluator::find_in(const Pass::RegionTest& region, uint8_t* present) {
  const size_t n = positions_.size();
  const Index width = pass_.domain()->ncols;

  if (pass_.domain()->is_dense() && width >= threshold::formula::shortest_copied_row) {
    for (Index done = 0, row = positions_.begin / width; done < n; ++row) {
      const Index first = positions_.begin + done - row * width;
      const Index length = std::min(width - first, n - done);
      if (region.rows.has(row)) {
        region.columns.mark({first, first + length}, present + done);
      } else {
        std::memset(present + done, 0, length);
      }
      done += length;
    }
    return present;
  }

  locate();
  std::memset(present, 1, n);
  region.rows.keep(rows_, n, present);
  region.columns.keep(columns_, n, present);
  return present;
}

const void* Evaluator::values(const Step& step, const State& state) {
  const size_t n = positions_.size();
  const size_t size = step.type->size;

  if (step.kind == Kind::leaf) {
    const auto& A = std::get<Matrix>(step.detail);
    if (pass_.is_aligned(*A.pattern)) return streamed(*A.values, positions_, cache_bytes_);

    if (pass_.domain()->is_dense()) return state.values;

    if (state.has_addresses) {
      find_addresses(A, state);
    } else if (const Selection* share = pass_.share_of(*A.pattern)) {
      share->expand(positions_, state.values, A.values->data.data(), size);
    } else {
      gather(state.values, A.values->data.data(), size, found_, n);
    }
    return state.values;
  }

  if (const auto* spread = std::get_if<Spread>(&step.detail)) {
    return spread_items(state.values, spread->vector.values->data.data(), size, spread->lines);
  }

  const Lanes& x = states_[step.a].lanes;
  if (step.kind == Kind::where || step.kind == Kind::unless) return x.values;

  if (step.kind == Kind::overlay) {
    if (takes_addresses(step)) return overlay_by_address(step, state);
    if (x.present == nullptr || states_[step.b].is_vacant) return x.values;
    if (states_[step.a].is_vacant) return states_[step.b].lanes.values;
    blend(state.values, x.present, x.values, states_[step.b].lanes.values, size, n);
  } else if (step.kind == Kind::cast) {
    cast(state.values, step.type, x.values, pass_.formula()[step.a].type, n);
  } else {
    call_operator(step, state.values, state.lanes.present);
  }
  return state.values;
}

// A lane without an entry gets the address of another's value.
void Evaluator::find_addresses(const Matrix& A, const State& state) {
  const size_t n = positions_.size();
  const Index last = A.pattern->positions() - 1;
  const Selection* share = pass_.share_of(*A.pattern);
  if (share == nullptr) {
    return list_addresses(state.addresses, *A.values, n,
                          [found = found_](size_t k) { return found[k]; });
  }

  Index next = 0;
  share->rank(&next, &positions_.begin, 1);
  list_addresses(state.addresses, *A.values, n, [&, present = state.present](size_t k) {
    return std::min(std::exchange(next, next + present[k]), last);
  });
}

const Address* Evaluator::addresses_of(Term term) {
  const State& state = states_[term];
  if (state.has_addresses) return state.addresses;

  const Step& step = pass_.formula()[term];
  const auto* A = std::get_if<Matrix>(&step.detail);
  Address* const addresses = state.addresses;
  const size_t n = positions_.size();
  if (A != nullptr && !step.constant && pass_.is_aligned(*A->pattern)) {
    list_addresses(addresses, *A->values, n,
                   [first = positions_.begin](size_t k) { return first + k; });
    return addresses;
  }

  const auto* first = static_cast<Address>(state.lanes.values);
  for (size_t k = 0, size = step.type->size; k < n; ++k) addresses[k] = first + k * size;
  return addresses;
}

const void* Evaluator::overlay_by_address(const Step& step, const State& state) {
  const size_t n = positions_.size();
  const uint8_t* present = states_[step.a].lanes.present;
  const bool is_top = present == nullptr || states_[step.b].is_vacant;

  if (is_top || states_[step.a].is_vacant) {
    const Term only = is_top ? step.a : step.b;
    if (!state.has_addresses && !states_[only].has_addresses) return states_[only].lanes.values;
    std::copy_n(addresses_of(only), n, state.addresses);
  } else {
    blend(state.addresses, present, addresses_of(step.a), addresses_of(step.b), sizeof(Address), n);
  }

  const auto copy = [n, to = state.values, from = state.addresses](auto size) {
    for (size_t k = 0; k < n; ++k) move_item(item_at(to, k, size), from[k], size);
  };
  if (!state.has_addresses) with_item_size(step.type->size, copy);
  return state.values;
}

// A user's function sees only real entries.
void Evaluator::call_operator(const Step& step, std::byte* z, const uint8_t* present) {
  const size_t n = positions_.size();
  const void* x = states_[step.a].lanes.values;
  if (const auto* op = std::get_if<UnaryOp>(&step.detail)) return map(*op, z, x, n, present);

  if (const auto* bound = std::get_if<BoundIndexOp>(&step.detail)) {
    if (bound->op.reads_position()) locate();
    return map(bound->op, z, x, rows_, columns_, bound->scalar, n, present);
  }

  const auto& op = std::get<BinaryOp>(step.detail);
  const void* y = states_[step.b].lanes.values;
  if (takes_addresses(step) && (states_[step.a].has_addresses || states_[step.b].has_addresses))
    return map_at(op, z, addresses_of(step.a), addresses_of(step.b), n, present);
  if (!op.reads_position()) return map(op, z, x, y, n, present);

  locate();
  const Places places{rows_, columns_};
  map(op, z, x, places, y, places, n, present);
}

}  // namespace tessera

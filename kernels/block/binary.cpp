#include "kernels/block/binary.hpp"

#include <algorithm>
#include <utility>

#include "kernels/block/cast.hpp"
#include "kernels/block/direct.hpp"
#include "kernels/block/items.hpp"
#include "kernels/block/math_loops.hpp"
#include "kernels/ewise/map_loop.hpp"
#include "kernels/kernel_set.hpp"
#include "plan/thresholds/reduce.hpp"
#include "runtime/flags.hpp"
#include "runtime/off_stack.hpp"

namespace tessera {
namespace {

struct Loops {
  MapLoop map = nullptr;
  GxB_binary_function single = nullptr;

  // Only for the operators of built-in monoids.
  void (*fold)(void* sum, const void* terms, size_t n) = nullptr;
  void (*fold_scattered)(void* sums, uint8_t* present, const Index* slots, const void* terms,
                         size_t n) = nullptr;
  void (*fold_runs)(void* sums, const uint32_t* offsets, const void* terms, size_t n) = nullptr;
};

constexpr bool is_usual_monoid(Opcode op) {
  using enum Opcode;
  return op == plus || op == times || op == min || op == max || op == lor || op == land;
}

// Each instruction set has the usual ones.
template <Opcode op, class T>
constexpr MapLoop own_map_loop() {
  if constexpr (is_usual(op) && is_usual(type_of<T>()->code)) {
    return nullptr;
  } else {
    return map_loop<op, T>;
  }
}

template <Opcode op, class T>
void apply_once(void* z, const void* x, const void* y) {
  using Result = decltype(arithmetic::apply<op>(T{}, T{}));
  *static_cast<Result*>(z) =
      arithmetic::apply<op>(*static_cast<const T*>(x), *static_cast<const T*>(y));
}

// Several sums run side by side, since each step of one has to wait for the last.
template <Opcode op, class T>
void fold_loop(void* sum, const void* items, size_t n) {
  constexpr size_t lanes = 8;
  const T* terms = static_cast<const T*>(items);
  T total = *static_cast<T*>(sum);
  size_t k = 0;

  // As bytes, these are vectorised.
  if constexpr (std::is_same_v<T, bool> && (op == Opcode::lor || op == Opcode::land)) {
    return fold_loop < op == Opcode::lor ? Opcode::max : Opcode::min, uint8_t > (sum, items, n);
  }

  if (is_usual_monoid(op) && std::is_floating_point_v<T> && n >= 2 * lanes) {
    T sums[lanes];
    std::copy_n(terms, lanes, sums);
    for (k = lanes; k + lanes <= n; k += lanes) {
      for (size_t t = 0; t < lanes; ++t) sums[t] = arithmetic::apply<op>(sums[t], terms[k + t]);
    }
    for (const T part : sums) total = arithmetic::apply<op>(total, part);
  }

  for (; k < n; ++k) total = arithmetic::apply<op>(total, terms[k]);
  *static_cast<T*>(sum) = total;
}

template <Opcode op, class T>
void fold_scattered_loop(void* sums, uint8_t* present, const Index* slots, const void* terms,
                         size_t n) {
  for (size_t k = 0; k < n; ++k) {
    T& sum = static_cast<T*>(sums)[slots[k]];
    const T term = static_cast<const T*>(terms)[k];
    sum = present[slots[k]] ? arithmetic::apply<op>(sum, term) : term;
    present[slots[k]] = 1;
  }
}

template <Opcode op, class T>
void fold_runs_loop(void* sums, const uint32_t* offsets, const void* terms, size_t n) {
  constexpr ptrdiff_t shortest_folded = 24;
  const T* term = static_cast<const T*>(terms) + offsets[0];
  for (size_t k = 0; k < n; ++k) {
    const T* const end = static_cast<const T*>(terms) + offsets[k + 1];
    T sum = term < end ? *term++ : T{};
    if (std::is_floating_point_v<T> && end - term >= shortest_folded) {
      fold_loop<op, T>(&sum, term, end - term);
      term = end;
    }
    for (; term < end; ++term) sum = arithmetic::apply<op>(sum, *term);
    static_cast<T*>(sums)[k] = sum;
  }
}

template <Opcode op, class T>
constexpr Loops loops_for() {
  if constexpr (!arithmetic::is_defined<op, T>()) {
    return {};
  } else if constexpr (op < Opcode::eq || (op == Opcode::eq && std::is_same_v<T, bool>)) {
    return {own_map_loop<op, T>(), apply_once<op, T>, fold_loop<op, T>, fold_scattered_loop<op, T>,
            fold_runs_loop<op, T>};
  } else {
    return {own_map_loop<op, T>(), apply_once<op, T>};
  }
}

constexpr size_t plain_opcodes = static_cast<size_t>(Opcode::pow);

template <size_t... cell>
constexpr std::array<Loops, sizeof...(cell)> make_table(std::index_sequence<cell...> /*cells*/) {
  return {loops_for<static_cast<Opcode>(cell / builtin_type_count),
                    BuiltinType<cell % builtin_type_count>>()...};
}

constexpr auto table = make_table(std::make_index_sequence<plain_opcodes * builtin_type_count>());

Loops loops_of(const BinaryOp& op) {
  if (op.code >= Opcode::pow) return {};
  return table[static_cast<size_t>(op.code) * builtin_type_count + static_cast<size_t>(op.x->code)];
}

// A monoid whose operator has no loops of its own.
struct CalledSums {
  CalledSums(const BinaryOp& op, const void* values)
      : terms(summing(op)),
        loops(op.compiled != nullptr && op.compiled->fold != nullptr ? *op.compiled
                                                                     : calling_loops()) {
    terms.x = factors_at(values, op.z->size);
  }

  DirectTerms terms;
  const GB_Loops& loops;
};

// Stops at the first stretch of terms that makes the sum final.
void fold_until_terminal(const BinaryOp& op, decltype(Loops::fold) loop, const Value& terminal,
                         void* sum, const void* terms, size_t n) {
  const size_t stretch = threshold::reduce::terms_between_terminal_tests;
  for (size_t done = 0; done < n && op.code != Opcode::any && !terminal.has_bits(sum);
       done += stretch)
    loop(sum, item_at(terms, done, op.z->size), std::min(stretch, n - done));
}

// A kernel that reads a matrix alone adds short rows without a branch. Narrow terms are widened for
// it, some runs at a time.
void fold_runs_fused(const BinaryOp& op, decltype(Loops::fold_runs) loop, const FusedKind& kind,
                     void* sums, const uint32_t* offsets, const void* terms, size_t n) {
  const auto pull = kernels<uint32_t>().spmv(kind).pull;
  const Type* wide = kernel_type(op.z);
  if (wide == op.z)
    return pull(kind.coding, {offsets, offsets, terms}, 0, static_cast<uint32_t>(n), {}, {sums});

  constexpr size_t most_terms = 8 * block_size;
  const OffStack<std::array<int32_t, most_terms + block_size>> room;
  int32_t* const wide_sums = room->data() + most_terms;

  for (const uint32_t* const end = offsets + n; offsets < end;) {
    const uint32_t* last = offsets + std::min<size_t>(end - offsets, block_size);
    const auto fitting = static_cast<uint32_t>(
        std::upper_bound(offsets, last + 1, *offsets + most_terms) - offsets - 1);
    if (fitting == 0) {
      loop(sums, offsets, terms, 1);
    } else {
      cast(room->data(), wide, item_at(terms, *offsets, op.z->size), op.z,
           offsets[fitting] - *offsets);
      pull(kind.coding, {offsets, offsets, room->data(), *offsets}, 0, fitting, {}, {wide_sums});
      cast(sums, op.z, wide_sums, wide, fitting);
    }

    offsets += std::max(fitting, 1U);
    sums = item_at(sums, std::max(fitting, 1U), op.z->size);
  }
}

void map_positions(const BinaryOp& op, void* z, Places x_places, Places y_places, size_t n) {
  const auto [of_second, is_column, offset] = position_of(op);
  const Places places = of_second ? y_places : x_places;
  const Index* indices = is_column ? places.columns : places.rows;

  for (size_t k = 0; k < n; ++k) {
    if (op.z->code == TypeCode::int32) {
      static_cast<int32_t*>(z)[k] = static_cast<int32_t>(indices[k] + offset);
    } else {
      static_cast<int64_t*>(z)[k] = static_cast<int64_t>(indices[k] + offset);
    }
  }
}

// One operand of a user's indexed function.
struct Side {
  const void* values;
  size_t size;
  Places places;

  const void* value(size_t k) const { return item_at(values, k, size); }
};

}  // namespace

void map(const BinaryOp& op, void* z, const void* x, const void* y, size_t n,
         const uint8_t* present) {
  size_t x_size = op.x->size;
  size_t y_size = op.y->size;
  if (op.swapped) {
    std::swap(x, y);
    std::swap(x_size, y_size);
  }

  if (is_usual(op.code) && is_usual(op.x->code))
    return usual_loops().map[usual_index(op.code)][usual_index(op.x->code)](z, x, y, n);

  if (op.code < Opcode::pow) return loops_of(op).map(z, x, y, n);
  if (!op.is_user()) return math_loop(op.code, op.swapped ? op.y : op.x)(z, x, y, n);

  if (try_compiled(op.compiled, block_of(z, x, y, n, present))) return;

  const auto call = [=, function = op.function, z_size = op.z->size](size_t k) {
    function(item_at(z, k, z_size), item_at(x, k, x_size), item_at(y, k, y_size));
  };
  for_each_flagged(present, 0, n, call);
}

void map_at(const BinaryOp& op, void* z, const Address* x, const Address* y, size_t n,
            const uint8_t* present) {
  if (op.swapped) std::swap(x, y);
  GB_Block block = block_of(z, x, y, n, present);
  block.has_addresses = true;
  if (try_compiled(op.compiled, block)) return;

  const auto call = [=, function = op.function, size = op.z->size](size_t k) {
    function(item_at(z, k, size), x[k], y[k]);
  };
  for_each_flagged(present, 0, n, call);
}

GxB_binary_function function_of(const BinaryOp& op) {
  return op.is_user() ? op.function : loops_of(op).single;
}

void map(const BinaryOp& op, void* z, const void* x, Places x_places, const void* y,
         Places y_places, size_t n, const uint8_t* present) {
  if (op.is_positional()) return map_positions(op, z, x_places, y_places, n);

  Side first{x, op.x->size, x_places};
  Side second{y, op.y->size, y_places};
  if (op.swapped) std::swap(first, second);
  if (op.transposed) {
    for (Side* side : {&first, &second}) std::swap(side->places.rows, side->places.columns);
  }

  for (size_t k = 0; k < n; ++k) {
    if (present != nullptr && present[k] == 0) continue;
    op.indexed->function(item_at(z, k, op.z->size), first.value(k), first.places.rows[k],
                         first.places.columns[k], second.value(k), second.places.rows[k],
                         second.places.columns[k], op.indexed->theta);
  }
}

void fold(const BinaryOp& op, void* sum, const void* terms, size_t n) {
  if (const auto loop = loops_of(op).fold) {
    const auto terminal =
        n > threshold::reduce::terms_between_terminal_tests ? terminal_of(op) : std::nullopt;
    return terminal ? fold_until_terminal(op, loop, *terminal, sum, terms, n) : loop(sum, terms, n);
  }

  const CalledSums called(op, terms);
  called.loops.fold(&called.terms, n, static_cast<char*>(sum));
}

void fold_scattered(const BinaryOp& op, void* sums, uint8_t* present, const Index* slots,
                    const void* terms, size_t n) {
  if (const auto loop = loops_of(op).fold_scattered) return loop(sums, present, slots, terms, n);

  CalledSums called(op, terms);
  const Index* in_order = ascending<Index>.data();
  for (size_t done = 0; done < n; done += block_size) {
    called.terms.x = factors_at(item_at(terms, done, op.z->size), op.z->size);
    const GB_Lists lists{std::min(block_size, n - done), in_order, in_order, slots + done, true};
    called.loops.scatter(&called.terms, &lists, static_cast<char*>(sums), present);
  }
}

void fold_runs(const BinaryOp& op, void* sums, const uint32_t* offsets, const void* terms,
               size_t n) {
  if (const auto loop = loops_of(op).fold_runs) {
    if (n >= threshold::reduce::fewest_fused_runs && offsets[n] <= narrow_index_limit) {
      if (const auto kind = registered(op, Opcode::second).fused)
        return fold_runs_fused(op, loop, *kind, sums, offsets, terms, n);
    }
    return loop(sums, offsets, terms, n);
  }

  const CalledSums called(op, terms);
  called.loops.sum_runs(&called.terms, nullptr, n, offsets, static_cast<char*>(sums));
}

}  // namespace tessera

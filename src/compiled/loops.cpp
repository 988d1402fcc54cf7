#include "compiled/loops.hpp"

#include <cmath>
#include <map>
#include <mutex>

#include "compiled/compiler.hpp"
#include "compiled/options.hpp"
#include "compiled/source.hpp"
#include "kernels/block/direct.hpp"
#include "plan/thresholds/compiled.hpp"
#include "runtime/counters.hpp"
#include "runtime/error.hpp"
#include "runtime/explain.hpp"
#include "runtime/isa.hpp"
#include "runtime/lock.hpp"
#include "runtime/settings.hpp"

namespace tessera {
namespace {

enum class Purpose { semiring, binary, unary, indexed, function, size };

// All that a source is made from, and far quicker to make than its text. Equal texts share their
// Definition.
class Key {
 public:
  Key(Purpose purpose, std::initializer_list<const Type*> types,
      std::initializer_list<const Definition*> operators) {
    add(purpose).add(active_isa());
    for (const Type* type : types)
      add(type->code).add(type->size).add(reinterpret_cast<uintptr_t>(type->definition));
    for (const Definition* op : operators) add(reinterpret_cast<uintptr_t>(op));
  }

  template <class Word>
  Key& add(Word word) {
    words_[size_++] = static_cast<uintptr_t>(word);
    return *this;
  }

  bool operator<(const Key& other) const { return words_ < other.words_; }

 private:
  std::array<uintptr_t, 18> words_{};
  size_t size_ = 0;
};

Key key_of(const Semiring& semiring) {
  const auto& [add, multiply] = semiring;
  return Key(Purpose::semiring, {multiply.x, multiply.y, add.z},
             {add.definition, multiply.definition})
      .add(add.code)
      .add(add.terminal != nullptr)
      .add(multiply.code)
      .add(multiply.swapped);
}

Key key_of(const BinaryOp& op) {
  return Key(Purpose::binary, {op.x, op.y, op.z}, {op.definition}).add(op.code).add(op.swapped);
}

Key key_of(const UnaryOp& op) {
  return {Purpose::unary, {op.x, op.z}, {op.definition}};
}

Key key_of(const IndexOp& op) {
  return {Purpose::indexed, {op.x, op.y, op.z}, {op.definition}};
}

// What has become of one source in this process. A step is marked before it is taken, and is not
// taken again.
struct Unit {
  const void* exported = nullptr;
  double lost = 0;      // in modelled nanoseconds
  double recorded = 0;  // how much of that the cache knows of
  bool was_looked_up = false;
  bool was_compiled = false;
};

Lock units_lock;

// Never destroyed, as the program may still call from its own destructors.
std::map<Key, Unit>* all_units = nullptr;

template <class Visitor>
auto with_unit(const Key& key, const Visitor& visit) {
  const std::lock_guard guard(units_lock);
  if (all_units == nullptr) all_units = new std::map<Key, Unit>;
  return visit((*all_units)[key]);
}

Loaded kept(const Key& key, Loaded loaded) {
  if (loaded.exported != nullptr)
    with_unit(key, [&](Unit& unit) { unit.exported = loaded.exported; });
  return loaded;
}

enum class Step { none, look_up, record, compile };

Step next_step(Unit& unit) {
  namespace limit = threshold::compiled;
  if (unit.exported != nullptr || compiler_options.control < GxB_JIT_LOAD ||
      unit.lost < limit::price_of_loading)
    return Step::none;

  if (!std::exchange(unit.was_looked_up, true)) return Step::look_up;
  if (compiler_options.control != GxB_JIT_ON || unit.was_compiled) return Step::none;

  unit.was_compiled = unit.lost >= limit::price_of_compiling;
  if (unit.was_compiled) return Step::compile;
  if (unit.lost < unit.recorded + limit::least_recorded_loss) return Step::none;

  unit.recorded = unit.lost;
  return Step::record;
}

void take_step(Step step, const Key& key, const std::string& source, double lost) {
  if (step == Step::record) return record_loss(source, lost);

  if (step == Step::look_up) {
    if (kept(key, load_from_cache(source, Vectors::widest)).exported != nullptr) return;
    return with_unit(key, [earlier = recorded_loss(source)](Unit& unit) {
      unit.lost += earlier;
      unit.recorded = earlier;
    });
  }

  // Text that does not compile has to pay anew for each try.
  if (recorded_loss(source) > 0) record_loss(source, 0);
  const Loaded loaded = kept(key, compile_and_load(source, Vectors::widest));
  if (loaded.exported == nullptr)
    explain("an operator's function is called for each term, as %s", loaded.failure.c_str());
}

const void* optional_unit(const Key& key, double saving, FunctionRef<std::string()> make_source) {
  while (true) {
    const auto [step, known] = with_unit(key, [&](Unit& unit) {
      unit.lost += std::exchange(saving, 0);
      const Step next = next_step(unit);
      return std::pair(next, unit);
    });
    if (step == Step::none) return known.exported;

    const std::string source = make_source();
    if (!source.empty()) take_step(step, key, source, known.lost);
  }
}

bool may_compile() {
  return compiler_options.control >= GxB_JIT_RUN && !is_forced(Setting::compile, When::never);
}

// Without memory for the text, the functions do the work.
template <class Operators>
const GB_Loops* loops_for(const Operators& operators, double calls) {
  const double saving = is_forced(Setting::compile, When::always)
                            ? HUGE_VAL
                            : calls * threshold::compiled::saving_per_call;
  if (saving < threshold::compiled::least_saving) return nullptr;

  try {
    const void* loops =
        optional_unit(key_of(operators), saving, [&] { return source_of(operators); });
    count(Counter::compiled_runs, loops != nullptr);
    return static_cast<const GB_Loops*>(loops);
  } catch (const std::bad_alloc&) {
    return nullptr;
  }
}

template <class Op>
const GB_Loops* map_for(const Op& op, double entries) {
  return op.definition != nullptr && may_compile() ? loops_for(op, entries) : nullptr;
}

// `refusal` is the code for when nothing was tried.
const void* needed_unit(const Key& key, const std::string& source, const char* lack,
                        GrB_Info refusal) {
  if (source.empty())
    fail(refusal, "%s, and there is no C text under plain C names to compile", lack);

  const int control = compiler_options.control;
  const void* known = with_unit(key, [](Unit& unit) { return unit.exported; });
  if (known != nullptr && control >= GxB_JIT_RUN) return known;

  Loaded loaded;
  if (control >= GxB_JIT_LOAD) loaded = kept(key, load_from_cache(source, Vectors::plain));
  if (control == GxB_JIT_ON && loaded.exported == nullptr)
    loaded = kept(key, compile_and_load(source, Vectors::plain));
  if (loaded.exported != nullptr) return loaded.exported;

  if (control != GxB_JIT_ON)
    fail(refusal, "%s, and GxB_JIT_C_CONTROL lets no text be compiled", lack);
  fail(GxB_JIT_ERROR, "%s, and %s", lack, loaded.failure.c_str());
}

}  // namespace

const GB_Loops* compiled_loops(const Semiring& semiring, FunctionRef<double()> terms) {
  const bool has_text =
      semiring.add.definition != nullptr || semiring.multiply.definition != nullptr;
  if (!may_compile() || !(has_text || is_forced(Setting::compile, When::always))) return nullptr;
  return loops_for(semiring, 2 * terms());
}

const GB_Loops* compiled_loops(const BinaryOp& op, double entries) {
  return map_for(op, entries);
}

const GB_Loops* compiled_loops(const UnaryOp& op, double entries) {
  return map_for(op, entries);
}

const GB_Loops* compiled_loops(const IndexOp& op, double entries) {
  return map_for(op, entries);
}

const GB_Loops* compiled_sums(const BinaryOp& add, double terms) {
  if (add.definition == nullptr || !may_compile()) return nullptr;
  return loops_for(summing(add), terms);
}

AnyFunction compiled_function(const Definition* definition,
                              std::initializer_list<const Type*> types) {
  const std::string source = definition != nullptr ? source_of_function(*definition, types) : "";
  return *static_cast<const AnyFunction*>(needed_unit(
      {Purpose::function, types, {definition}}, source, "the function is NULL", GrB_NULL_POINTER));
}

size_t compiled_size(const Definition* definition) {
  const std::string source = definition != nullptr ? source_of_size(*definition) : "";
  return *static_cast<const size_t*>(
      needed_unit({Purpose::size, {}, {definition}}, source, "the size is 0", GrB_INVALID_VALUE));
}

void forget_compiled() noexcept {
  const std::lock_guard guard(units_lock);
  delete std::exchange(all_units, nullptr);
}

}  // namespace tessera

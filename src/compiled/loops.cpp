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

// What has become of one source in this process. A step is marked before it is taken, and is not
// taken again.
struct Unit {
  const void* exported = nullptr;
  double lost = 0;  // in modelled nanoseconds
  bool was_looked_up = false;
  bool was_compiled = false;
};

using Units = std::map<std::pair<Isa, std::string>, Unit>;

Lock units_lock;

// Never destroyed, as the program may still call from its own destructors.
Units* all_units = nullptr;

template <class Visitor>
auto with_unit(const Source& source, const Visitor& visit) {
  const std::lock_guard guard(units_lock);
  if (all_units == nullptr) all_units = new Units;
  return visit((*all_units)[{active_isa(), source.binding}]);
}

struct Steps {
  bool looks_up;
  bool compiles;
};

Loaded take_steps(const Source& source, Vectors vectors, Steps steps) {
  Loaded loaded;
  if (steps.looks_up) loaded = load_from_cache(source.whole(), vectors);
  if (steps.compiles && loaded.exported == nullptr)
    loaded = compile_and_load(source.whole(), vectors);
  if (loaded.exported != nullptr)
    with_unit(source, [&](Unit& unit) { unit.exported = loaded.exported; });
  return loaded;
}

const void* optional_unit(const Source& source, double saving) {
  const int control = compiler_options.control;
  Steps steps{};
  const void* known = with_unit(source, [&](Unit& unit) {
    if (unit.exported != nullptr || control < GxB_JIT_LOAD) return unit.exported;

    unit.lost += saving;
    steps.looks_up = unit.lost >= threshold::compiled::price_of_loading &&
                     !std::exchange(unit.was_looked_up, true);
    steps.compiles = control == GxB_JIT_ON &&
                     unit.lost >= threshold::compiled::price_of_compiling &&
                     !std::exchange(unit.was_compiled, true);
    return unit.exported;
  });
  if (known != nullptr) return known;

  const Loaded loaded = take_steps(source, Vectors::widest, steps);
  if (steps.compiles && loaded.exported == nullptr)
    explain("an operator's function is called for each term, as %s", loaded.failure.c_str());
  return loaded.exported;
}

bool may_compile() {
  return compiler_options.control >= GxB_JIT_RUN && !is_forced(Setting::compile, When::never);
}

// Without memory for the text, the functions do the work.
template <class Operators>
const GB_Loops* loops_for(const Operators& operators, double saving) {
  if (is_forced(Setting::compile, When::always)) saving = HUGE_VAL;
  if (saving < threshold::compiled::least_saving) return nullptr;

  try {
    const Source source = source_of(operators);
    const void* loops = source.is_empty() ? nullptr : optional_unit(source, saving);
    count(Counter::compiled_runs, loops != nullptr);
    return static_cast<const GB_Loops*>(loops);
  } catch (const std::bad_alloc&) {
    return nullptr;
  }
}

template <class Op>
const GB_Loops* map_for(const Op& op, Index entries) {
  if (op.definition == nullptr || !may_compile()) return nullptr;
  return loops_for(op, static_cast<double>(entries) * threshold::compiled::saving_per_call);
}

// `refusal` is the code for when nothing was tried.
const void* needed_unit(const Source& source, const char* lack, GrB_Info refusal) {
  if (source.is_empty())
    fail(refusal, "%s, and there is no C text under plain C names to compile", lack);

  const int control = compiler_options.control;
  const void* known = with_unit(source, [](Unit& unit) { return unit.exported; });
  if (known != nullptr && control >= GxB_JIT_RUN) return known;

  const Loaded loaded =
      take_steps(source, Vectors::plain, {control >= GxB_JIT_LOAD, control == GxB_JIT_ON});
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
  return loops_for(semiring, 2 * terms() * threshold::compiled::saving_per_call);
}

const GB_Loops* compiled_loops(const BinaryOp& op, Index entries) {
  return map_for(op, entries);
}

const GB_Loops* compiled_loops(const UnaryOp& op, Index entries) {
  return map_for(op, entries);
}

const GB_Loops* compiled_loops(const IndexOp& op, Index entries) {
  return map_for(op, entries);
}

const GB_Loops* compiled_sums(const BinaryOp& add, Index terms) {
  if (add.definition == nullptr || !may_compile()) return nullptr;
  return loops_for(summing(add), static_cast<double>(terms) * threshold::compiled::saving_per_call);
}

AnyFunction compiled_function(const Definition* definition,
                              std::initializer_list<const Type*> types) {
  const Source source = definition != nullptr ? source_of_function(*definition, types) : Source{};
  return *static_cast<const AnyFunction*>(
      needed_unit(source, "the function is NULL", GrB_NULL_POINTER));
}

size_t compiled_size(const Definition* definition) {
  const Source source = definition != nullptr ? source_of_size(*definition) : Source{};
  return *static_cast<const size_t*>(needed_unit(source, "the size is 0", GrB_INVALID_VALUE));
}

void forget_compiled() noexcept {
  const std::lock_guard guard(units_lock);
  delete std::exchange(all_units, nullptr);
}

}  // namespace tessera

#pragma once

// The one cache of derived forms: what can be built again at will from a matrix, such as its
// transpose. A form hangs off the pattern or the values that it was made from, and goes when they
// are freed or written (storage/sole.hpp).
//
// All forms share the budget of runtime/budget.hpp, the oldest making room, and all are dropped
// before an allocation fails. Whoever is using a form keeps it alive. Any thread may do any of
// this, apart from clear(), and nothing here fails: without memory, nothing is remembered.

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <memory>

namespace tessera {

// Whether a form that has to be computed should stay with its matrix. A setting can overrule it.
enum class Keep { no, yes };

bool should_keep(Keep wish);

enum class FormKind : uint8_t {
  transpose,
  compressed,  // of a dense matrix
  native,      // of a pattern whose arrays are not as the library would make them
  renumbered,
  slabs,
  filled_rows,
  filled_columns,
  narrowed,
  bit_rows,
  strips,
  extremes,
  format_verdict,
  pack,
  transposed_verdict,
  transposed_pack,
  block_sample,
  blocks,
  on_device,
};

// What the lack of one form has cost. plan/model/reuse.hpp decides from this when to build it.
struct Account {
  double lost = 0;   // in modelled time, since it was last built
  int setbacks = 0;  // how often it was built, or tried, and could not stay
  bool can_keep = true;
};

struct FormSlot;

// The forms of one pattern, or of one array of values. It takes no memory until it has some.
class Forms {
 public:
  Forms() = default;
  Forms(const Forms&) = delete;
  Forms& operator=(const Forms&) = delete;
  ~Forms() { clear(); }

  // Of those on the host, and of their own forms.
  size_t bytes() const;

  void clear() noexcept {
    if (slots_.load(std::memory_order_acquire) != nullptr) free_slots();
    stamp_.store(0, std::memory_order_relaxed);
  }

 private:
  friend class FormCache;

  void free_slots() noexcept;

  mutable std::atomic<FormSlot*> slots_ = nullptr;

  // Names this state of a pattern, to the forms of values that were made for it. 0 until needed.
  mutable std::atomic<uint64_t> stamp_ = 0;
};

// Where one form is kept. Values may be shared by several patterns, and be read in several ways:
// the slot is for the pattern and the variant that used it last.
struct FormKey {
  const Forms& owner;
  FormKind kind;
  const Forms* pattern = nullptr;
  uint32_t variant = 0;

  // `bytes` is about what the form would take.
  Account account(size_t bytes) const;

  // Adds to what has been lost. In a call that has run out of memory, the form is taken to be the
  // cause, and gets a setback instead.
  void note_loss(double time) const noexcept;

  // Says that it could not be built.
  void note_setback() const noexcept;

  // Says that it has been built, so what was lost is paid off.
  void settle() const noexcept;

  void drop() const noexcept;
};

class FormCache {
 public:
  struct Entry {
    std::shared_ptr<const void> form;
    size_t bytes = 0;
    const Forms* own_forms = nullptr;
  };

  static size_t total_bytes(const Forms& forms);
  static std::shared_ptr<const void> find(const FormKey& key);
  static void keep(const FormKey& key, Entry entry) noexcept;

  // Drops the oldest until the rest are within the budget.
  static void trim() noexcept;

  // Whether there were any.
  static bool drop_all() noexcept;
  static void drop_all_on_devices();

 private:
  friend struct FormKey;

  class Visit;
};

// A form of a known type.
template <class Form>
struct Derived : FormKey {
  // Null if there is none.
  std::shared_ptr<const Form> get() const {
    return std::static_pointer_cast<const Form>(FormCache::find(*this));
  }

  // In place of any that was there.
  void keep(const std::shared_ptr<const Form>& form, Keep wish = Keep::yes) const noexcept {
    // One that is not counted is part of an input, and might not last.
    if (!should_keep(wish) || form.use_count() == 0) return;

    FormCache::Entry entry{form, form->bytes()};
    if constexpr (requires { form->forms; }) entry.own_forms = &form->forms;
    FormCache::keep(*this, std::move(entry));
  }
};

}  // namespace tessera

#include "storage/narrow.hpp"

#include <bit>
#include <cfloat>
#include <cmath>

#include "algebra/semirings.hpp"
#include "kernels/kernel_set.hpp"
#include "runtime/prefetch.hpp"
#include "runtime/threads.hpp"

namespace tessera {
namespace {

// Whether all n values fit.
template <class T>
bool narrow(uint8_t* to, const T* from, size_t n) {
  constexpr size_t type = 2 * std::is_floating_point_v<T> + (sizeof(T) == 8);
  return index_loops().to_bytes[type](to, from, n);
}

// Those of four bytes do.
template <class T>
bool fit_in_halves(const T* values, size_t n) {
  uint64_t differences = 0;
  for (size_t k = 0; k < n; ++k) {
    if constexpr (std::is_same_v<T, double>) {
      const double within = std::abs(values[k]) <= FLT_MAX ? values[k] : 0;
      const double back = static_cast<float>(within);
      differences |= std::bit_cast<uint64_t>(back) ^ std::bit_cast<uint64_t>(values[k]);
    } else if constexpr (sizeof(T) == 8) {
      differences |= static_cast<T>(static_cast<int32_t>(values[k])) ^ values[k];
    }
  }
  return differences == 0;
}

// Calls take(first entry, values, n) with blocks as the kernels take them, while it returns true.
template <class Taker>
bool all_blocks(const Values& values, Range entries, const Type* as, const Taker& take) {
  return visit_type(kernel_type(as), [&]<class T>(T) {
    if constexpr (sizeof(T) >= 4 && !Complex<T>) {
      const bool is_ready = is_kernel_ready(values.type, as);
      for (Index p = entries.begin; p < entries.end; p += block_size) {
        const size_t n = std::min<Index>(block_size, entries.end - p);
        T room[block_size];
        if (!is_ready) to_kernel_type(room, as, values, {p, p + n});
        if (!take(p, is_ready ? reinterpret_cast<const T*>(values.at(p)) : room, n)) return false;
      }
    }
    return true;
  });
}

// Null unless they all fit in a type of one byte or of four.
std::shared_ptr<Values> narrowed_values(const Matrix& A, const Type* as, const Type* narrower) {
  const auto values = share<Values>(narrower, A.entries());
  std::atomic<bool> fit = true;

  const auto store = [&]<class T>(Index first, const T* block, size_t n) {
    if (narrower->size == 1)
      return fit && narrow(reinterpret_cast<uint8_t*>(values->at(first)), block, n);
    if (!fit || !fit_in_halves(block, n)) return false;

    cast(values->at(first), narrower, block, as, n);
    return true;
  };
  parallel_for(A.entries(), [&](Range range) {
    if (!all_blocks(*A.values, range, as, store)) fit = false;
  });
  return fit ? values : nullptr;
}

}  // namespace

bool is_kernel_ready(const Type* stored, const Type* as) {
  const auto is_word = [](const Type* type) {
    return type->code >= TypeCode::int32 && type->code <= TypeCode::uint64;
  };
  return stored->size == as->size && stored->size == kernel_type(as)->size &&
         (stored == as || (is_word(stored) && is_word(as)));
}

void to_kernel_type(void* to, const Type* as, const Values& values, Range entries) {
  const Type* wide = kernel_type(as);
  for (Index p = entries.begin; p < entries.end; p += block_size) {
    const size_t n = std::min<Index>(block_size, entries.end - p);
    std::byte* const own = item_at(to, p - entries.begin, wide->size);

    // A kernel that runs between two calls leaves this stream idle.
    prefetch_bytes(values.at(p + 2 * block_size), n * values.type->size);
    if (wide == as || values.type == as) {
      cast(own, wide, values.at(p), values.type, n);
    } else {
      uint16_t room[block_size];
      cast(room, as, values.at(p), values.type, n);
      cast(own, wide, room, as, n);
    }
  }
}

Matrix in_kernel_type(const Matrix& A, const Type* as) {
  if (A.is_iso()) return cast(cast(A, as), kernel_type(as));
  if (is_kernel_ready(A.type(), as)) return A;

  const auto values = share<Values>(kernel_type(as), A.pattern->positions());
  parallel_for(
      A.pattern->positions(),
      [&](Range range) { to_kernel_type(values->at(range.begin), as, *A.values, range); }, 0.5);
  return {A.pattern, values};
}

size_t narrowest_size(const Values& values, Range entries, const Type* as) {
  size_t size = 1;
  all_blocks(values, entries, as, [&]<class T>(Index /*first*/, const T* block, size_t n) {
    uint8_t bytes[block_size];
    if (size == 1 && !narrow(bytes, block, n)) size = 4;
    if (size == 4 && !fit_in_halves(block, n)) size = 8;
    return size < sizeof(T);
  });
  return size;
}

bool to_bytes(uint8_t* to, const Values& values, Range entries, const Type* as) {
  return all_blocks(values, entries, as, [&](Index first, const auto* block, size_t n) {
    return narrow(to + (first - entries.begin), block, n);
  });
}

Matrix in_narrowest_type(const Matrix& A, const Type* as) {
  ValuesPtr values = narrowed_values(A, as, type_of<uint8_t>());
  if (!values && as->size == 8) {
    const Type* half = as->code == TypeCode::fp64 ? type_of<float>() : type_of<int32_t>();
    values = A.type() == half ? A.values : narrowed_values(A, as, half);
  }
  return values ? Matrix{A.pattern, values} : in_kernel_type(A, as);
}

std::optional<Matrix> known_narrowed(const Matrix& A) {
  const ValuesPtr values = A.form(FormKind::narrowed).get();
  return values && values->bytes() > 0 ? std::optional(Matrix{A.pattern, values}) : std::nullopt;
}

// No bytes at all stand for values that do not fit.
std::optional<Matrix> narrowed(const Matrix& A) {
  if (A.is_iso() || A.type()->code > TypeCode::fp64) return std::nullopt;

  const Derived<Values> form = A.form(FormKind::narrowed);
  if (form.get()) return known_narrowed(A);

  const ValuesPtr values = narrowed_values(A, A.type(), type_of<uint8_t>());
  form.keep(values ? values : share<Values>(type_of<uint8_t>(), 0));
  return values ? std::optional(Matrix{A.pattern, values}) : std::nullopt;
}

}  // namespace tessera

#include "queue/footprint.hpp"

#include "runtime/budget.hpp"

namespace tessera {

void Footprint::set_bytes(size_t bytes) noexcept {
  if (bytes < least_counted) return is_small_.store(true, std::memory_order_relaxed);

  bytes_ = bytes;
  change(sized);
}

void Footprint::resize(size_t bytes) noexcept {
  const size_t counted = bytes < least_counted ? 0 : bytes;
  charge(Holder::program, static_cast<int64_t>(counted) - static_cast<int64_t>(this->bytes()));

  bytes_ = counted;
  is_small_.store(counted == 0, std::memory_order_relaxed);
  uses_.store(counted == 0 ? 0 : sized | holder, std::memory_order_relaxed);
}

size_t Footprint::remove_reader() noexcept {
  return static_cast<size_t>(-change(-reader));
}

int64_t Footprint::change(uint64_t step) noexcept {
  const uint64_t before = uses_.fetch_add(step);
  const uint64_t after = before + step;
  if ((after & sized) == 0) return 0;

  const auto bytes = static_cast<int64_t>(bytes_);
  const auto held = [=](uint64_t uses) {
    return (uses & sized) != 0 && has_holders(uses) ? bytes : 0;
  };
  const auto kept = [=](uint64_t uses) {
    return (uses & sized) != 0 && !has_holders(uses) && uses >= reader ? bytes : 0;
  };

  charge(Holder::program, held(after) - held(before));
  charge(Holder::pending_work, kept(after) - kept(before));
  return kept(after) - kept(before);
}

}  // namespace tessera

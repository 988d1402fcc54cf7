#pragma once

#include "kernels/block/binary.hpp"
#include "ops/ewise/pass.hpp"
#include "plan/model/profile.hpp"

namespace tessera {

// Runs a formula's steps on one block of a pass after another. One for each thread.
class Evaluator {
 public:
  Evaluator(const Pass& pass, Term result, bool wants_values, Index most_positions);

  // At most that many positions. What it returns lasts until the next call. Values that have to
  // be worked out go to the destination, if there is one, which then must be given each time.
  Lanes evaluate(Range positions, std::byte* destination);

 private:
  struct State {
    bool is_needed = false;
    bool wants_values = false;
    bool limits_result = false;  // which has no entry where this step has none
    bool is_vacant = false;      // it is known to have no entry in the block in hand
    bool needs_copies = false;   // some reader cannot take the addresses of its values
    bool has_addresses = false;  // they are large, so it gives those instead
    std::byte* values = nullptr;
    Address* addresses = nullptr;
    uint8_t* present = nullptr;
    Lanes lanes{};

    // Of a compressed leaf in a dense domain: where the last block ended.
    Index next_place = 0;
    Index next_entry = 0;
  };

  void find_needs(bool wants_values);
  void make_room(Index most_positions);
  Lanes no_entries(const uint8_t* present);
  void locate();
  const void* spread_items(void* to, const void* items, size_t size, Lines lines);

  bool is_vacant(const Step& step) const;
  const uint8_t* presence(Term term, State& state);
  const uint8_t* find_in(const Pattern& pattern, uint8_t* present);
  const uint8_t* mark_entries(const Step& step, State& state);
  const uint8_t* find_in(const Spread& spread, uint8_t* present);
  const uint8_t* find_in(const Pass::RegionTest& region, uint8_t* present);

  const void* values(const Step& step, const State& state);
  const Address* addresses_of(Term term);
  void find_addresses(const Matrix& A, const State& state);
  const void* overlay_by_address(const Step& step, const State& state);
  void call_operator(const Step& step, std::byte* z, const uint8_t* present);

  const Pass& pass_;
  ScratchList<State> states_;  // of each step up to the result
  ScratchBuffer<std::byte> room_;
  bool takes_addresses_ = false;  // some step does

  // Of the block in hand.
  Range positions_;
  double cache_bytes_ = profile().shared_cache_bytes;
  bool is_located_ = false;
  Index* rows_ = nullptr;
  Index* columns_ = nullptr;
  Index* found_ = nullptr;  // the positions in the leaf that was searched last

  // Those of a pass lie side by side, and a processor fetches cache lines in pairs.
  Gap<2> gap_;
};

}  // namespace tessera

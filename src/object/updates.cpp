#include "object/updates.hpp"

#include "kernels/block/binary.hpp"
#include "object/scatter.hpp"
#include "object/splice.hpp"
#include "ops/ewise/results.hpp"
#include "plan/thresholds/object.hpp"

namespace tessera {
namespace {

Matrix applied(const Matrix& base, const WriteBatch& batch) {
  if (base.entries() == 0) return batch.set.pattern ? batch.set : base;

  Formula formula(base.shape());
  Term result = formula.leaf(base);
  if (batch.removed) result = formula.unless(result, formula.leaf(structure_of(batch.removed)));
  if (!batch.set.pattern) return build(formula, result);

  const Term set = formula.leaf(batch.set);
  return build(formula, batch.accum ? formula.add(*batch.accum, result, set, base.type())
                                    : formula.overlay(set, result));
}

}  // namespace

bool write_in_place(const Matrix& A, Index position, Index row, Index column,
                    const void* value) noexcept {
  const bool is_present = value != nullptr;
  const bool is_flipped = is_present != (position != absent);
  if (is_flipped && (A.pattern->layout != Layout::bitmap || row >= A.pattern->nrows ||
                     column >= A.pattern->ncols || !is_unshared(A.pattern)))
    return false;
  if (is_flipped) position = row * A.pattern->ncols + column;

  if (is_present) {
    Values* const own = A.is_iso() ? nullptr : Sole<Values>::try_to_write(A.values);
    bool holds = true;
    with_item_size(A.type()->size, [&](auto size) {
      if (own != nullptr) {
        std::memcpy(item_at(own->data.data(), position, size), value, size);
      } else {
        holds = A.is_iso() && std::memcmp(A.values->at(0), value, size) == 0;
      }
    });
    if (!holds) return false;
  }

  if (Pattern* const bitmap = is_flipped ? Sole<Pattern>::try_to_write(A.pattern) : nullptr) {
    bitmap->flags[position] = is_present;
    bitmap->dense_entries += is_present ? 1 : -1;
  }
  return true;
}

WriteIndex& Updates::own_index(const Type* type) {
  if (!index_) index_ = share<WriteIndex>(type);
  if (!is_unshared(index_)) index_ = share<WriteIndex>(*index_);
  return *index_;
}

void Updates::index_log(const Matrix& base, bool is_private) {
  WriteIndex& index = own_index(base.type());
  index.reserve(log.size());

  const std::optional<BinaryOp>& accum = log.accum();
  Value sum(accum ? accum->z : type_of<bool>());

  log.replay([&](Index row, Index column, const void* value) {
    Index slot = index.slot_of(row, column);
    const Index position = slot == absent ? base.pattern->look_up(row, column) : absent;
    const void* stored = position != absent ? base.values->at(position) : nullptr;
    const void* old = slot != absent ? index.value_in(slot) : stored;

    if (accum && old != nullptr) {
      map(*accum, sum.data(), old, value, 1);
      value = sum.data();
    }

    if (slot == absent) {
      if (old == nullptr && value == nullptr) return;
      if (is_private && write_in_place(base, position, row, column, value)) return;
      slot = index.add_slot(row, column, stored);
    }
    index.write(slot, value, base);
  });
  log.clear();
}

std::optional<Matrix> Updates::merged(const Matrix& base, Layouts allowed, bool is_private) {
  if (size() == 0) return base;

  const bool has_both = indexed() > 0 && log.size() > 0;
  const Matrix with_index =
      has_both ? applied(base, index_->all_writes(base.shape()).sorted(base)) : Matrix{};
  const Matrix& older = has_both ? with_index : base;

  const bool is_thin = older.pattern->layout == Layout::sparse &&
                       size() <= older.entries() / threshold::splice::entries_per_cut;
  if (!is_thin && log.follows(older)) return log.joined_to(older);

  const WriteBatch batch =
      log.size() > 0 ? log.sorted(older) : index_->all_writes(base.shape()).sorted(base);
  if (is_private && indexed() == 0 && !base.pattern->is_dense() && scatter_into(base, batch))
    return std::nullopt;
  if (std::optional<Matrix> spliced = splice(older, batch, allowed, is_private)) return spliced;

  // The lists are freed before the result takes its room.
  if (log.size() >= threshold::log::shortest_replaced && older.entries() > 0) {
    WriteLog shorter(base.type());
    shorter.append(base.shape(), batch);
    log = std::move(shorter);
  }
  return applied(older, batch);
}

const void* Updates::find(const Matrix& base, Index row, Index column) const {
  const Index slot = index_ ? index_->slot_of(row, column) : absent;
  if (slot != absent) return index_->value_in(slot);

  const Index position = base.pattern->look_up(row, column);
  return position == absent ? nullptr : base.values->at(position);
}

std::optional<Matrix> Updates::onto_rows(const Matrix& part, const IndexList& rows, Index most) {
  if (indexed() == 0) return part;
  if (std::min(rows.size(), indexed()) > most) return std::nullopt;

  if (!index_->has_linked_rows()) own_index(part.type()).link_rows();
  const Index count = index_->count_in(rows, most);
  if (count > most) return std::nullopt;
  return count > 0 ? applied(part, index_->writes_in(rows, part.shape()).sorted(part)) : part;
}

}  // namespace tessera

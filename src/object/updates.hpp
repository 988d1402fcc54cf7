#pragma once

#include "object/write_index.hpp"
#include "storage/layouts.hpp"

namespace tessera {

// Makes a write in the arrays of a matrix to which nothing else refers, if they have room for it
// and may be written. `position` is the entry's, or `absent`, and a null value removes it.
bool write_in_place(const Matrix& A, Index position, Index row, Index column,
                    const void* value) noexcept;

// The writes that wait to be merged into a matrix, which every call takes as `base`. The latest are
// in a log. A read that wants few entries moves them from there into an index, unless they can be
// made in place. A copy takes O(1), and shares both until it changes them.
class Updates {
 public:
  // They are due to be merged when there are `most`, unless their order shows that none is
  // repeated.
  Updates(const Type* type, Index most) : log(type), most_(most) {}

  Index size() const { return log.size() + indexed(); }
  Index indexed() const { return index_ ? index_->size() : 0; }
  bool is_due() const { return size() >= most_ && (indexed() > 0 || !log.ascends()); }
  size_t bytes() const { return sizeof *this + log.bytes() + (index_ ? index_->bytes() : 0); }

  // Empties the log. `is_private` says that nothing else refers to `base` itself.
  void index_log(const Matrix& base, bool is_private);

  // The base with all of them, once it has grown to the object's shape; or none if they have been
  // made in its values. A private base may give up its arrays, and then the layout is final. If
  // that fails the updates may have another form, but say the same.
  std::optional<Matrix> merged(const Matrix& base, Layouts allowed, bool is_private);

  // The rest see only the index.

  // An entry's value, or null.
  const void* find(const Matrix& base, Index row, Index column) const;

  Index entries(const Matrix& base) const { return base.entries() + (index_ ? index_->gain() : 0); }
  bool is_iso(const Matrix& base) const {
    return base.is_iso() && !(index_ && index_->values_differ());
  }

  // Some rows of the base, which ascend, with their updates; unless those are more than `most`.
  std::optional<Matrix> onto_rows(const Matrix& part, const IndexList& rows, Index most);

  WriteLog log;

 private:
  WriteIndex& own_index(const Type* type);

  std::shared_ptr<WriteIndex> index_;
  Index most_;
};

}  // namespace tessera

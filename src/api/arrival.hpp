#pragma once

#include "api/handles.hpp"
#include "io/loose.hpp"

namespace tessera {

// An object's next value, made of arrays that are still the client's. All that can fail is done in
// making it.
class Arrival {
 public:
  // The matrix keeps its layout if that is an allowed one.
  Arrival(const io::LooseMatrix& loose, bool by_column, Layouts allowed,
          io::Trust trust = io::Trust::content)
      : loose_(loose),
        matrix_(io::borrow(loose, trust)),
        staged_(loose.type, by_column ? loose.shape.flipped() : loose.shape, by_column) {
    if (!allowed.has(matrix_.pattern->layout)) matrix_ = conform(matrix_, allowed);
    staged_.replace(share<Node>(matrix_));
  }

  // From here on the arrays are the object's, apart from the read-only ones.
  void move_into(Collection& object) noexcept {
    io::take(matrix_, loose_);
    object.take_over(staged_);
    object.note_borrowing(matrix_.is_borrowed());
  }

 private:
  io::LooseMatrix loose_;
  Matrix matrix_;
  Collection staged_;
};

inline io::Trust trust_of(GrB_Descriptor desc) {
  return descriptor_of(desc).checks_imports ? io::Trust::nothing : io::Trust::content;
}

}  // namespace tessera

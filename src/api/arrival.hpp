#pragma once

#include "api/handles.hpp"
#include "io/exchange/packing.hpp"

namespace tessera {

// An object's next value, made of arrays that are still the client's. All that can fail is done in
// making it.
class Arrival {
 public:
  // The matrix keeps its layout if that is an allowed one.
  Arrival(const io::UnpackedMatrix& unpacked, bool by_column, Layouts allowed,
          io::Trust trust = io::Trust::content)
      : unpacked_(unpacked),
        matrix_(SoleMatrix::from(in_allowed_layout(io::borrow(unpacked, trust), allowed))),
        staged_(unpacked.type, by_column ? unpacked.shape.flipped() : unpacked.shape, by_column) {
    staged_.replace(staged_.node_as_it_is(matrix_.shared()));
  }

  // From here on the arrays are the object's, apart from the read-only ones.
  void move_into(Collection& object) noexcept {
    io::take(matrix_, unpacked_);
    object.take_over(staged_);
    object.note_borrowing(matrix_.shared().is_borrowed());
  }

 private:
  // The matrix that was given is gone afterwards, so what it shared is the result's alone.
  static Matrix in_allowed_layout(Matrix&& given, Layouts allowed) {
    const Matrix A = std::move(given);
    return allowed.has(A.pattern->layout) ? A : conform(A, allowed);
  }

  io::UnpackedMatrix unpacked_;
  SoleMatrix matrix_;
  Collection staged_;
};

inline io::Trust trust_of(GrB_Descriptor desc) {
  return descriptor_of(desc).checks_imports ? io::Trust::nothing : io::Trust::content;
}

}  // namespace tessera

#pragma once

#include "api/handles.hpp"
#include "io/exchange/packing.hpp"

namespace tessera {

// An object's next value, made of arrays that are still the client's. All that can fail is done in
// making it.
class Arrival {
 public:
  // The matrix keeps its layout if the object allows that, and its arrays if they are in its arena.
  Arrival(const io::UnpackedMatrix& unpacked, bool by_column, Collection& object,
          io::Trust trust = io::Trust::content)
      : object_(object),
        unpacked_(unpacked),
        matrix_(SoleMatrix::from(in_allowed_layout(io::borrow(unpacked, trust), object.layouts()))),
        staged_(unpacked.type, by_column ? unpacked.shape.flipped() : unpacked.shape, by_column,
                object.arena()) {
    io::bring_into(object.arena(), matrix_, unpacked_);
    staged_.replace(staged_.node_as_it_is(matrix_.shared()));
  }

  // From here on the arrays are the object's, apart from the read-only ones.
  void finish() noexcept {
    io::take(matrix_, unpacked_);
    object_.take_over(staged_);
    object_.note_borrowing(matrix_.shared().is_borrowed());
  }

 private:
  // The matrix that was given is gone afterwards, so what it shared is the result's alone.
  static Matrix in_allowed_layout(Matrix&& given, Layouts allowed) {
    const Matrix A = std::move(given);
    return allowed.has(A.pattern->layout) ? A : conform(A, allowed);
  }

  Collection& object_;
  io::UnpackedMatrix unpacked_;
  SoleMatrix matrix_;
  Collection staged_;
};

inline io::Trust trust_of(GrB_Descriptor desc) {
  return descriptor_of(desc).checks_imports ? io::Trust::nothing : io::Trust::content;
}

}  // namespace tessera

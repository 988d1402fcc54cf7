#include "mpi/output.hpp"

#include "mpi/agreement.hpp"
#include "mpi/operators.hpp"
#include "mpi/values.hpp"

namespace tessera::mpi {

Output::Output(Distributed& C, Distributed* M, GrB_BinaryOp accum, GrB_Descriptor descriptor)
    : C_(C), M_(M), accum_(accum), how_(Modifiers::of(descriptor)) {
  note_argument(how_.bits());
  if (accum != nullptr) has_user_accum_ = !Operator(accum).is_predefined();

  // What an earlier call owes comes first.
  C.tiles();
}

GrB_Type Output::check(GrB_Type type, Shape shape) const {
  if (type == nullptr) type = C_.type();

  if (accum_ == nullptr) {
    check_cast(type, C_.type(), "the result", "the output");
  } else if (!is_alone()) {
    // An owed write must not fail for its arguments, so they are tried on nothing.
    assign_all({new_tile(C_.type(), {}).get(), nullptr, accum_}, new_tile(type, {}).get());
  }
  if (M_ && !how_.structural) check_cast(M_->type(), GrB_BOOL, "the mask", "a mask's values");

  if (shape != C_.shape()) fail_on_shapes("the output", C_.shape(), "the result", shape);
  if (M_ && M_->shape() != shape) fail_on_shapes("the output", shape, "the mask", M_->shape());
  return type;
}

Target Output::whole() const {
  GrB_Matrix C = writable(C_.tiles()[0]);
  return {C, M_ ? (*M_)[0] : nullptr, accum_, how_};
}

void Output::compute(GrB_Type type, const std::function<void(size_t, const Target&)>& step) {
  Tiles T;
  for (size_t slot = 0; slot < C_.spread().slots(); ++slot) {
    T.push_back(new_tile(accum_ ? type : C_.type(), shape_of(C_[slot])));
    step(slot, {T.back().get(), M_ ? (*M_)[slot] : nullptr, nullptr, how_.of_mask()});
  }
  write(std::move(T));
}

void Output::write(Tiles T) {
  if (reads_old_value()) {
    Tiles masks = M_ ? M_->tiles() : Tiles(T.size());
    return update([T = std::move(T), masks = std::move(masks), accum = accum_,
                   how = how_.of_write()](Tile& C, size_t slot) {
      // A mask that is only there to save work is often given without `replace`.
      if (entries_of(C.get()) == 0 && type_of(C.get()) == type_of(T[slot].get())) {
        C = T[slot];
      } else {
        assign_all({writable(C), masks[slot].get(), accum, how}, T[slot].get());
      }
    });
  }

  for (Tile& tile : T) {
    if (type_of(tile.get()) == C_.type()) continue;

    Tile cast = new_tile(C_.type(), shape_of(tile.get()));
    assign_all({cast.get()}, tile.get());
    tile = std::move(cast);
  }
  conclude();
  C_.replace(std::move(T));
}

void Output::update(Write write) {
  if (is_alone()) {
    write(C_.tiles()[0], 0);
    conclude();
  } else if (has_user_accum_) {
    // The program may free the operator after the call, so this is done now, on copies.
    Tiles copies = C_.tiles();
    for (size_t slot = 0; slot < copies.size(); ++slot) write(copies[slot], slot);
    conclude();
    C_.replace(std::move(copies));
  } else {
    conclude();
    C_.owe(std::move(write));
  }
}

void assign_all(const Target& target, GrB_Matrix A) {
  check(GrB_Matrix_assign(target.C, target.M, target.accum, A, GrB_ALL, 0, GrB_ALL, 0,
                          target.how.descriptor()));
}

}  // namespace tessera::mpi

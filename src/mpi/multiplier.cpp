#include "mpi/multiplier.hpp"

#include "mpi/elementwise.hpp"

namespace tessera::mpi {

Multiplier::Multiplier(GrB_Semiring semiring)
    : semiring_(semiring),
      add_handle_(operator_of(monoid_of(semiring))),
      add_(add_handle_),
      multiply_(multiply_of(semiring)) {}

void Multiplier::replace_indices(Factor& left, Factor& right) {
  if (!multiply_.reads_position || !multiply_.is_predefined()) return;

  const std::string_view word = multiply_.word;
  const bool is_inner = word.starts_with("firstj") || word.starts_with("secondi");
  const bool takes_left = is_inner ? left.object.spread().is_vector() : word.starts_with("first");
  const bool takes_column = is_inner == takes_left;

  const bool is_narrow = multiply_.type == GrB_INT32;
  GrB_IndexUnaryOp row_index = is_narrow ? GrB_ROWINDEX_INT32 : GrB_ROWINDEX_INT64;
  GrB_IndexUnaryOp column_index = is_narrow ? GrB_COLINDEX_INT32 : GrB_COLINDEX_INT64;

  Factor& factor = takes_left ? left : right;
  factor.object =
      with_indices(factor.object, takes_column != factor.is_transposed ? column_index : row_index,
                   word.ends_with('1') ? 1 : 0);

  GrB_BinaryOp first = is_narrow ? GrB_FIRST_INT32 : GrB_FIRST_INT64;
  GrB_BinaryOp second = is_narrow ? GrB_SECOND_INT32 : GrB_SECOND_INT64;
  check(GrB_Semiring_new(&semiring_, monoid_of(semiring_), takes_left ? first : second));
  replacement_.reset(semiring_);
  multiply_.reads_position = false;
}

Tile Multiplier::operator()(const Frame& frame, const Mask& mask, const Framed& A, const Framed& B,
                            Form form) const {
  const auto kernel = [this, form](const Target& target, GrB_Matrix left, GrB_Matrix right) {
    Modifiers how = target.how;
    how.transpose_first = form == Form::left_transposed;
    how.transpose_second = form == Form::right_transposed || form == Form::vector_first_transposed;

    if (form < Form::vector_first)
      return GrB_mxm(target.C, target.M, nullptr, semiring_, left, right, how.descriptor());
    return GrB_vxm(as_vector(target.C), as_vector(target.M), nullptr, semiring_, as_vector(left),
                   right, how.descriptor());
  };

  Tile T = new_tile(type(), frame.shape());
  const Target target{T.get(), mask.tile.get(), nullptr, mask.how};
  if (reads_position()) {
    run_at_true_places(kernel, target, frame, A, &B);
  } else {
    check(kernel(target, A.tile, B.tile));
  }
  return T;
}

}  // namespace tessera::mpi

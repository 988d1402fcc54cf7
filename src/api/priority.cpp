// The calls that run on the priority scheduler. They run at once, since what they refuse depends on
// the values.

#include <cinttypes>
#include <cmath>

#include "api/call.hpp"
#include "api/guard.hpp"
#include "priority/fixed_point.hpp"
#include "priority/pagerank.hpp"
#include "priority/spanning_forest.hpp"
#include "storage/transpose.hpp"
#include "tessera.h"

using namespace tessera;

namespace {

Operand graph_operand(GrB_Matrix handle, GrB_Descriptor desc) {
  const Operand A(handle, "A", descriptor_of(desc).transpose_second);
  if (A.shape().nrows != A.shape().ncols) {
    fail(GrB_DIMENSION_MISMATCH, "A is %" PRIu64 "x%" PRIu64 ", but must be square",
         A.shape().nrows, A.shape().ncols);
  }
  return A;
}

void check_vertex_vector(const Collection& vector, const char* name, const Operand& A) {
  if (vector.shape() != Shape{A.shape().nrows, 1})
    fail_on_shapes(name, vector.shape(), A.name, A.shape());
}

View view_of(const Operand& A) {
  return {A.object.value(), A.object.by_column() != A.transposed};
}

Matrix row_of(Collection& vector) {
  return by_rows({vector.value(), !vector.by_column()});
}

void store_row(Collection& vector, const Matrix& row) {
  vector.store(by_rows({cast(row, vector.type()), !vector.by_column()}));
}

}  // namespace

GrB_Info tessera_fixed_point(GrB_Vector w, GrB_Semiring semiring, GrB_Matrix A, GrB_Index target,
                             GrB_Vector heuristic, GrB_Descriptor desc) {
  return guarded(__func__, w, [&] {
    Collection& labels = output_of(as_matrix(w), "w");
    const Semiring& ring = checked(semiring, "the semiring").semiring;
    const Operand graph = graph_operand(A, desc);
    check_vertex_vector(labels, "w", graph);

    static_assert(TESSERA_NO_TARGET == absent);
    if (target != absent && target >= graph.shape().nrows) {
      fail(GrB_INVALID_INDEX, "the target is %" PRIu64 ", but A has %" PRIu64 " vertices", target,
           graph.shape().nrows);
    }

    std::optional<Matrix> estimates;
    if (heuristic != nullptr) {
      Collection& given = collection_of(heuristic, "the heuristic");
      check_vertex_vector(given, "the heuristic", graph);
      estimates = row_of(given);
    }

    const PathProblem problem{ring, row_of(labels), by_rows(view_of(graph), Keep::yes), target,
                              estimates};
    store_row(labels, fixed_point(problem));
  });
}

GrB_Info tessera_pagerank(GrB_Vector ranks, GrB_Matrix A, double damping, double tolerance,
                          GrB_Descriptor desc) {
  return guarded(__func__, ranks, [&] {
    Collection& output = output_of(as_matrix(ranks), "the ranks");
    const Operand graph = graph_operand(A, desc);
    check_vertex_vector(output, "the ranks", graph);

    if (output.type() != type_of<float>() && output.type() != type_of<double>()) {
      fail(GrB_DOMAIN_MISMATCH, "the ranks are %s, but must be GrB_FP32 or GrB_FP64",
           output.type()->name);
    }
    if (std::isnan(damping) || damping < 0 || damping >= 1)
      fail(GrB_INVALID_VALUE, "the damping is %g, but must be from 0 up to below 1", damping);
    if (!(tolerance > 0))
      fail(GrB_INVALID_VALUE, "the tolerance is %g, but must be above 0", tolerance);

    const View view = view_of(graph);
    const Matrix links = by_rows({structure_of(view.matrix.pattern), view.transposed}, Keep::yes);
    store_row(output, residual_pagerank(links.pattern, damping, tolerance));
  });
}

GrB_Info tessera_spanning_forest(GrB_Matrix F, GrB_Matrix A) {
  return guarded(__func__, F, [&] {
    Collection& output = output_of(F, "F");
    const Operand graph = graph_operand(A, nullptr);
    if (output.shape() != graph.shape()) fail_on_shapes("F", output.shape(), "A", graph.shape());
    check_cast(graph.type(), output.type(), "A", "F");

    // A matrix and its transpose have the same forest.
    const Matrix forest = spanning_forest(view_of(graph).matrix);
    output.store(by_rows({cast(forest, output.type()), output.by_column()}));
  });
}

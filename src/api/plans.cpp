#include "api/guard.hpp"
#include "api/handles.hpp"
#include "plan/preview.hpp"
#include "runtime/explain.hpp"
#include "storage/transpose.hpp"
#include "tessera.h"

using namespace tessera;

GrB_Info tessera_plans(GrB_Matrix A, void (*take)(const char* line, void* context), void* context) {
  return guarded_read(__func__, A, [&] {
    Collection& object = collection_of(A, "A");
    if (take == nullptr) fail(GrB_NULL_POINTER, "the function is NULL");
    const Matrix rows = by_rows({object.value(), object.by_column()});

    const auto pass_on = [&](const char* line) { take(line, context); };
    const ExplanationTaker taker(pass_on);
    explain_likely_plans(rows);
  });
}

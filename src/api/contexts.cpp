// Contexts, which give a thread its own limit on the threads that its calls use, and its own
// arenas.

#include "api/guard.hpp"
#include "api/handles.hpp"

using namespace tessera;

namespace {

// Its limit is the library's, which runtime/threads.cpp keeps.
constinit GB_Context_opaque world{{Kind::context, true}};

const std::atomic<int>* limit_of(GxB_Context context) {
  return &checked(context, "the context") == &world ? nullptr : &context->thread_limit;
}

}  // namespace

constinit GxB_Context GxB_CONTEXT_WORLD = &world;

GrB_Info GxB_Context_new(GxB_Context* context) {
  return guarded(__func__, nullptr, [&] {
    expect_new(context);
    *context = create<GB_Context_opaque>(world.hints, library_thread_limit()).release();
  });
}

GrB_Info GxB_Context_engage(GxB_Context context) {
  return guarded_read(__func__, context, [&] {
    follow_thread_limit(limit_of(context));
    follow_arenas(&context->arenas);
  });
}

GrB_Info GxB_Context_disengage(GxB_Context context) {
  return guarded_read(__func__, context, [&] {
    const std::atomic<int>* limit = context != nullptr ? limit_of(context) : nullptr;
    const std::atomic<int>* followed = follow_thread_limit(nullptr);
    if (limit != nullptr && followed != nullptr && limit != followed) {
      follow_thread_limit(followed);
      fail(GrB_INVALID_VALUE, "this thread has another context engaged");
    }
    follow_arenas(nullptr);
  });
}

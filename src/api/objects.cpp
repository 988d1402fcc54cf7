// The three calls that every kind of object has.

#include "api/error_texts.hpp"
#include "api/guard.hpp"
#include "api/handles.hpp"
#include "queue/shortage.hpp"

using namespace tessera;

namespace {

// The struct behind a handle.
template <class Handle>
auto* object_of(Handle handle) {
  if constexpr (std::is_same_v<Handle, GrB_Vector> || std::is_same_v<Handle, GrB_Scalar>) {
    return as_matrix(handle);
  } else {
    return handle;
  }
}

template <class Handle>
GrB_Info free_object(Handle* handle) noexcept {
  if (handle == nullptr || *handle == nullptr) return GrB_SUCCESS;

  auto* object = object_of(*handle);
  using Object = std::remove_pointer_t<decltype(object)>;
  if (object->header.kind != Object::kind || object->header.predefined) return GrB_SUCCESS;

  destroy(object->header);
  *handle = nullptr;
  if (is_initialised()) tidy_up();
  return GrB_SUCCESS;
}

template <class Handle>
GrB_Info wait_for(Handle handle, int mode) {
  return guarded_read("GrB_wait", handle, [&] {
    auto& object = checked(object_of(handle), "the object");
    if (mode != GrB_COMPLETE && mode != GrB_MATERIALIZE) {
      fail(GrB_INVALID_VALUE, "the mode is %d, but must be GrB_COMPLETE or GrB_MATERIALIZE", mode);
    }

    if constexpr (requires { object.collection; }) object.collection.finish();
  });
}

template <class Handle>
GrB_Info error_of(const char** text, Handle handle) {
  return guarded("GrB_error", nullptr, [&] {
    require(text, "the place for the text");
    *text = "";
    *text = lend_error(checked(object_of(handle), "the object").header);
  });
}

}  // namespace

void tessera::destroy(Header& object) noexcept {
  if (object.kind == Kind::monoid) {
    release(object_at<GB_Monoid_opaque>(object).identity);
    release(object_at<GB_Monoid_opaque>(object).terminal);
  } else if (object.kind == Kind::semiring) {
    release(object_at<GB_Semiring_opaque>(object).terminal);
  } else if (object.kind == Kind::binary_op) {
    release(const_cast<void*>(object_at<GB_BinaryOp_opaque>(object).indexed.theta));
  } else if (object.kind == Kind::context) {
    const auto* followed = follow_thread_limit(nullptr);
    if (followed == &object_at<GB_Context_opaque>(object).thread_limit) {
      follow_arenas(nullptr);
    } else {
      follow_thread_limit(followed);
    }
  } else if (object.kind == Kind::collection) {
    object_at<GB_Matrix_opaque>(object).collection.~Collection();
  }

  for (char* text : {object.name, object.c_name, object.source}) release(text);
  forget_errors(object);

  // Volatile, or the compiler would drop a store to memory that is about to be freed.
  static_cast<volatile Kind&>(object.kind) = Kind::freed;
  release_in(object.arena, &object);
}

#define DEFINE(Handle)                                        \
  GrB_Info Handle##_free(std::add_pointer_t<Handle> object) { \
    return free_object(object);                               \
  }                                                           \
  GrB_Info Handle##_wait(Handle object, int mode) {           \
    return wait_for(object, mode);                            \
  }                                                           \
  GrB_Info Handle##_error(const char** text, Handle object) { \
    return error_of(text, object);                            \
  }
GB_FOR_OBJECTS(DEFINE)
#if TESSERA_ABI < 8
DEFINE(GxB_SelectOp)
#endif

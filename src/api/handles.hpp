#pragma once

// What the C handles point to.

#include <new>

#include "GraphBLAS.h"
#include "algebra/index_op.hpp"
#include "api/arenas.hpp"
#include "object/collection.hpp"
#include "runtime/error.hpp"

namespace tessera {

// Unlikely numbers, so that a stray pointer is seldom taken for a handle.
enum class Kind : uint64_t {
  freed = 0,
  global = 0x7E55E7A0'00000001,
  type,
  unary_op,
  binary_op,
  index_op,
  index_binary_op,
  select_op,
  context,
  monoid,
  semiring,
  descriptor,
  collection,
  blob,  // only for the length of a GrB_get
};

struct ErrorText;

// Why the text of an object's latest failure was not kept.
enum class LostError : uint8_t { none, no_room, too_many };

// The start of every handle.
struct Header {
  Kind kind;
  bool predefined = false;
  Arena arena = Arena::first;  // that of the struct itself

  // See error_texts.hpp.
  LostError lost_error = LostError::none;
  ErrorText* errors = nullptr;

  // Each its own allocation, or null. See names.hpp.
  char* name = nullptr;
  char* c_name = nullptr;
  char* source = nullptr;
};

struct Descriptor {
  bool replace = false;
  bool structural = false;
  bool complement = false;
  bool transpose_first = false;
  bool transpose_second = false;

  // Hints that are only read back: the planner picks the method, and results are always sorted.
  bool sort = false;
  int method = GrB_DEFAULT;

  int compression = GxB_COMPRESSION_DEFAULT;
  bool checks_imports = false;

  // How a vector stands for a list.
  int row_list = GrB_DEFAULT;
  int column_list = GrB_DEFAULT;
  int value_list = GrB_DEFAULT;

#if TESSERA_ABI < 8
  int threads = 0;
  double chunk = 0;
#endif
};

// What a client may set of a matrix's storage, and read back, without effect.
struct StorageHints {
  double hyper_switch = 0.0625;
  double bitmap_switch = 0.04;
  int32_t has_hyper_hash = 1;
  int32_t row_bits = 0;
  int32_t column_bits = 0;
  int32_t offset_bits = 0;
};

// What a context has beside its limit of threads. They too are only read back.
struct ComputeHints {
  static constexpr double usual_chunk = 65536;

  double chunk = usual_chunk;
  int32_t gpu_id = -1;
  int32_t gpus = 0;
  int32_t gpu_control = 2002;  // GxB_GPU_NEVER
  double gpu_chunk = 1048576;
  std::array<int32_t, 16> gpu_ids = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
};

}  // namespace tessera

struct GB_Global_opaque {
  static constexpr auto kind = tessera::Kind::global;
  tessera::Header header;
};

struct GB_Type_opaque {
  static constexpr auto kind = tessera::Kind::type;
  tessera::Header header;
  const tessera::Type* type;
  tessera::Type user_type{};
  GxB_print_function print = nullptr;
};

struct GB_UnaryOp_opaque {
  static constexpr auto kind = tessera::Kind::unary_op;
  tessera::Header header;
  tessera::UnaryOp op;
};

struct GB_BinaryOp_opaque {
  static constexpr auto kind = tessera::Kind::binary_op;
  tessera::Header header;
  tessera::BinaryOp op;

  // If it was made of a GxB_IndexBinaryOp. Theta is its own allocation.
  tessera::IndexedFunction indexed{};
  const tessera::Type* theta_type = nullptr;
};

struct GB_IndexBinaryOp_opaque {
  static constexpr auto kind = tessera::Kind::index_binary_op;
  tessera::Header header;
  tessera::BinaryOp op;  // for its types
  GxB_index_binary_function function;
  const tessera::Type* theta_type;
};

struct GB_SelectOp_opaque {
  static constexpr auto kind = tessera::Kind::select_op;
  tessera::Header header;
  tessera::IndexOpcode code;
  bool reads_thunk;

  // Of a user's, in version 7. A null type takes any value, or no thunk.
  bool (*function)(GrB_Index i, GrB_Index j, const void* x, const void* thunk) = nullptr;
  const tessera::Type* x = nullptr;
  const tessera::Type* thunk = nullptr;
};

struct GB_Context_opaque {
  static constexpr auto kind = tessera::Kind::context;
  tessera::Header header;
  tessera::ComputeHints hints{};
  std::atomic<int> thread_limit = 0;
  tessera::Arenas arenas{};
};

struct GB_IndexUnaryOp_opaque {
  static constexpr auto kind = tessera::Kind::index_op;
  tessera::Header header;
  tessera::IndexOp op;
};

struct GB_Monoid_opaque {
  static constexpr auto kind = tessera::Kind::monoid;
  tessera::Header header;
  tessera::BinaryOp op;
  GrB_BinaryOp op_handle;

  // Each its own allocation. Null means that of the built-in operator.
  void* identity = nullptr;
  void* terminal = nullptr;
};

struct GB_Semiring_opaque {
  static constexpr auto kind = tessera::Kind::semiring;
  tessera::Header header;
  tessera::Semiring semiring;
  GrB_Monoid add_handle;
  GrB_BinaryOp multiply_handle;
  void* terminal = nullptr;  // of a user's monoid; its own allocation
};

struct GB_Descriptor_opaque {
  static constexpr auto kind = tessera::Kind::descriptor;
  tessera::Header header;
  tessera::Descriptor descriptor;
};

// Also behind GrB_Vector and GrB_Scalar, since clients cast between the three.
struct GB_Matrix_opaque {
  static constexpr auto kind = tessera::Kind::collection;
  tessera::Header header;
  tessera::Collection collection;
  tessera::StorageHints hints;
};

namespace tessera {

[[noreturn]] void refuse_handle(const void* handle, Kind kind, const char* name);

// Fails unless `handle` is a live object of that kind. `name` is the argument's.
inline void check_handle(const void* handle, Kind kind, const char* name) {
  if (handle == nullptr || static_cast<const Header*>(handle)->kind != kind)
    refuse_handle(handle, kind, name);
}

// The name of its C type.
const char* name_of(Kind kind);

template <class Object>
Object& checked(Object* handle, const char* name) {
  check_handle(handle, Object::kind, name);
  return *handle;
}

// The object that starts with this header, whose kind is known.
template <class Object>
Object& object_at(Header& header) {
  return reinterpret_cast<Object&>(header);
}

inline GrB_Matrix as_matrix(GrB_Matrix A) {
  return A;
}

inline GrB_Matrix as_matrix(GrB_Vector v) {
  return reinterpret_cast<GrB_Matrix>(v);
}

inline GrB_Matrix as_matrix(GrB_Scalar s) {
  return reinterpret_cast<GrB_Matrix>(s);
}

template <class Handle>
Collection& collection_of(Handle handle, const char* name) {
  return checked(as_matrix(handle), name).collection;
}

// The same for one that is to be changed, which it cannot be while it borrows an array.
Collection& output_of(GrB_Matrix handle, const char* name = "the output");

Value identity_of(const GB_Monoid_opaque& monoid);
std::optional<Value> terminal_of(const GB_Monoid_opaque& monoid);

// A null descriptor has the defaults.
Descriptor descriptor_of(GrB_Descriptor handle);

[[noreturn]] void refuse_cast(const Type* from, const Type* to, const char* from_name,
                              const char* to_name);

// Fails with GrB_DOMAIN_MISMATCH unless values can go from the one type to the other.
inline void check_cast(const Type* from, const Type* to, const char* from_name,
                       const char* to_name) {
  if (from != to && !can_cast(from, to)) refuse_cast(from, to, from_name, to_name);
}

// The value in a GrB_Scalar, which must have one.
Value value_of(GrB_Scalar handle, const char* name);

// Frees an object that a program made.
void destroy(Header& object) noexcept;

// Checks and clears the place for a new handle.
template <class Handle>
void expect_new(Handle* place) {
  if (place == nullptr) fail(GrB_NULL_POINTER, "the place for the new handle is NULL");
  *place = nullptr;
}

// Frees an object that a call made, unless the call releases it to the client.
struct FreeObject {
  template <class Object>
  void operator()(Object* object) const noexcept {
    destroy(object->header);
  }
};

template <class Object>
using Owned = std::unique_ptr<Object, FreeObject>;

// A new object with these members after its header.
template <class Object, class... Members>
Owned<Object> create(const Members&... members) {
  const Arena arena = default_arenas().header;
  void* room = allocate_in(arena, sizeof(Object));
  return Owned<Object>(new (room) Object{{Object::kind, false, arena}, members...});
}

}  // namespace tessera

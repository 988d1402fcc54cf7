// GxB_fprint. The text is for people, and may change.

#include "api/guard.hpp"
#include "api/names.hpp"
#include "api/options.hpp"
#include "api/predefined.hpp"
#include "runtime/os/c_locale.hpp"

using namespace tessera;

namespace {

constexpr Index entries_in_short = 30;

class Printer {
 public:
  Printer(const char* name, int level, FILE* file)
      : name_(name != nullptr ? name : ""), level_(level), file_(file) {}

  void print(GB_Type_opaque& type) const {
    heading("type", type.header);
    say("    %s, %zu bytes\n", c_name(type.type), type.type->size);
  }

  void print(GB_UnaryOp_opaque& op) const {
    heading("UnaryOp", op.header);
    say("    %s -> %s\n", c_name(op.op.x), c_name(op.op.z));
  }

  void print(GB_BinaryOp_opaque& op) const { print_binary("BinaryOp", op.header, op.op); }
  void print(GB_IndexUnaryOp_opaque& op) const { print_binary("IndexUnaryOp", op.header, op.op); }
  void print(GB_IndexBinaryOp_opaque& op) const { print_binary("IndexBinaryOp", op.header, op.op); }
  void print(GB_SelectOp_opaque& op) const { heading("SelectOp", op.header); }

  void print(GB_Context_opaque& context) const {
    heading("Context", context.header);
    const bool is_world = &context == GxB_CONTEXT_WORLD;
    say("    threads: %d\n",
        is_world ? library_thread_limit() : threads_within(context.thread_limit));
  }

  void print(GB_Monoid_opaque& monoid) const {
    heading("Monoid", monoid.header);
    print_sum(monoid);
  }

  void print(GB_Semiring_opaque& semiring) const {
    heading("Semiring", semiring.header);
    print_sum(checked(semiring.add_handle, "the semiring's monoid"));
    say("    multiply: %s\n",
        title(checked(semiring.multiply_handle, "the semiring's multiply").header));
  }

  void print(GB_Descriptor_opaque& object) const {
    const Descriptor& how = object.descriptor;
    heading("Descriptor", object.header);
    say("    replace: %d, structural: %d, complement: %d, transpose: %d and %d\n", how.replace,
        how.structural, how.complement, how.transpose_first, how.transpose_second);
  }

  void print(GB_Matrix_opaque& object, const char* kind) const {
    Collection& C = object.collection;
    const Matrix A = C.value();

    say("\n  %" PRIu64 "x%" PRIu64 " GraphBLAS %s %s, %s by %s%s\n", C.shape().nrows,
        C.shape().ncols, c_name(A.type()), kind, layout_name(A.pattern->layout),
        C.by_column() ? "col" : "row", A.is_iso() && !C.hides_iso() ? ", iso" : "");
    say("  %s, %" PRIu64 " %s, memory: %zu bytes\n\n",
        *name_ != '\0' ? name_ : name_of(object.header), A.entries(),
        A.entries() == 1 ? "entry" : "entries", sizeof object + A.bytes());
    if (level_ > GxB_SUMMARY) print_entries(A, C.by_column());
  }

  void flush() const {
    if (file_ == nullptr && options().flush != nullptr) {
      options().flush();
    } else if (std::fflush(file_ != nullptr ? file_ : stdout) != 0) {
      fail(GrB_INVALID_VALUE, "the file could not be written: %s", std::strerror(errno));
    }
  }

 private:
  [[gnu::format(printf, 2, 3)]] void say(const char* format, ...) const {
    char text[1024];
    va_list arguments;
    va_start(arguments, format);
    format_text(text, sizeof text, format, arguments);
    va_end(arguments);

    if (file_ == nullptr && options().print != nullptr) {
      options().print("%s", text);
    } else if (std::fputs(text, file_ != nullptr ? file_ : stdout) < 0) {
      fail(GrB_INVALID_VALUE, "the file could not be written: %s", std::strerror(errno));
    }
  }

  static const char* c_name(const Type* type) {
    if (type == nullptr) return "any type";
    return *c_name_of(type) != '\0' ? c_name_of(type) : "user-defined";
  }

  static const char* title(const Header& object) {
    if (*name_of(object) != '\0') return name_of(object);
    return object.c_name != nullptr ? object.c_name : "user-defined";
  }

  static const char* layout_name(Layout layout) {
    switch (layout) {
      case Layout::hypersparse: return "hypersparse";
      case Layout::sparse: return "sparse";
      case Layout::bitmap: return "bitmap";
      default: return "full";
    }
  }

  void heading(const char* kind, const Header& object) const {
    say("\n  GraphBLAS %s %s: %s\n", kind, name_, title(object));
  }

  template <class Op>
  void print_binary(const char* kind, const Header& object, const Op& op) const {
    heading(kind, object);
    say("    %s, %s -> %s\n", c_name(op.x), c_name(op.y), c_name(op.z));
  }

  void print_sum(const GB_Monoid_opaque& monoid) const {
    say("    add: %s\n    identity: ",
        title(checked(monoid.op_handle, "the monoid's operator").header));
    print_value(identity_of(monoid).data(), monoid.op.z);

    if (const std::optional<Value> terminal = terminal_of(monoid)) {
      say("    terminal: ");
      print_value(terminal->data(), monoid.op.z);
    }
  }

  void print_value(const void* value, const Type* type) const {
    const bool is_verbose = level_ >= GxB_SHORT_VERBOSE;
    if (type->code == TypeCode::user) {
      char text[1000] = "[user-defined value]";
      if (const auto print = handle_of(type)->print) print(text, sizeof text, value, is_verbose);
      return say("%s\n", text);
    }

    const int digits = !is_verbose                                                    ? 6
                       : type->code == TypeCode::fp32 || type->code == TypeCode::fc32 ? 9
                                                                                      : 17;
    visit_type(type, [&]<class T>(T x) {
      std::memcpy(&x, value, sizeof x);
      if constexpr (Complex<T>) {
        say("%.*g%+.*gi\n", digits, x.real(), digits, x.imag());
      } else if constexpr (std::is_floating_point_v<T>) {
        say("%.*g\n", digits, x);
      } else if constexpr (std::is_signed_v<T>) {
        say("%" PRId64 "\n", int64_t{x});
      } else {
        say("%" PRIu64 "\n", uint64_t{x});
      }
    });
  }

  void print_entries(const Matrix& A, bool by_column) const {
    const Pattern& pattern = *A.pattern;
    const bool is_complete = level_ == GxB_COMPLETE || level_ >= GxB_COMPLETE_VERBOSE;
    const Index shown = is_complete ? A.entries() : std::min(A.entries(), entries_in_short);
    const Index base = options().prints_from_one;

    for (Index p = 0, printed = 0; printed < shown; ++p) {
      if (pattern.layout == Layout::bitmap && pattern.flags[p] == 0) continue;

      Index row = 0;
      Index column = 0;
      pattern.locate({p, p + 1}, by_column ? &column : &row, by_column ? &row : &column);
      say("    (%" PRIu64 ",%" PRIu64 ")   ", row + base, column + base);
      print_value(A.values->at(p), A.type());
      ++printed;
    }
    if (shown < A.entries()) say("    ...\n");
  }

  const char* name_;
  int level_;
  FILE* file_;
};

// `kind` is what to call a scalar, vector or matrix.
template <class Object, class... Kind>
GrB_Info print(Object* handle, const char* name, int level, FILE* file, Kind... kind) {
  return guarded_read(
      "GxB_fprint", handle,
      [&] {
        Object& object = checked(handle, "the object");
        if (level <= GxB_SILENT) return;

        const Printer printer(name, level, file);
        printer.print(object, kind...);
        printer.flush();
      },
      Repeat::never);
}

GrB_Info print(GrB_Scalar handle, const char* name, int level, FILE* file) {
  return print(as_matrix(handle), name, level, file, "scalar");
}

GrB_Info print(GrB_Vector handle, const char* name, int level, FILE* file) {
  return print(as_matrix(handle), name, level, file, "vector");
}

GrB_Info print(GrB_Matrix handle, const char* name, int level, FILE* file) {
  return print(as_matrix(handle), name, level, file, "matrix");
}

// NULL stands for the defaults.
GrB_Info print(GrB_Descriptor handle, const char* name, int level, FILE* file) {
  return print<GB_Descriptor_opaque>(handle != nullptr ? handle : default_descriptor(), name, level,
                                     file);
}

}  // namespace

#define DEFINE(prefix, Kind)                                                                      \
  GrB_Info GxB_##Kind##_fprint(prefix##_##Kind object, const char* name, int level, FILE* file) { \
    return print(object, name, level, file);                                                      \
  }
GB_FOR_PRINTABLES(DEFINE)

#include "io/text/market_writer.hpp"

#include <charconv>
#include <cinttypes>

#include "io/common/words.hpp"
#include "io/text/file.hpp"
#include "io/text/gzip.hpp"
#include "io/text/market_header.hpp"
#include "runtime/error.hpp"
#include "runtime/threads.hpp"
#include "storage/extremes.hpp"
#include "storage/layouts.hpp"

namespace tessera::io {
namespace {

constexpr Index entries_in_block = 1 << 14;
constexpr double nanoseconds_per_entry = 50;
constexpr size_t longest_number = 25;  // with the blank after it

template <class T>
char* put(char* text, T value) {
  if constexpr (Complex<T>) {
    return put(put(text, value.real()), value.imag());
  } else {
    char* const limit = text + longest_number;
    if constexpr (std::is_same_v<T, float>) {
      // The shortest digits could round to another float by way of a double.
      text = std::to_chars(text, limit, value, std::chars_format::general, 9).ptr;
    } else {
      text = std::to_chars(text, limit, +value).ptr;
    }
    *text = ' ';
    return text + 1;
  }
}

Field field_of(const Matrix& A) {
  const TypeCode code = A.type()->code;
  if (code == TypeCode::boolean && extremes_of(A).least > 0) return Field::pattern;
  if (code >= TypeCode::fc32) return Field::complex;
  return code >= TypeCode::fp32 ? Field::real : Field::integer;
}

Content header_of(const Matrix& A, Field field) {
  const char* word = field == Field::pattern   ? "pattern"
                     : field == Field::integer ? "integer"
                     : field == Field::real    ? "real"
                                               : "complex";
  Content text(256);
  text.size = std::snprintf(text.end(), text.room(),
                            "%%%%MatrixMarket matrix coordinate %s general\n", word);
  if (A.type() != type_of_field(field)) {
    text.size += std::snprintf(text.end(), text.room(), "%%%%GraphBLAS type %s\n",
                               market_name_of(A.type()).data());
  }
  text.size += std::snprintf(text.end(), text.room(), "%" PRIu64 " %" PRIu64 " %" PRIu64 "\n",
                             A.shape().nrows, A.shape().ncols, A.entries());
  return text;
}

Content lines_of(const Matrix& A, Field field, Range entries) {
  Content text(entries.size() * 4 * longest_number);
  char* end = text.end();

  visit_type(A.type(), [&]<class T>(T) {
    A.pattern->for_each_row(entries, [&](Index row, Range own) {
      for (Index entry = own.begin; entry < own.end; ++entry) {
        end = put(put(end, row + 1), A.pattern->columns[entry] + 1);
        if (field != Field::pattern)
          end = put(end, *reinterpret_cast<const T*>(A.values->at(entry)));
        end[-1] = '\n';
      }
    });
  });

  text.size = end - text.buffer.data();
  return text;
}

}  // namespace

void write_matrix_market(const Matrix& given, const char* path) {
  if (given.type()->code == TypeCode::user)
    fail(GrB_DOMAIN_MISMATCH, "Matrix Market has no field for a user-defined type");

  const Matrix A = compressed(given);
  const Field field = field_of(A);
  const bool is_gzipped = ends_ignoring_case(path, ".gz");
  const auto packed = [&](Content text) {
    return is_gzipped ? gzip(text.view()) : std::move(text);
  };

  OutputFile file(path);
  file.write(packed(header_of(A, field)).view());

  const int threads = threads_for(nanoseconds_per_entry * static_cast<double>(A.entries()));
  List<Content> blocks(4 * threads);
  for (Index first = 0; first < A.entries(); first += blocks.size() * entries_in_block) {
    const size_t count = std::min(blocks.size(), (A.entries() - first - 1) / entries_in_block + 1);

    run_tasks(count, threads, Schedule::dynamic, [&](size_t block, int /*thread*/) {
      const Index begin = first + block * entries_in_block;
      blocks[block] =
          packed(lines_of(A, field, {begin, std::min(begin + entries_in_block, A.entries())}));
    });
    for (size_t block = 0; block < count; ++block) file.write(blocks[block].view());
  }
  file.close();
}

}  // namespace tessera::io

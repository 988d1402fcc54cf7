#include "support/exchange.hpp"

#include "support/blob_maker.hpp"

namespace support {

std::string c_bytes(const model::Value& x) {
  switch (x.type) {
    case Type::boolean:
    case Type::int8:
    case Type::uint8: return bytes_of(static_cast<uint8_t>(x.bits));
    case Type::int16:
    case Type::uint16: return bytes_of(static_cast<uint16_t>(x.bits));
    case Type::int32:
    case Type::uint32: return bytes_of(static_cast<uint32_t>(x.bits));
    case Type::int64:
    case Type::uint64: return bytes_of(x.bits);
    case Type::fp32: return bytes_of(static_cast<float>(x.number.real()));
    case Type::fp64: return bytes_of(x.number.real());
    case Type::fc32: return bytes_of(std::complex<float>(x.number));
    default: return bytes_of(x.number);
  }
}

int property(GrB_Matrix A, int field) {
  int32_t value = 0;
  must(GrB_Matrix_get_INT32(A, &value, field));
  return value;
}

void for_each_stored_form(Random& random,
                          const std::function<void(GrB_Matrix, const model::Matrix&)>& visit) {
  for (int type = 0; type < model::type_count; ++type) {
    for (const int sparsity : {GxB_HYPERSPARSE, GxB_SPARSE, GxB_BITMAP, GxB_FULL}) {
      for (const int variant : {0, 1, 2, 3}) {
        const bool by_column = variant % 2 == 1;
        const bool iso = variant >= 2;
        SCOPED_TRACE(testing::Message() << name_of(Type(type)) << ", layout " << sparsity
                                        << ", by column " << by_column << ", iso " << iso);

        const Index nrows = 2 + random.below(20);
        const Index ncols = 2 + random.below(20);
        const double density = sparsity == GxB_FULL ? 1 : random.one_of({0.0, 0.03, 0.2, 0.7});
        const auto a =
            random.matrix(Type(type), nrows, ncols, density, iso ? Values::iso : Values::exact);

        const Matrix A = make_matrix(a, {by_column});
        must(GrB_Matrix_set_INT32(A, sparsity, GxB_SPARSITY_CONTROL));
        ASSERT_EQ(property(A, GxB_SPARSITY_STATUS), sparsity);
        visit(A, a);
      }
    }
  }
}

testing::AssertionResult refused(GrB_Info info, GrB_Info code, const std::string& cause) {
  if (info == code) return contains(tessera_last_error(), cause);
  return testing::AssertionFailure() << "the call gave " << info << ", not " << code << ": "
                                     << (info == GrB_SUCCESS ? "" : tessera_last_error());
}

std::string serialize(GrB_Matrix A) {
  GrB_Index size = 0;
  must(GrB_Matrix_serializeSize(&size, A));

  std::vector<char> room(size + 1, '?');
  must(GrB_Matrix_serialize(room.data() + 1, &size, A));
  EXPECT_EQ(size + 1, room.size());
  return {room.begin() + 1, room.end()};
}

GrB_Info deserialize(Matrix& A, const std::string& blob, GrB_Type type) {
  std::vector<char> copy(blob.size() + 1);
  blob.copy(copy.data() + 1, blob.size());

  A.reset();
  return GrB_Matrix_deserialize(A.place(), type, copy.data() + 1, blob.size());
}

Matrix deserialized(const std::string& blob, GrB_Type type) {
  Matrix A;
  must(deserialize(A, blob, type));
  return A;
}

}  // namespace support

#include "algebra/expressions.hpp"

#include <map>

namespace tessera {
namespace {

// Those that are not given are the same as for integers, or for complex numbers missing.
struct Texts {
  const char* integer;
  const char* real = nullptr;
  const char* complex = "";
  const char* boolean = nullptr;

  std::string of(TypeCode type) const {
    if (type >= TypeCode::fc32) return complex;
    if (type >= TypeCode::fp32 && real != nullptr) return real;
    return type == TypeCode::boolean && boolean != nullptr ? boolean : integer;
  }
};

// The tables are never destroyed, as the program may still call from its own destructors.
template <class Code>
std::string look_up(const std::map<Code, Texts>& table, Code code, TypeCode type) {
  const auto found = table.find(code);
  return found == table.end() ? std::string() : found->second.of(type);
}

Texts for_reals(const char* text) {
  return {"", text};
}

}  // namespace

std::string expression_of(Opcode code, TypeCode type) {
  using enum Opcode;
  static const auto& table = *new std::map<Opcode, Texts>{
      {any, {"y", "y", "y"}},
      {first, {"x", "x", "x"}},
      {second, {"y", "y", "y"}},
      {pair, {"1", "1", "(T)(1, 0)"}},
      {plus, {"(U)x + (U)y", "x + y", "x + y"}},
      {minus, {"(U)x - (U)y", "x - y", "x - y"}},
      {rminus, {"(U)y - (U)x", "y - x", "y - x"}},
      {times, {"(U)x * (U)y", "x * y", "gb_times_float2(x, y)"}},
      {div, {"GB_DIVIDE(x, y)", "x / y", "", "x"}},
      {rdiv, {"GB_DIVIDE(y, x)", "y / x", "", "y"}},
      {min, {"y < x || x != x ? y : x"}},
      {max, {"y > x || x != x ? y : x"}},
      {lor, {"x != 0 || y != 0"}},
      {land, {"x != 0 && y != 0"}},
      {lxor, {"(x != 0) != (y != 0)"}},
      {bor, {"x | y"}},
      {band, {"x & y"}},
      {bxor, {"x ^ y"}},
      {bxnor, {"~(x ^ y)"}},
      {eq, {"x == y", nullptr, "all(x == y)"}},
      {ne, {"x != y", nullptr, "any(x != y)"}},
      {gt, {"x > y"}},
      {lt, {"x < y"}},
      {ge, {"x >= y"}},
      {le, {"x <= y"}},
      {iseq, {"x == y", nullptr, "(T)(all(x == y), 0)"}},
      {isne, {"x != y", nullptr, "(T)(any(x != y), 0)"}},
      {isgt, {"x > y"}},
      {islt, {"x < y"}},
      {isge, {"x >= y"}},
      {isle, {"x <= y"}},
      {atan2, for_reals("atan2(x, y)")},
      {hypot, for_reals("hypot(x, y)")},
      {copysign, for_reals("copysign(x, y)")},
      {pow, {"", "isnan(x) || isnan(y) ? NAN : pow(x, y)", "", "x || !y"}},
      {fmod, for_reals("fmod(x, y)")},
      {remainder, for_reals("remainder(x, y)")},
      {ldexp, for_reals("ldexp(x, clamp(convert_int_sat(y), -4096, 4096))")},
      {cmplx, for_reals("(gb_z)(x, y)")},
      {bget, {"(x & GB_BIT(y)) != 0"}},
      {bset, {"x | GB_BIT(y)"}},
      {bclr, {"x & ~GB_BIT(y)"}},
      {bshift,
       {"y >= GB_WIDTH ? 0 : y >= 0 ? (T)((ulong)x << y) : -y < GB_WIDTH ? (T)(x >> -y) : (T)(x < "
        "0 ? -1 : 0)"}},
      {firsti, {"ix"}},
      {firsti1, {"ix + 1"}},
      {firstj, {"jx"}},
      {firstj1, {"jx + 1"}},
      {secondi, {"iy"}},
      {secondi1, {"iy + 1"}},
      {secondj, {"jy"}},
      {secondj1, {"jy + 1"}}};

  if (code == times && type == TypeCode::fc64) return "gb_times_double2(x, y)";
  return look_up(table, code, type);
}

std::string expression_of(UnaryOpcode code, TypeCode type) {
  using enum UnaryOpcode;
  static const auto& table =
      *new std::map<UnaryOpcode, Texts>{{identity, {"x", "x", "x"}},
                                        {one, {"1", "1", "(T)(1, 0)"}},
                                        {ainv, {"0 - (U)x", "-x", "-x"}},
                                        {minv, {"GB_DIVIDE((T)1, x)", "1 / x", "", "1"}},
                                        {abs, {"x < 0 ? 0 - (U)x : (U)x", "fabs(x)"}},
                                        {lnot, {"x == 0"}},
                                        {bnot, {"~x", "x", "x", "x"}},
                                        {sqrt, for_reals("sqrt(x)")},
                                        {log, for_reals("log(x)")},
                                        {exp, for_reals("exp(x)")},
                                        {log10, for_reals("log10(x)")},
                                        {sin, for_reals("sin(x)")},
                                        {cos, for_reals("cos(x)")},
                                        {tan, for_reals("tan(x)")},
                                        {asin, for_reals("asin(x)")},
                                        {acos, for_reals("acos(x)")},
                                        {atan, for_reals("atan(x)")},
                                        {sinh, for_reals("sinh(x)")},
                                        {cosh, for_reals("cosh(x)")},
                                        {tanh, for_reals("tanh(x)")},
                                        {asinh, for_reals("asinh(x)")},
                                        {acosh, for_reals("acosh(x)")},
                                        {atanh, for_reals("atanh(x)")},
                                        {log2, for_reals("log2(x)")},
                                        {log1p, for_reals("log1p(x)")},
                                        {exp2, for_reals("exp2(x)")},
                                        {expm1, for_reals("expm1(x)")},
                                        {ceil, for_reals("ceil(x)")},
                                        {floor, for_reals("floor(x)")},
                                        {round, for_reals("round(x)")},
                                        {trunc, for_reals("trunc(x)")},
                                        {isinf, for_reals("isinf(x)")},
                                        {isnan, for_reals("isnan(x)")},
                                        {isfinite, for_reals("isfinite(x)")},
                                        {signum, for_reals("isnan(x) ? x : (x > 0) - (x < 0)")},
                                        {lgamma, for_reals("lgamma(x)")},
                                        {tgamma, for_reals("tgamma(x)")},
                                        {erf, for_reals("erf(x)")},
                                        {erfc, for_reals("erfc(x)")},
                                        {cbrt, for_reals("cbrt(x)")},
                                        {conj, {"", "", "(T)(x.x, -x.y)"}},
                                        {creal, {"", "", "x.x"}},
                                        {cimag, {"", "", "x.y"}}};
  return look_up(table, code, type);
}

std::string expression_of(IndexOpcode code, TypeCode type) {
  constexpr const char* positional[] = {"(ulong)i + (ulong)y",
                                        "(ulong)j + (ulong)y",
                                        "(ulong)(j - i) + (ulong)y",
                                        "j - i <= y",
                                        "j - i >= y",
                                        "j - i == y",
                                        "j - i != y",
                                        "j <= y",
                                        "j > y",
                                        "i <= y",
                                        "i > y"};
  if (code < IndexOpcode::valueeq) return positional[static_cast<size_t>(code)];

  const int comparison = static_cast<int>(code) - static_cast<int>(IndexOpcode::valueeq);
  return expression_of(static_cast<Opcode>(static_cast<int>(Opcode::eq) + comparison), type);
}

bool is_plain_c(Opcode code, TypeCode type) {
  using enum Opcode;
  if (code >= pow) return false;
  if (type >= TypeCode::fc32) return code == plus || code == minus || code == rminus;
  return type >= TypeCode::fp32 || (code != div && code != rdiv);
}

std::string finality_of(Opcode code, TypeCode type) {
  using enum Opcode;
  static const auto& table = *new std::map<Opcode, Texts>{{any, {"true", "true", "true"}},
                                                          {lor, {"", "", "", "x"}},
                                                          {land, {"", "", "", "!x"}},
                                                          {min, {"x == LOW"}},
                                                          {max, {"x == HIGH"}}};
  return look_up(table, code, type);
}

}  // namespace tessera

#include "arith/natural.hpp"

#include <bit>
#include <cmath>

namespace coleman {
namespace {

Natural product(const Natural& a, const Natural& b) {
  Natural result(a.size() + b.size());
  for (size_t i = 0; i < a.size(); ++i) {
    DoubleWord carry = 0;
    for (size_t j = 0; j < b.size(); ++j) {
      carry += DoubleWord{a[i]} * b[j] + result[i + j];
      result[i + j] = static_cast<Word>(carry);
      carry >>= 64;
    }
    result[i + b.size()] = static_cast<Word>(carry);
  }
  result.resize(divideUp(bitLength(result), 64));
  return result;
}

}  // namespace

size_t bitLength(std::span<const Word> a) {
  size_t words = a.size();
  while (words > 0 && a[words - 1] == 0) --words;
  return words == 0 ? 0 : 64 * (words - 1) + std::bit_width(a[words - 1]);
}

double logarithm2(std::span<const Word> a) {
  const size_t bits = bitLength(a);
  const size_t dropped = bits > 60 ? bits - 60 : 0;
  return bits == 0 ? 0 : static_cast<double>(dropped) + std::log2(static_cast<double>(bitsAt(a, dropped, 60)));
}

Natural power(const Natural& base, size_t exponent) {
  Natural result{1};
  for (size_t bit = std::bit_width(exponent); bit-- > 0;) {
    result = product(result, result);
    if ((exponent >> bit & 1) != 0) result = product(result, base);
  }
  return result;
}

Word divideBy(std::span<Word> a, Word divisor) {
  Word remainder = 0;
  for (size_t i = a.size(); i-- > 0;) {
    const DoubleWord part = DoubleWord{remainder} << 64 | a[i];
    a[i] = static_cast<Word>(part / divisor);
    remainder = static_cast<Word>(part) - a[i] * divisor;
  }
  return remainder;
}

Word bitsAt(std::span<const Word> a, size_t first, size_t count) {
  const auto word = [&](size_t i) { return DoubleWord{i < a.size() ? a[i] : 0}; };
  const DoubleWord window = word(first / 64 + 1) << 64 | word(first / 64);
  return static_cast<Word>(window >> first % 64) & ((Word{1} << count) - 1);
}

Word inverseOfOdd(Word a) {
  Word inverse = a;  // right modulo 8, and each Newton step doubles the bits
  for (int step = 0; step < 5; ++step) inverse *= 2 - a * inverse;
  return inverse;
}

size_t valuation(Word n, Word p) {
  size_t count = 0;
  for (; n % p == 0; n /= p) ++count;
  return count;
}

size_t floorLog(Word n, Word p) {
  size_t count = 0;
  for (; n >= p; n /= p) ++count;
  return count;
}

}  // namespace coleman

#include "arith/ring.hpp"

#include <algorithm>
#include <utility>

namespace coleman {
namespace {

// a += b; returns the carry.
bool addWords(Word* a, const Word* b, size_t count) {
  DoubleWord carry = 0;
  for (size_t i = 0; i < count; ++i) {
    carry += DoubleWord{a[i]} + b[i];
    a[i] = static_cast<Word>(carry);
    carry >>= 64;
  }
  return carry != 0;
}

// a -= b; returns the borrow.
bool subtractWords(Word* a, const Word* b, size_t count) {
  Word borrow = 0;
  for (size_t i = 0; i < count; ++i) {
    const DoubleWord difference = DoubleWord{a[i]} - b[i] - borrow;
    a[i] = static_cast<Word>(difference);
    borrow = static_cast<Word>(difference >> 127);
  }
  return borrow != 0;
}

bool isBelow(const Word* a, const Word* b, size_t count) {
  for (size_t i = count; i-- > 0;) {
    if (a[i] != b[i]) return a[i] < b[i];
  }
  return false;
}

// One column of a long product, in three words.
struct Column {
  DoubleWord low = 0;
  Word high = 0;

  void add(Word a, Word b) {
    const DoubleWord product = DoubleWord{a} * b;
    low += product;
    high += low < product ? 1 : 0;
  }

  Word shiftOut() {
    const auto lowest = static_cast<Word>(low);
    low = low >> 64 | DoubleWord{std::exchange(high, 0)} << 64;
    return lowest;
  }
};

}  // namespace

Ring::Ring(const Natural& p, size_t precision, const Monitor& monitor)
    : p_(power(p, 1)),
      precision_(precision),
      modulus_(power(p, precision)),
      words_(modulus_.size()),
      negatedInverse_(-inverseOfOdd(modulus_[0])),
      monitor_(monitor),
      one_(*this),
      radix_(*this) {
  const size_t topBit = bitLength(modulus_) - 1;
  one_.words()[topBit / 64] = Word{1} << topBit % 64;
  for (size_t bit = topBit; bit < 64 * (words_ + 1); ++bit) one_ += one_;
  radix_ = (one_ + one_).pow(64 * (words_ + 1));
}

void Ring::reduceOnce(Word* a, bool overflowed) const {
  if (overflowed || !isBelow(a, modulus_.data(), words_)) subtractWords(a, modulus_.data(), words_);
}

// Montgomery's reduction, column by column. With q the modulus and R the radix, the sum is below count * q * R / 2^64
// even if the left factors are not reduced, so the result is below 2q before the last subtraction.
template <size_t Fixed>
void Ring::dotInto(Word* out, Strided a, Strided b, size_t count) const {
  const size_t w = Fixed != 0 ? Fixed : words_;
  std::array<Word, Fixed != 0 ? Fixed + 1 : 32> nearby;
  std::vector<Word> far(w < nearby.size() ? 0 : w + 1);
  Word* quotient = far.empty() ? nearby.data() : far.data();
  const auto wordsOf = [](const Residue& x) { return Fixed != 0 ? x.small_.data() : x.words(); };
  const Word* q = modulus_.data();
  Column column;
#pragma GCC unroll 9
  for (size_t c = 0; c <= 2 * w; ++c) {
    const size_t first = c < w ? 0 : c - w + 1;
    for (size_t term = 0; term < count && first < w; ++term) {
      const Word* x = wordsOf(a.first[term * a.stride]);
      const Word* y = wordsOf(b.first[term * b.stride]);
      for (size_t i = first; i < std::min(c + 1, w); ++i) column.add(x[i], y[c - i]);
    }
    for (size_t i = first; i < std::min(c, w + 1); ++i) column.add(quotient[i], q[c - i]);
    if (c <= w) {
      quotient[c] = static_cast<Word>(column.low) * negatedInverse_;
      column.add(quotient[c], q[0]);
      column.shiftOut();
    } else {
      out[c - w - 1] = column.shiftOut();
    }
  }
  if (column.low != 0 || !isBelow(out, q, w)) subtractWords(out, q, w);
}

Residue Ring::dot(Strided a, Strided b, size_t count) const {
  monitor_.check();
  Residue result(*this);
  switch (words_) {
    case 1: dotInto<1>(result.words(), a, b, count); break;
    case 2: dotInto<2>(result.words(), a, b, count); break;
    case 3: dotInto<3>(result.words(), a, b, count); break;
    case 4: dotInto<4>(result.words(), a, b, count); break;
    default: dotInto<0>(result.words(), a, b, count);
  }
  return result;
}

Residue Ring::integer(std::int64_t value) const {
  return value < 0 ? -word(-static_cast<Word>(value)) : word(static_cast<Word>(value));
}

Residue Ring::natural(std::span<const Word> value) const {
  Residue unreduced(*this);
  std::copy_n(value.begin(), std::min(value.size(), words_), unreduced.words());
  Residue result = unreduced * radix_;
  if (value.size() <= words_) return result;
  const Residue shift = integer(2).pow(64 * words_);
  Residue place = shift;
  for (size_t first = words_; first < value.size(); first += words_, place *= shift) {
    result += natural(value.subspan(first, std::min(words_, value.size() - first))) * place;
  }
  return result;
}

Residue::Residue(const Ring& ring) : ring_(&ring), large_(ring.words_ > kInlineWords ? ring.words_ : 0) {}

bool Residue::isZero() const { return bitLength({words(), ring_->words_}) == 0; }

bool Residue::isUnit() const { return !pow(ring_->precision_).isZero(); }

bool Residue::operator==(const Residue& other) const {
  return std::equal(words(), words() + ring_->words_, other.words());
}

Natural Residue::lift() const {
  Residue plainOne(*ring_);
  plainOne.words()[0] = 1;
  const Residue plain = *this * plainOne;
  return {plain.words(), plain.words() + ring_->words_};
}

Residue& Residue::operator+=(const Residue& other) {
  ring_->reduceOnce(words(), addWords(words(), other.words(), ring_->words_));
  return *this;
}

Residue& Residue::operator-=(const Residue& other) {
  if (subtractWords(words(), other.words(), ring_->words_)) addWords(words(), ring_->modulus_.data(), ring_->words_);
  return *this;
}

Residue Residue::operator*(const Residue& other) const { return ring_->dot({this}, {&other}, 1); }

Residue Residue::pow(std::span<const Word> exponent) const {
  const size_t bits = bitLength(exponent);
  if (bits == 0) return ring_->one_;
  Residue result = *this;
  for (size_t bit = bits - 1; bit-- > 0;) {
    result *= result;
    if (bitsAt(exponent, bit, 1) != 0) result *= *this;
  }
  return result;
}

// Fermat's theorem gives the first digit, and Newton's method doubles the digits.
Residue Residue::inverse() const {
  Natural exponent = ring_->p_;
  Natural two(exponent.size());
  two[0] = 2;
  subtractWords(exponent.data(), two.data(), exponent.size());
  Residue result = pow(exponent);
  for (size_t digits = 1; digits < ring_->precision_; digits *= 2) result += result * (ring_->one_ - *this * result);
  require(*this * result == ring_->one_, Cause::Internal, "The kernel divided by a number that is not a unit.");
  return result;
}

// The radix is a unit, so Montgomery's form can be divided as it stands.
Residue Residue::dividedByPrime(size_t exponent) const {
  Residue result = *this;
  for (size_t i = 0; i < exponent; ++i) {
    require(divideBy({result.words(), ring_->words_}, ring_->p_[0]) == 0, Cause::Internal,
            "A division by p that should be exact was not.");
  }
  return result;
}

}  // namespace coleman

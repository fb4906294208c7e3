#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "arith/natural.hpp"
#include "runtime/monitor.hpp"

namespace coleman {

class Ring;

// An element of a Ring, which must outlive it. Operands belong to one ring.
class Residue {
 public:
  // Zero.
  explicit Residue(const Ring& ring);

  const Ring& ring() const { return *ring_; }
  bool isZero() const;
  bool isUnit() const;
  bool operator==(const Residue& other) const;

  // The representative in [0, p^k).
  Natural lift() const;

  Residue& operator+=(const Residue& other);
  Residue& operator-=(const Residue& other);
  Residue& operator*=(const Residue& other) { return *this = *this * other; }
  friend Residue operator+(Residue a, const Residue& b) { return a += b; }
  friend Residue operator-(Residue a, const Residue& b) { return a -= b; }
  Residue operator-() const { return Residue(*ring_) - *this; }
  Residue operator*(const Residue& other) const;

  Residue pow(std::span<const Word> exponent) const;
  Residue pow(Word exponent) const { return pow(std::span(&exponent, 1)); }

  // Of a unit. Anything else is an internal failure.
  Residue inverse() const;

  // A quotient by p^exponent, so right modulo p^(k - exponent), for p of one word. The proofs promise that the
  // division is exact; if it is not, that is an internal failure, never a wrong digit.
  Residue dividedByPrime(size_t exponent) const;

 private:
  friend class Ring;
  static constexpr size_t kInlineWords = 4;

  Word* words() { return large_.empty() ? small_.data() : large_.data(); }
  const Word* words() const { return large_.empty() ? small_.data() : large_.data(); }

  const Ring* ring_;
  std::array<Word, kInlineWords> small_{};
  std::vector<Word> large_;
};

// Every `stride`-th residue of an array.
struct Strided {
  const Residue* first;
  size_t stride = 1;
};

// Z/p^k for an odd prime p, one residue at a time, in any number w of words. Residues are kept fully reduced, in
// Montgomery's form with radix 2^(64(w + 1)). The spare word lets a dot product of any length be reduced once.
class Ring {
 public:
  // Products check `monitor`, which makes all scalar code abortable.
  Ring(const Natural& p, size_t precision, const Monitor& monitor);
  Ring(const Ring&) = delete;
  Ring& operator=(const Ring&) = delete;

  const Natural& prime() const { return p_; }
  size_t precision() const { return precision_; }
  const Monitor& monitor() const { return monitor_; }
  const Natural& modulus() const { return modulus_; }

  Residue zero() const { return Residue(*this); }
  const Residue& one() const { return one_; }
  Residue integer(std::int64_t value) const;
  Residue natural(std::span<const Word> value) const;
  Residue word(Word value) const { return natural(std::span(&value, 1)); }

  // The same representative, as an element of this ring.
  Residue convert(const Residue& other) const { return natural(other.lift()); }

  Residue dot(Strided a, Strided b, size_t count) const;

 private:
  friend class Residue;

  template <size_t Fixed>
  void dotInto(Word* out, Strided a, Strided b, size_t count) const;
  void reduceOnce(Word* a, bool overflowed) const;

  Natural p_;
  size_t precision_;
  Natural modulus_;
  size_t words_;
  Word negatedInverse_;
  const Monitor& monitor_;
  Residue one_;
  Residue radix_;
};

}  // namespace coleman

#pragma once

#include <array>

#include "arith/word.hpp"

namespace coleman {

// Transforms have at most 2^kMaxTransformBits values.
constexpr size_t kMaxTransformBits = 30;

// Enough for products of numbers of kMaxLimbs limbs.
constexpr size_t kMaxPrimes = 540;

// Each of the first kMaxPrimes primes has more bits than this.
constexpr double kPrimeBits = 49.98;

struct FourierPrime {
  Word p;
  std::array<Word, kMaxTransformBits + 1> roots;  // roots[k] has order 2^k, and is the square of the next
};

// The primes below 2^50 that are 1 modulo 2^kMaxTransformBits, largest first. Found on first use.
const FourierPrime& fourierPrime(size_t index);

inline Word mulMod(Word a, Word b, Word p) { return static_cast<Word>(DoubleWord{a} * b % p); }
Word powMod(Word base, Word exponent, Word p);

}  // namespace coleman

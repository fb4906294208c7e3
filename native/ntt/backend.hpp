// What an instruction set provides, and the choice between them.
//
// Transforms are modulo primes P just below 2^50. Block j of a level is a residue modulo x^size - w[j]^2, and its
// halves are blocks 2j and 2j + 1 of the next level, so one table w serves every length. The way back is the
// transpose of the way there, with the same table: it inverts, times the length, but reverses the indices.
#pragma once

#include "arith/differences.hpp"
#include "arith/lane_kernels.hpp"

namespace coleman {

constexpr size_t kMinTransform = 4 * kMaxLanes;

struct TransformPrime {
  Word p;
  Word inverse;  // 1/p modulo 2^64
  double real;
  double reciprocal;
  const Word* twiddles;
};

// The constants of the explicit Chinese remainder theorem; see convolver.cpp. They are doubles if montgomeryBits is 0.
struct Remaindering {
  size_t count;
  const TransformPrime* primes;
  const Word* reciprocals;  // 2^(limbBits + kFractionBits) / P
  const Word* multiples;    // count + 1 numbers of `limbs` limbs
};

constexpr size_t kFractionBits = 20;

// The spectrum whose value i is values[i] * kernel[i], plus reflected[-1 - i] * secondKernel[i] if those are given.
struct SpectralProduct {
  const Word* values;
  const Word* kernel;
  const Word* reflected = nullptr;
  const Word* secondKernel = nullptr;
};

// Values are in a form that only these kernels know. A multiplier for x is x * 2^montgomeryBits modulo P: the least
// residue, or if montgomeryBits is 0, the residue nearest to zero as a double.
struct TransformKernels {
  size_t montgomeryBits;

  // out[i] = in[i] * factor, all as multipliers.
  void (*scaleMultipliers)(const TransformPrime&, Word* out, const Word* in, Word factor, size_t count);

  // Turns the output of a forward transform into multipliers, for the values over 2^montgomeryBits.
  void (*normalize)(const TransformPrime&, Word* data, size_t count);

  // out[count - 1 - i] = the sum over t of (limb t of in[i]) * factors[t].
  void (*fromLimbs)(const TransformPrime&, Word* out, Strip in, size_t limbs, const Word* factors, size_t count);

  // Two levels on the columns [first, first + count) of a block cut into quarters.
  void (*forwardPass)(const TransformPrime&, Word* data, size_t size, size_t block, size_t first, size_t count);
  void (*backwardPass)(const TransformPrime&, Word* data, size_t size, size_t block, size_t first, size_t count);

  // All levels of a block of at least kMinTransform values. The kernels of a product are multipliers.
  void (*forwardLeaf)(const TransformPrime&, Word* data, size_t size, size_t block);
  void (*backwardLeaf)(const TransformPrime&, Word* out, const SpectralProduct&, size_t size, size_t block);

  // Modulo prime j, the i-th number is in[2j * half + i] + in[(2j + 1) * half + i]: the last level of the way back.
  // Stores (offset + that number, recombined by `multiples`) / 2^(2 * limbBits).
  void (*toLimbs)(const LaneModulus&, const Remaindering*, Strip out, const Word* in, size_t half, const Word* offset,
                  size_t count);
};

struct Backend {
  const char* name;
  LaneKernels lanes;
  TransformKernels transforms;
  Tabulate tabulate;
  // For the cost model, per lane, on data in cache. Measured on an AMD Zen 5; only their rough size matters.
  double butterflySeconds;
  double limbProductSeconds;
};

extern const Backend kPortable;
extern const Backend kAvx2;
extern const Backend kAvx512Ifma;
extern const Backend kNeon;

// Those that this processor and system can run, fastest first. Null past the last.
const Backend* availableBackend(size_t index);

}  // namespace coleman

#include <immintrin.h>

#include "ntt/butterflies.hpp"
#include "ntt/integer_field.hpp"

namespace coleman {
namespace {

struct Ifma {
  using Vec = Word __attribute__((vector_size(64)));
  using Operand = Vec;
  static constexpr size_t kLanes = 8;
  static constexpr size_t kPairs = 4;
  static constexpr size_t kLimbBits = 52;
  static constexpr size_t kWordBits = 52;

  COLEMAN_INLINE static __m512i raw(Vec a) { return __builtin_bit_cast(__m512i, a); }
  COLEMAN_INLINE static Vec vec(__m512i a) { return __builtin_bit_cast(Vec, a); }

  // The multiplications read the low 52 bits of their operands and ignore the rest.
  COLEMAN_INLINE static Operand operand(Vec a) { return a; }
  COLEMAN_INLINE static Operand lowLimb(Vec a) { return a; }

  COLEMAN_INLINE static Vec broadcast(Word a) { return Vec{} + a; }
  COLEMAN_INLINE static Vec carry(Vec a) { return vec(raw(a) >> kLimbBits); }
  COLEMAN_INLINE static Vec min(Vec a, Vec b) { return a < b ? a : b; }
  COLEMAN_INLINE static Vec mulLow(Vec a, Vec b) { return vec(_mm512_madd52lo_epu64(raw(Vec{}), raw(a), raw(b))); }
  COLEMAN_INLINE static Vec mulHigh(Vec sum, Vec a, Vec b) {
    return vec(_mm512_madd52hi_epu64(raw(sum), raw(a), raw(b)));
  }

  COLEMAN_INLINE static void mulAdd(Vec& low, Vec& high, Operand a, Operand b) {
    low = vec(_mm512_madd52lo_epu64(raw(low), raw(a), raw(b)));
    high = mulHigh(high, a, b);
  }

  COLEMAN_INLINE static Vec pick(Vec a, Vec b, Vec lanes) {
    return vec(_mm512_permutex2var_epi64(raw(a), raw(lanes), raw(b)));
  }
  COLEMAN_INLINE static Vec evens(Vec a, Vec b) { return pick(a, b, Vec{0, 2, 4, 6, 8, 10, 12, 14}); }
  COLEMAN_INLINE static Vec odds(Vec a, Vec b) { return pick(a, b, Vec{1, 3, 5, 7, 9, 11, 13, 15}); }
  COLEMAN_INLINE static Vec reverse(Vec a) { return pick(a, a, Vec{7, 6, 5, 4, 3, 2, 1, 0}); }

  // After each perfect shuffle, lane i belongs to block i mod 2^Level.
  template <int Level>
  COLEMAN_INLINE static void regroup(Vec& x, Vec& y) {
    const Vec low = pick(x, y, Vec{0, 8, 1, 9, 2, 10, 3, 11});
    y = pick(x, y, Vec{4, 12, 5, 13, 6, 14, 7, 15});
    x = low;
  }

  template <int Level>
  COLEMAN_INLINE static void ungroup(Vec& x, Vec& y) {
    const Vec first = evens(x, y);
    y = odds(x, y);
    x = first;
  }

  template <int Level>
  COLEMAN_INLINE static Vec twiddles(const Word* from) {
    if constexpr (Level == 0) return broadcast(*from);
    if constexpr (Level == 1) {
      return vec(_mm512_maskz_broadcast_i32x4(0xffff, _mm_loadu_si128(reinterpret_cast<const __m128i*>(from))));
    }
    if constexpr (Level == 2) {
      return vec(_mm512_maskz_broadcast_i64x4(0xff, _mm256_loadu_si256(reinterpret_cast<const __m256i*>(from))));
    }
    return loadVec<Ifma>(from);
  }
};

}  // namespace

constinit const Backend kAvx512Ifma = {
    .name = "avx512ifma",
    .lanes = laneKernels<Ifma>(),
    .transforms = Butterflies<Ifma, IntegerField<Ifma>>::kernels(),
    .tabulate = tabulate<Ifma>,
    .butterflySeconds = 0.11e-9,
    .limbProductSeconds = 0.045e-9,
};

}  // namespace coleman

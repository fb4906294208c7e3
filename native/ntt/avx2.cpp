#include <immintrin.h>

#include "ntt/butterflies.hpp"
#include "ntt/float_field.hpp"
#include "ntt/twice.hpp"

namespace coleman {
namespace {

struct Avx2Lanes {
  using Vec = Word __attribute__((vector_size(32)));
  using Operand = double __attribute__((vector_size(32)));
  static constexpr size_t kLanes = 4;
  static constexpr size_t kPairs = 4;

  COLEMAN_INLINE static __m256d raw(Vec a) { return __builtin_bit_cast(__m256d, a); }
  COLEMAN_INLINE static Vec vec(__m256d a) { return __builtin_bit_cast(Vec, a); }

  COLEMAN_INLINE static Operand real(Vec a) { return __builtin_bit_cast(Operand, a); }
  COLEMAN_INLINE static Vec bits(Operand a) { return __builtin_bit_cast(Vec, a); }
  COLEMAN_INLINE static Vec broadcast(Word a) { return Vec{} + a; }
  COLEMAN_INLINE static Operand fusedAdd(Operand a, Operand b, Operand c) { return _mm256_fmadd_pd(a, b, c); }
  COLEMAN_INLINE static Operand fusedSubtract(Operand a, Operand b, Operand c) { return _mm256_fnmadd_pd(a, b, c); }

  COLEMAN_INLINE static Vec evens(Vec a, Vec b) {
    return vec(_mm256_permute4x64_pd(_mm256_unpacklo_pd(raw(a), raw(b)), 0xd8));
  }
  COLEMAN_INLINE static Vec odds(Vec a, Vec b) {
    return vec(_mm256_permute4x64_pd(_mm256_unpackhi_pd(raw(a), raw(b)), 0xd8));
  }
  COLEMAN_INLINE static Vec reverse(Vec a) { return vec(_mm256_permute4x64_pd(raw(a), 0x1b)); }

  // Level 1 exchanges halves and level 2 single lanes. Each is its own inverse.
  template <int Level>
  COLEMAN_INLINE static void regroup(Vec& x, Vec& y) {
    const __m256d a = raw(x);
    const __m256d b = raw(y);
    x = vec(Level == 1 ? _mm256_permute2f128_pd(a, b, 0x20) : _mm256_unpacklo_pd(a, b));
    y = vec(Level == 1 ? _mm256_permute2f128_pd(a, b, 0x31) : _mm256_unpackhi_pd(a, b));
  }

  template <int Level>
  COLEMAN_INLINE static void ungroup(Vec& x, Vec& y) {
    regroup<Level>(x, y);
  }

  template <int Level>
  COLEMAN_INLINE static Vec twiddles(const Word* from) {
    if constexpr (Level == 0) return broadcast(*from);
    if constexpr (Level == 1) return vec(_mm256_blend_pd(raw(broadcast(from[0])), raw(broadcast(from[1])), 0xc));
    return loadVec<Avx2Lanes>(from);
  }
};

using Avx2 = FloatIsa<Avx2Lanes>;
using Wide = FloatIsa<Twice<Avx2Lanes>>;

}  // namespace

// A plain copy of a pair would go through the stack.
template <>
COLEMAN_INLINE Wide::Vec loadVec<Wide>(const Word* from) {
  return Wide::load(from);
}

template <>
COLEMAN_INLINE void storeVec<Wide>(Word* to, Wide::Vec value) {
  Wide::store(to, value);
}

constinit const Backend kAvx2 = {
    .name = "avx2",
    .lanes = laneKernels<Wide>(),
    .transforms = Butterflies<Avx2, FloatField<Avx2>>::kernels<Wide, FloatField<Wide>>(),
    .tabulate = tabulate<Avx2>,
    .butterflySeconds = 0.22e-9,
    .limbProductSeconds = 0.16e-9,
};

}  // namespace coleman

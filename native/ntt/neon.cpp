// Empty elsewhere, so that tools which read every file need no cross compiler.
#ifdef __aarch64__

#include <arm_neon.h>

#include "ntt/butterflies.hpp"
#include "ntt/float_field.hpp"

namespace coleman {
namespace {

struct NeonLanes {
  using Vec = Word __attribute__((vector_size(16)));
  using Operand = float64x2_t;
  static constexpr size_t kLanes = 2;
  static constexpr size_t kPairs = 4;

  COLEMAN_INLINE static Operand real(Vec a) { return __builtin_bit_cast(Operand, a); }
  COLEMAN_INLINE static Vec bits(Operand a) { return __builtin_bit_cast(Vec, a); }
  COLEMAN_INLINE static Vec broadcast(Word a) { return Vec{a, a}; }
  COLEMAN_INLINE static Operand fusedAdd(Operand a, Operand b, Operand c) { return vfmaq_f64(c, a, b); }
  COLEMAN_INLINE static Operand fusedSubtract(Operand a, Operand b, Operand c) { return vfmsq_f64(c, a, b); }

  COLEMAN_INLINE static Vec evens(Vec a, Vec b) { return Vec{a[0], b[0]}; }
  COLEMAN_INLINE static Vec odds(Vec a, Vec b) { return Vec{a[1], b[1]}; }
  COLEMAN_INLINE static Vec reverse(Vec a) { return Vec{a[1], a[0]}; }

  template <int Level>
  COLEMAN_INLINE static void regroup(Vec& x, Vec& y) {
    const Vec first = evens(x, y);
    y = odds(x, y);
    x = first;
  }

  template <int Level>
  COLEMAN_INLINE static void ungroup(Vec& x, Vec& y) {
    regroup<Level>(x, y);
  }

  template <int Level>
  COLEMAN_INLINE static Vec twiddles(const Word* from) {
    return Level == 0 ? broadcast(*from) : loadVec<NeonLanes>(from);
  }
};

using Neon = FloatIsa<NeonLanes>;

}  // namespace

// The costs are those of AVX2 on half the lanes; they have not been measured on a real processor.
constinit const Backend kNeon = {
    .name = "neon",
    .lanes = laneKernels<Neon>(),
    .transforms = Butterflies<Neon, FloatField<Neon>>::kernels(),
    .tabulate = tabulate<Neon>,
    .butterflySeconds = 0.44e-9,
    .limbProductSeconds = 0.32e-9,
};

}  // namespace coleman

#endif

// The values of polynomials modulo p < 2^30 at 0, 1, 2, ..., by finite differences. Like lane_arithmetic.hpp, it is
// written once over an instruction set and calls no library function.
#pragma once

#include "arith/word.hpp"

namespace coleman {

// Of kCount polynomials. Those of even order lie in [0, p), and those of odd order in [-p, 0), so that each sum needs
// one correction.
struct Differences {
  static constexpr size_t kCount = 16;
  static constexpr size_t kMostDegree = 8;

  std::int32_t p;
  size_t degree;
  std::int32_t ofOrder[kMostDegree + 1][kCount];
};

// Moves on by `steps` arguments, and stores the kCount values at each of those that it leaves.
using Tabulate = void (*)(std::uint32_t* out, Differences&, size_t steps);

template <class Isa, size_t kDegree = Differences::kMostDegree>
void tabulate(std::uint32_t* out, Differences& state, size_t steps) {
  if constexpr (kDegree > 1) {
    if (state.degree < kDegree) return tabulate<Isa, kDegree - 1>(out, state, steps);
  }
  constexpr size_t kWidth = Isa::kLanes < 2 ? 4 : 2 * Isa::kLanes;
  using Vec [[gnu::vector_size(4 * kWidth)]] = std::int32_t;
  const Vec p = Vec{} + state.p;
  for (size_t first = 0; first < Differences::kCount; first += kWidth) {
    Vec d[kDegree + 1];
#pragma GCC unroll 9
    for (size_t i = 0; i <= kDegree; ++i) __builtin_memcpy(&d[i], state.ofOrder[i] + first, sizeof p);
    for (size_t step = 0; step < steps; ++step) {
      __builtin_memcpy(out + step * Differences::kCount + first, &d[0], sizeof p);
#pragma GCC unroll 8
      for (size_t i = 0; i < kDegree; ++i) {
        const Vec sum = d[i] + d[i + 1];
        d[i] = i % 2 == 0 ? sum + (p & (sum >> 31)) : sum - (p & ~(sum >> 31));
      }
    }
#pragma GCC unroll 8
    for (size_t i = 0; i < kDegree; ++i) __builtin_memcpy(state.ofOrder[i] + first, &d[i], sizeof p);
  }
}

}  // namespace coleman

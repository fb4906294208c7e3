// The kernels of lane_kernels.hpp, written once over an instruction set `Isa`. Each Isa lives in an anonymous
// namespace and this code calls no library function, so the linker cannot mix code for different processors.
//
// Isa gives: Vec (unsigned lanes), Operand (a limb ready to be multiplied), kLanes, kLimbBits, broadcast,
// operand, lowLimb (the operand of the low bits), evens, odds, carry (arithmetic shift by kLimbBits), and
// mulAdd(low, high, a, b), which adds a * b to
// low + high * 2^kLimbBits and changes each of the two by at most 2^kLimbBits.
#pragma once

#include "arith/lane_kernels.hpp"

#define COLEMAN_INLINE [[gnu::always_inline]] inline

namespace coleman {

template <class Isa>
COLEMAN_INLINE typename Isa::Vec loadVec(const Word* from) {
  typename Isa::Vec value;
  __builtin_memcpy(&value, from, sizeof value);
  return value;
}

template <class Isa>
COLEMAN_INLINE void storeVec(Word* to, typename Isa::Vec value) {
  __builtin_memcpy(to, &value, sizeof value);
}

// Long numbers, one per lane, as columns that carry late. `Fixed` is the number of limbs, or 0 if it is only
// known at run time.
template <class Isa, size_t Fixed>
class Limbs {
 public:
  using Vec = typename Isa::Vec;
  using Operand = typename Isa::Operand;
  static constexpr size_t kCapacity = Fixed != 0 ? Fixed : kMaxLimbs;
  using Number = Operand[kCapacity];
  using Columns = Vec[2 * kCapacity + 1];

  COLEMAN_INLINE explicit Limbs(const LaneModulus& modulus)
      : limbs_(modulus.limbs), negatedInverse_(splat(modulus.negatedInverse)) {
    broadcast(q_, modulus.q);
  }

  COLEMAN_INLINE size_t limbs() const { return Fixed != 0 ? Fixed : limbs_; }

  COLEMAN_INLINE static Operand splat(Word limb) { return Isa::operand(Isa::broadcast(limb)); }

  COLEMAN_INLINE void broadcast(Operand* to, const Word* from) const {
    for (size_t t = 0; t < limbs(); ++t) to[t] = splat(from[t]);
  }

  COLEMAN_INLINE void load(Operand* to, Strip from, size_t index) const {
    for (size_t t = 0; t < limbs(); ++t) to[t] = Isa::operand(loadVec<Isa>(from.data + t * from.stride + index));
  }

  // Every second residue of two vectors.
  template <bool Odd>
  COLEMAN_INLINE void loadHalf(Operand* to, const Word* from, size_t stride) const {
    for (size_t t = 0; t < limbs(); ++t) {
      // A batch has more rows than the processor follows by itself.
      if (Odd) __builtin_prefetch(from + t * stride + 32);
      if (Odd && Isa::kLanes == 8) __builtin_prefetch(from + t * stride + 40);
      const Vec first = loadVec<Isa>(from + t * stride);
      const Vec second = loadVec<Isa>(from + t * stride + Isa::kLanes);
      to[t] = Isa::operand(Odd ? Isa::odds(first, second) : Isa::evens(first, second));
    }
  }

  COLEMAN_INLINE void clear(Vec* columns) const {
    for (size_t c = 0; c < 2 * limbs(); ++c) columns[c] = Vec{};
  }

  // Sets limbs() + 2 columns to a constant.
  COLEMAN_INLINE void start(Vec* columns, const Word* constant) const {
    for (size_t t = 0; t < limbs(); ++t) columns[t] = Isa::broadcast(constant[t]);
    columns[limbs()] = columns[limbs() + 1] = Vec{};
  }

  // Adds a * (the number whose limb t is limbOf(t)).
  template <class LimbOf>
  COLEMAN_INLINE void addMultiple(Vec* columns, Operand a, LimbOf limbOf) const {
    Vec low = columns[0];
    for (size_t t = 0; t < limbs(); ++t) {
      Vec high = columns[t + 1];
      Isa::mulAdd(low, high, a, limbOf(t));
      columns[t] = low;
      low = high;
    }
    columns[limbs()] = low;
  }

  COLEMAN_INLINE void addRow(Vec* columns, Operand a, const Operand* b) const {
    addMultiple(columns, a, [b](size_t t) { return b[t]; });
  }

  COLEMAN_INLINE void addProduct(Vec* columns, const Operand* a, const Operand* b) const {
    const size_t rows = limbs();
#pragma GCC unroll 4
    for (size_t t = 0; t < rows; ++t) addRow(columns + t, a[t], b);
  }

  // A column has room for 2048 parts, of which a product or a reduction adds 2 * limbs <= 512. So carry after
  // each 1024 parts.
  COLEMAN_INLINE void addDot(Vec* columns, const Operand* a, const Operand* b, size_t count) const {
    for (size_t term = 0, room = 512 / limbs(); term < count; ++term) {
      addProduct(columns, a + term * limbs(), b + term * limbs());
      if (--room != 0) continue;
      room = 512 / limbs();
      for (size_t c = 0; c + 1 < 2 * limbs(); ++c) {
        columns[c + 1] += Isa::carry(columns[c]);
        columns[c] &= kMask;
      }
    }
  }

  // Montgomery's reduction: stores columns / 2^(rounds * kLimbBits) modulo q, at most q above the plain quotient.
  COLEMAN_INLINE void reduce(Vec* columns, size_t rounds, Word* to, size_t stride) const {
#pragma GCC unroll 4
    for (size_t r = 0; r < rounds; ++r) {
      Vec quotient{};
      Vec unused{};
      Isa::mulAdd(quotient, unused, Isa::lowLimb(columns[r]), negatedInverse_);
      addRow(columns + r, Isa::lowLimb(quotient), q_);
      columns[r + 1] += Isa::carry(columns[r]);
    }
    Vec carried{};
    for (size_t t = 0; t < limbs(); ++t) {
      const Vec column = columns[rounds + t] + carried;
      storeVec<Isa>(to + t * stride, column & kMask);
      carried = Isa::carry(column);
    }
  }

  COLEMAN_INLINE void multiply(const Operand* a, const Operand* b, Word* to, size_t stride) const {
    Columns columns;
    clear(columns);
    addProduct(columns, a, b);
    reduce(columns, limbs(), to, stride);
  }

 private:
  static constexpr Word kMask = (Word{1} << Isa::kLimbBits) - 1;
  size_t limbs_;
  Operand negatedInverse_;
  Number q_;
};

// Calls Kernel::run with the Limbs that suit the modulus. Short moduli stay in registers.
template <class Isa, class Kernel>
struct ByLimbs {
  template <size_t Fixed, class... Arguments>
  [[gnu::noinline]] static void with(const LaneModulus& modulus, Arguments... arguments) {
    Kernel::run(Limbs<Isa, Fixed>(modulus), arguments...);
  }

  template <class... Arguments>
  static void call(const LaneModulus& modulus, Arguments... arguments) {
    switch (modulus.limbs) {
      case 1: return with<1>(modulus, arguments...);
      case 2: return with<2>(modulus, arguments...);
      case 3: return with<3>(modulus, arguments...);
      case 4: return with<4>(modulus, arguments...);
      default: return with<0>(modulus, arguments...);
    }
  }
};

template <class Isa>
struct Multiply {
  template <class L>
  COLEMAN_INLINE static void run(const L& limbs, Strip out, Strip a, Strip b, size_t count) {
    typename L::Number x;
    typename L::Number y;
    for (size_t i = 0; i < count; i += Isa::kLanes) {
      limbs.load(x, a, i);
      limbs.load(y, b, i);
      limbs.multiply(x, y, out.data + i, out.stride);
    }
  }
};

template <class Isa>
struct Scale {
  template <class L>
  COLEMAN_INLINE static void run(const L& limbs, Strip out, Strip a, const Word* factor, size_t count) {
    typename L::Number x;
    typename L::Number y;
    limbs.broadcast(y, factor);
    for (size_t i = 0; i < count; i += Isa::kLanes) {
      limbs.load(x, a, i);
      limbs.multiply(x, y, out.data + i, out.stride);
    }
  }
};

template <class Isa>
struct Progression {
  template <class L>
  COLEMAN_INLINE static void run(const L& limbs, Strip out, const Word* start, const Word* step, Word first,
                                 size_t count) {
    static constexpr Word kOffsets[kMaxLanes] = {0, 1, 2, 3, 4, 5, 6, 7};
    typename L::Number difference;
    limbs.broadcast(difference, step);
    for (size_t i = 0; i < count; i += Isa::kLanes) {
      typename L::Columns columns;
      limbs.start(columns, start);
      limbs.addRow(columns, Isa::operand(loadVec<Isa>(kOffsets) + (first + i)), difference);
      limbs.reduce(columns, 1, out.data + i, out.stride);
    }
  }
};

// (A, B, D)(A', B', D') = (AA', AB' + BD', DD'). An entry sums at most m + 1 products, each below 4q^2.
template <class Isa>
struct MultiplyPairs {
  using Operand = typename Isa::Operand;

  template <class L>
  COLEMAN_INLINE static void run(const L& limbs, Shape shape, Strip out, Strip in, size_t count, Word* scratch) {
    for (size_t i = 0; i < count; i += Isa::kLanes) {
      oneVector(limbs, shape, {out.data + i, out.stride}, {in.data + 2 * i, in.stride},
                reinterpret_cast<Operand*>(scratch));
    }
  }

  template <class L>
  COLEMAN_INLINE static void oneVector(const L& limbs, Shape shape, Strip out, Strip in, Operand* left) {
    const size_t size = limbs.limbs();
    const size_t m = shape.m;
    const size_t width = m + shape.n;
    const auto source = [&](size_t entry) { return in.data + entry * size * in.stride; };
    const auto target = [&](size_t entry) { return out.data + entry * size * out.stride; };
    Operand* right = left + m * m * size;
    typename L::Number x;
    typename L::Number y;
    for (size_t row = 0; row < m; ++row) {
      for (size_t j = 0; j < m; ++j) {
        limbs.template loadHalf<false>(left + (row * m + j) * size, source(row * width + j), in.stride);
      }
    }
    for (size_t j = 0; j < width; ++j) {
      for (size_t row = 0; row < m; ++row) {
        limbs.template loadHalf<true>(right + row * size, source(row * width + j), in.stride);
      }
      for (size_t row = 0; row < m; ++row) {
        typename L::Columns columns;
        limbs.clear(columns);
        limbs.addDot(columns, left + row * m * size, right, m);
        if (j >= m) {
          limbs.template loadHalf<false>(x, source(row * width + j), in.stride);
          limbs.template loadHalf<true>(y, source(m * width + j - m), in.stride);
          limbs.addProduct(columns, x, y);
        }
        limbs.reduce(columns, size, target(row * width + j), out.stride);
      }
    }
    for (size_t entry = m * width; entry < m * width + shape.scalars; ++entry) {
      limbs.template loadHalf<false>(x, source(entry), in.stride);
      limbs.template loadHalf<true>(y, source(entry), in.stride);
      limbs.multiply(x, y, target(entry), out.stride);
    }
  }
};

template <class Isa>
constexpr LaneKernels laneKernels() {
  return {
      .lanes = Isa::kLanes,
      .limbBits = Isa::kLimbBits,
      .multiply = ByLimbs<Isa, Multiply<Isa>>::call,
      .scale = ByLimbs<Isa, Scale<Isa>>::call,
      .progression = ByLimbs<Isa, Progression<Isa>>::call,
      .multiplyPairs = ByLimbs<Isa, MultiplyPairs<Isa>>::call,
  };
}

}  // namespace coleman

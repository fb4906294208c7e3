#include "ntt/butterflies.hpp"
#include "ntt/integer_field.hpp"

namespace coleman {
namespace {

struct Portable {
  using Vec = Word;
  using Operand = Word;
  static constexpr size_t kLanes = 1;
  static constexpr size_t kPairs = 2;
  static constexpr size_t kLimbBits = 52;
  static constexpr size_t kWordBits = 64;

  static Vec broadcast(Word a) { return a; }
  static Operand operand(Vec a) { return a; }
  static Operand lowLimb(Vec a) { return a & ((Word{1} << kLimbBits) - 1); }
  static Vec carry(Vec a) { return static_cast<Word>(static_cast<std::int64_t>(a) >> kLimbBits); }
  static Vec min(Vec a, Vec b) { return a < b ? a : b; }
  static Vec mulLow(Vec a, Vec b) { return a * b; }
  static Vec mulHigh(Vec sum, Vec a, Vec b) { return sum + static_cast<Word>(DoubleWord{a} * b >> 64); }

  static void mulAdd(Vec& low, Vec& high, Operand a, Operand b) {
    const DoubleWord product = DoubleWord{a << (64 - kLimbBits)} * b;
    low += static_cast<Word>(product) >> (64 - kLimbBits);
    high += static_cast<Word>(product >> 64);
  }

  static Vec evens(Vec a, Vec /*unused*/) { return a; }
  static Vec odds(Vec /*unused*/, Vec b) { return b; }
  static Vec reverse(Vec a) { return a; }

  template <int Level>
  static Vec twiddles(const Word* from) {
    return *from;
  }
};

}  // namespace

constinit const Backend kPortable = {
    .name = "portable",
    .lanes = laneKernels<Portable>(),
    .transforms = Butterflies<Portable, IntegerField<Portable>>::kernels(),
    .tabulate = tabulate<Portable>,
    .butterflySeconds = 0.75e-9,
    .limbProductSeconds = 0.45e-9,
};

}  // namespace coleman

#include "ntt/primes.hpp"

#include <cmath>
#include <mutex>

#include "runtime/failure.hpp"

namespace coleman {
namespace {

constexpr Word kStep = Word{1} << kMaxTransformBits;

// Proth's theorem: as p - 1 has a power of two above the square root of p as a factor, p is prime if some
// a^((p - 1)/2) is -1. Returns such an a, or 0 to skip p.
Word prothWitness(Word p) {
  for (const Word a : {3, 5, 7, 11, 13}) {
    const Word symbol = powMod(a, (p - 1) / 2, p);
    if (symbol != 1) return symbol == p - 1 ? a : 0;
  }
  return 0;
}

FourierPrime primeBelow(Word bound) {
  FourierPrime prime{.p = bound, .roots = {}};
  Word witness = 0;
  while (witness == 0) witness = prothWitness(prime.p -= kStep);
  require(std::log2(static_cast<double>(prime.p)) > kPrimeBits, Cause::Internal, "A transform prime is too small.");
  Word root = powMod(witness, (prime.p - 1) / kStep, prime.p);
  for (size_t k = kMaxTransformBits + 1; k-- > 0; root = mulMod(root, root, prime.p)) prime.roots[k] = root;
  return prime;
}

}  // namespace

Word powMod(Word base, Word exponent, Word p) {
  Word result = 1;
  for (; exponent != 0; exponent /= 2, base = mulMod(base, base, p)) {
    if (exponent % 2 != 0) result = mulMod(result, base, p);
  }
  return result;
}

// Nothing here has a destructor, so a job may still be running when the process exits.
const FourierPrime& fourierPrime(size_t index) {
  static std::array<FourierPrime, kMaxPrimes> primes;
  static size_t found = 0;
  static auto& mutex = *new std::mutex;
  require(index < kMaxPrimes, Cause::Limit, "The modulus is too long for the transforms.");
  const std::lock_guard lock(mutex);
  for (; found <= index; ++found) primes[found] = primeBelow(found == 0 ? (Word{1} << 50) + 1 : primes[found - 1].p);
  return primes[index];
}

}  // namespace coleman

#include "group/count.hpp"

#include "group/character.hpp"
#include "group/elliptic.hpp"
#include "group/jacobian.hpp"

namespace coleman::group {
namespace {

using Coefficients = std::vector<std::int64_t>;

// Up to these primes, sums of the character are quicker than a search in genus 1 and 2. The first is above 229, from
// where a curve of genus 1 or its twist has a point that decides (Mestre).
constexpr std::array<Word, 3> kSummedUpTo{0, 4000, 60};
// Up to this prime a_2 may be summed: in genus 3, and in genus 2 if the search fails.
constexpr Word kMostForTwoSums = 4096;
// The candidates in genus 1 are numbered in one word.
constexpr size_t kMostEllipticBits = 120;

// Measured on a Zen 5 core.
constexpr double kSumSeconds = 1.2e-9;
constexpr double kInverseSecondsPerBit = 3e-9;

double real(size_t n) { return static_cast<double>(n); }
Natural naturalOf(DoubleWord n) { return {static_cast<Word>(n), static_cast<Word>(n >> 64)}; }

// One addition within a batch.
double stepSeconds(double bits, size_t genus) {
  if (genus == 1) return bits < 63 ? 18e-9 : 75e-9;
  return genus == 2 ? 70e-9 : 70e-9 * real(genus * genus) + real(genus + 3) / 2 * bits * kInverseSecondsPerBit;
}

SearchBudget budgetFor(double bits, size_t genus, const Resources& resources) {
  const bool isQuick = bits < 100;  // then a table of more than 2^28 bytes would save only seconds
  const double most = resources.thrifty && isQuick ? 0x1p28 : 0x1p33;
  const double bytes = std::min(resources.memoryLimit / real(resources.threads), most);
  return {std::bit_floor(static_cast<Word>(std::max(bytes / 16, 1.0))) - 1, stepSeconds(bits, genus)};
}

DoubleWord floorSqrt(DoubleWord n) {
  if (n == 0) return 0;
  auto root = static_cast<DoubleWord>(std::sqrt(static_cast<double>(n)));
  root = (root + n / root) / 2;  // Newton's step never falls short
  while (root * root > n) --root;
  return root;
}

// The Jacobian of the quartic F is y^2 = x^3 - 27 I x - 27 J, for its invariants I and J; a cubic is a quartic too.
// The roots of the new cubic are the points of order 2, which give the order modulo 2, or modulo 4 if there are three.
template <class Integer>
Coefficients countElliptic(const PrimeField<Integer>& k, const Polynomial<Integer, 16>& f, const SearchBudget& budget,
                           Monitor& monitor) {
  const auto term = [&](int factor, auto... indices) {
    Integer product = k.element(static_cast<Integer>(std::abs(factor)));
    ((product = k.mul(product, f[indices])), ...);
    return factor < 0 ? k.neg(product) : product;
  };
  const Integer i = k.add(k.add(term(12, 4, 0), term(-3, 3, 1)), term(1, 2, 2));
  const Integer j = k.add(k.add(k.add(term(72, 4, 2, 0), term(9, 3, 2, 1)), term(-2, 2, 2, 2)),
                          k.add(term(-27, 4, 1, 1), term(-27, 3, 3, 0)));
  const Integer a = k.mul(term(-27), i);
  const Integer b = k.mul(term(-27), j);

  const Integer p = k.prime();
  const Polynomials<Integer, 16> ring(k);
  const Polynomial<Integer, 16> cubic{b, a, 0, k.one()};
  const Polynomial<Integer, 16> x{0, k.one()};
  Polynomial<Integer, 16> power{k.one()};
  const Natural exponent = naturalOf(p);
  for (size_t bit = bitLength(exponent); bit-- > 0;) {
    power = ring.mulMod(power, (p >> bit) % 2 == 1 ? ring.mul(power, x) : power, cubic);
  }
  const int roots = ring.gcd(ring.sub(power, x), cubic).divisor.degree();
  const Word step = roots == 3 ? 4 : 2;

  const DoubleWord middle = DoubleWord{p} + 1;
  const DoubleWord radius = floorSqrt(4 * DoubleWord{p});
  DoubleWord least = middle - radius;
  while (least % step != static_cast<Word>(roots == 0)) ++least;
  const Family family{{naturalOf(least), naturalOf(2 * middle - least)},
                      static_cast<Word>((middle + radius - least) / step + 1)};
  const Candidates candidates{{family}, {step}, 1};
  const auto choice = Search(candidates, budget, monitor).run([&](size_t side) {
    const Integer n = side == 0 ? k.one() : k.nonSquare();
    return std::optional(Elliptic(k, k.mul(a, k.mul(n, n)), k.mul(k.mul(b, n), k.mul(n, n))));
  });
  if (!choice) return {};
  return {static_cast<std::int64_t>(least + DoubleWord{choice->k} * step - middle)};
}

template <size_t kMostGenus>
std::optional<Choice> searchIn(const Field& field, std::span<const Word> f, const Candidates& candidates,
                               const SearchBudget& budget, Monitor& monitor) {
  return Search(candidates, budget, monitor).run([&](size_t side) {
    const typename Jacobian<kMostGenus>::Poly curve(f);
    const Word factor = side == 0 ? field.one() : field.nonSquare();
    return Jacobian<kMostGenus>::of(field,
                                    typename Jacobian<kMostGenus>::Ring(field).scale(curve, factor).coefficients());
  });
}

// Given 1, a_1, ..., a_(g-1) in genus 2 or 3, the least and the greatest a_g that the Weil bounds allow. In genus 2,
// t^2 + a_1 t + a_2 - 2p has its roots in [-2 sqrt p, 2 sqrt p]. In genus 3, the cubes of the six eigenvalues
// sum to 3 a_1 a_2 - a_1^3 - 3 a_3.
std::array<std::int64_t, 2> lastRange(std::int64_t p, const Coefficients& a) {
  const auto root = [](std::int64_t n) { return static_cast<std::int64_t>(floorSqrt(static_cast<Word>(n))); };
  if (a.size() == 2) return {root(4 * p * a[1] * a[1]) - 2 * p, a[1] * a[1] / 4 + 2 * p};
  const std::int64_t middle = 3 * a[1] * a[2] - a[1] * a[1] * a[1];
  return {(middle - root(36 * p * p * p)) / 3 - 1, (middle + root(36 * p * p * p)) / 3 + 1};
}

Coefficients countBySums(const Field& field, std::span<const Word> f, size_t genus, const SearchBudget& budget,
                         const Backend& backend, Monitor& monitor) {
  const auto summed = [&](size_t last) {
    monitor.advance(kSumSeconds * std::pow(real(field.prime()), real(last)));
    return coefficientsBySums(field, f, last, backend, monitor);
  };
  if (genus < 3 && field.prime() <= kSummedUpTo[genus]) return summed(genus);
  const auto p = static_cast<std::int64_t>(field.prime());
  Coefficients a = summed(genus - 1);
  std::array<std::int64_t, 2> orders{};  // of the curve and its twist, without a_g
  for (size_t i = 0; i < genus; ++i) {
    const std::int64_t part = a[i] * (1 + p * (genus - i > 1 ? p : 1) * (genus - i > 2 ? p : 1));
    orders = {orders[0] + part, orders[1] + (i % 2 == 0 ? part : -part)};
  }
  auto [least, most] = lastRange(p, a);
  least = std::max({least, -orders[0], genus == 2 ? -orders[1] : least});  // no order is negative
  const Family family{{Natural{static_cast<Word>(orders[0] + least)},
                       Natural{static_cast<Word>(orders[1] + (genus == 2 ? least : -least))}},
                      static_cast<Word>(most - least + 1)};
  const auto choice = searchIn<kLowGenus>(field, f, {{family}, {1}, genus}, budget, monitor);
  if (!choice) return genus == 2 && field.prime() <= kMostForTwoSums ? summed(2) : Coefficients{};
  a.push_back(least + static_cast<std::int64_t>(choice->k));
  return a;
}

template <class Integer>
Coefficients countIn(const PrimeField<Integer>& field, const Curve& curve, const SearchBudget& budget,
                     const Backend& backend, Monitor& monitor) {
  const size_t genus = genusOf(curve);
  const Polynomials<Integer, 16> ring(field);
  const auto f = ring.reduce(curve);
  if (f.size() < 2 * genus + 2 || !ring.isSquarefree(f)) return {};
  if constexpr (std::is_same_v<Integer, Word>) {
    if (genus > 1 || field.prime() <= kSummedUpTo[1]) {
      const Coefficients a = countBySums(field, f.coefficients(), genus, budget, backend, monitor);
      return a.empty() ? a : Coefficients(a.begin() + 1, a.end());
    }
  }
  return countElliptic(field, f, budget, monitor);
}

}  // namespace

Estimate estimateSearch(const Natural& p, size_t genus, double families, double candidates,
                        const Resources& resources) {
  const double bits = logarithm2(p);
  if (bitLength(p) > (genus == 1 ? kMostEllipticBits : 63) || candidates > 0x1p63) return {INFINITY, 0};
  const SearchBudget budget = budgetFor(bits, genus, resources);
  const Word babies = budget.babiesFor(genus == 1 || genus % 2 == 0 ? candidates : 2 * candidates);
  const double steps = real(babies) + candidates / real(2 * babies + 1);
  const double ladder = real(genus) * bits * (1.5 + families / 3);
  return {(steps + ladder) * budget.stepSeconds + ladder * bits * kInverseSecondsPerBit,
          real(sizeof(Word) * SearchBudget::slotsFor(babies))};
}

Estimate estimateCount(const Natural& p, size_t genus, const Resources& resources) {
  const double size = std::exp2(logarithm2(p));
  if (genus == 1) return estimateSearch(p, 1, 1, 2 * std::sqrt(size), resources);
  if (genus > 3 || size > real(genus == 2 ? kMostSummedPrime : kMostForTwoSums)) return {INFINITY, 0};
  const Estimate last = estimateSearch(p, genus, 1, 4 * std::pow(size, real(genus) / 2), resources);
  const double missesCache = std::clamp(size / 0x1p20, 1.0, 4.0);
  return {last.seconds + kSumSeconds * missesCache * std::pow(size, real(genus - 1)), std::max(last.bytes, size)};
}

Coefficients count(const Curve& curve, const Natural& p, const Resources& resources, Monitor& monitor) {
  const SearchBudget budget = budgetFor(logarithm2(p), genusOf(curve), resources);
  if (bitLength(p) <= 63) return countIn(Field(p[0]), curve, budget, *resources.backend, monitor);
  return countIn(PrimeField<DoubleWord>(p[0] | DoubleWord{p.size() > 1 ? p[1] : 0} << 64), curve, budget,
                 *resources.backend, monitor);
}

std::optional<Choice> search(const Curve& curve, Word p, const Candidates& candidates, const Resources& resources,
                             Monitor& monitor) {
  const Field field(p);
  const auto f = Jacobian<kAnyGenus>::smoothCurve(field, curve);
  const SearchBudget budget = budgetFor(std::log2(real(p)), candidates.genus, resources);
  const auto inGenus = candidates.genus <= kLowGenus ? searchIn<kLowGenus> : searchIn<kAnyGenus>;
  return inGenus(field, f.coefficients(), candidates, budget, monitor);
}

}  // namespace coleman::group

// With chi the quadratic character, the sum of chi(Res(u, F)) T^deg(u) over the monic u is an Euler product. It is
// det(1 - T Frobenius) but for the factor 1 - chi(c) T at infinity, where c is the coefficient of x^(2g + 2).
// Montgomery's form multiplies by 2^64, a square, so chi does not see it.
#include "group/character.hpp"

#include <array>

namespace coleman::group {
namespace {

constexpr size_t kLanes = Differences::kCount;
constexpr size_t kChunk = 128;
using Values = std::span<const std::uint32_t>;

class Character {
 public:
  Character(const Field& field, const Backend& backend, const Monitor& monitor)
      : field_(field), backend_(backend), monitor_(monitor), table_(field.prime(), -1) {
    const auto square = [&](size_t row, size_t i) { return field.mul(i * kLanes + row, i * kLanes + row); };
    visitValues(kLanes, field.prime() / 2 / kLanes + 1, 2, square, [&](Values squares) {
      std::int8_t* table = table_.data();
#pragma GCC unroll 4
      for (const std::uint32_t value : squares) table[value] = 1;
    });
    table_[0] = 0;
  }

  std::int64_t operator()(Word a) const { return table_[a]; }

  // The sum of chi(value(row, i)) over row < rows and i < count, where value has at most this degree in i.
  template <class Value>
  std::int64_t sum(size_t rows, size_t count, size_t degree, const Value& value) const {
    std::int64_t total = 0;
    visitValues(rows, count, degree, value, [&](Values values) {
      const std::int8_t* table = table_.data();
      int part = 0;
      for (size_t i = 0; i < values.size(); i += 4) {
        part += (table[values[i]] + table[values[i + 1]]) + (table[values[i + 2]] + table[values[i + 3]]);
      }
      total += part;
    });
    return total;
  }

 private:
  // Visits those values in chunks, with zeros to fill up the last kLanes rows.
  template <class Value, class Visit>
  void visitValues(size_t rows, size_t count, size_t degree, const Value& value, const Visit& visit) const {
    for (size_t first = 0; first < rows && count > 0; first += kLanes) {
      Differences state{static_cast<std::int32_t>(field_.prime()), degree, {}};
      for (size_t lane = 0; lane < kLanes; ++lane) {
        std::array<Word, Differences::kMostDegree + 1> d{};
        for (size_t i = 0; i <= degree && first + lane < rows; ++i) d[i] = value(first + lane, i);
        for (size_t order = 0; order <= degree; ++order) {
          state.ofOrder[order][lane] = static_cast<std::int32_t>(d[0]) - (order % 2 == 0 ? 0 : state.p);
          for (size_t i = 0; i + order < degree; ++i) d[i] = field_.sub(d[i + 1], d[i]);
        }
      }
      for (size_t done = 0; done < count; done += kChunk) {
        monitor_.check();
        const size_t steps = std::min(kChunk, count - done);
        alignas(64) std::array<std::uint32_t, kChunk * kLanes> chunk;
        backend_.tabulate(chunk.data(), state, steps);
        visit(Values(chunk.data(), steps * kLanes));
      }
    }
  }

  const Field& field_;
  const Backend& backend_;
  const Monitor& monitor_;
  std::vector<std::int8_t> table_;
};

}  // namespace

std::vector<std::int64_t> coefficientsBySums(const Field& k, std::span<const Word> f, size_t last,
                                             const Backend& backend, const Monitor& monitor) {
  const Character chi(k, backend, monitor);
  const size_t degree = f.size() - 1;
  const Word p = k.prime();
  // Here and below, the integers modulo p stand for the elements that they represent, which are all of them.
  const auto at = [&](Word x) {
    Word value = 0;
    for (size_t i = f.size(); i-- > 0;) value = k.add(k.mul(value, x), f[i]);
    return value;
  };
  const std::int64_t atInfinity = f.size() % 2 == 1 ? chi(f.back()) : 0;
  std::int64_t a1 =
      atInfinity + chi.sum(kLanes, p / kLanes, degree, [&](size_t row, size_t i) { return at(i * kLanes + row); });
  for (Word x = p - p % kLanes; x < p; ++x) a1 += chi(at(x));
  if (last == 1) return {1, a1};
  const auto resultant = [&](Word b, Word c) {  // with x^2 - bx - c, modulo which F = r1 x + r0
    Word r0 = 0;
    Word r1 = 0;
    for (size_t i = f.size(); i-- > 0;) r0 = k.add(k.mul(std::exchange(r1, k.add(k.mul(r1, b), r0)), c), f[i]);
    return k.sub(k.mul(r0, k.add(r0, k.mul(b, r1))), k.mul(k.mul(r1, r1), c));
  };
  return {1, a1, atInfinity * a1 + chi.sum(p, p, degree, resultant)};
}

}  // namespace coleman::group

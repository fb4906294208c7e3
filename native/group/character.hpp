#pragma once

#include <vector>

#include "group/field.hpp"
#include "ntt/backend.hpp"
#include "runtime/monitor.hpp"

namespace coleman::group {

// The residues and their differences are kept in 32 bits, and the table takes p bytes.
constexpr Word kMostSummedPrime = Word{1} << 26;

// The coefficients 1, a_1, ..., a_last of det(1 - T Frobenius) for the smooth curve y^2 = F(x) of degree at most 8, by
// summing the quadratic character. It takes p^last steps, and `last` is 1 or 2.
std::vector<std::int64_t> coefficientsBySums(const Field& k, std::span<const Word> f, size_t last,
                                             const Backend& backend, const Monitor& monitor);

}  // namespace coleman::group

#pragma once

#include <span>
#include <vector>

#include "recurrence/plan.hpp"
#include "runtime/team.hpp"

namespace coleman {

// The products of M over sorted, disjoint, non-empty intervals, exactly, for any modulus. The cost is that of
// the whole span, gaps included; planProducts estimates it.
std::vector<Block> intervalProducts(const Recurrence& recurrence, std::span<const Interval> intervals,
                                    const Resources& resources, Team& team);

}  // namespace coleman

#pragma once

#include <span>
#include <vector>

#include "recurrence/folder.hpp"
#include "recurrence/plan.hpp"

namespace coleman {

// The method of Bostan, Gaudry and Schost. Giant step j is the product of the k steps after origin + jk. Returns,
// for each of the sorted, disjoint and non-empty `runs`, the product of the giant steps begin <= j < end.
// k is a power of two from kMinTransform on, and the integers up to 2k are units.
std::vector<Block> multiplyGiantSteps(const Recurrence& recurrence, Word origin, size_t k,
                                      std::span<const Interval> runs, const CostModel& model, const Backend& backend,
                                      Team& team);

}  // namespace coleman

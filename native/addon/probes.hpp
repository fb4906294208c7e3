#pragma once

#include "addon/values.hpp"

namespace coleman {

// binding.d.ts's `probe`: runs one layer of the kernel on its own, so that tests can compare it with bigint.
std::vector<Natural> runProbe(const Argument& probe);

}  // namespace coleman

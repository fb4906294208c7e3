#pragma once

#include <cstddef>
#include <cstdint>

namespace coleman {

using Word = std::uint64_t;
using DoubleWord = __uint128_t;
using std::size_t;

}  // namespace coleman

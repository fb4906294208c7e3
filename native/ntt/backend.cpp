#include "ntt/backend.hpp"

#include <array>

namespace coleman {

const Backend* availableBackend(size_t index) {
  std::array<const Backend*, 3> backends{};
  size_t count = 0;
#ifdef __x86_64__
  // These checks also ask the operating system whether it saves the wide registers.
  __builtin_cpu_init();
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512ifma")) backends[count++] = &kAvx512Ifma;
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) backends[count++] = &kAvx2;
#endif
#ifdef __aarch64__
  backends[count++] = &kNeon;
#endif
  backends[count++] = &kPortable;
  return index < count ? backends[index] : nullptr;
}

}  // namespace coleman

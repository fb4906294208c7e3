#include "runtime/buffer.hpp"

#include <new>

// AddressSanitizer only sees the bounds of what comes from operator new.
#if defined(__linux__) && !defined(__SANITIZE_ADDRESS__)
#define COLEMAN_MAPS_PAGES
#include <sys/mman.h>
#endif

namespace coleman {
namespace {

constexpr std::align_val_t kAlignment{64};

}  // namespace

Buffer::Buffer(std::size_t words) {
  const std::size_t bytes = words * sizeof(std::uint64_t);
#ifdef COLEMAN_MAPS_PAGES
  constexpr std::size_t kHugePage = std::size_t{1} << 21;
  // One huge page is cleared in the time of about 60 faults on small pages.
  if (bytes >= kHugePage / 8) {
    mappedBytes_ = (bytes + 2 * kHugePage - 1) / kHugePage * kHugePage;
    mapping_ = mmap(nullptr, mappedBytes_, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapping_ == MAP_FAILED) throw std::bad_alloc();
    const std::size_t gap = -reinterpret_cast<std::uintptr_t>(mapping_) % kHugePage;
    data_ = static_cast<std::uint64_t*>(mapping_) + gap / sizeof(std::uint64_t);
    madvise(mapping_, mappedBytes_, MADV_HUGEPAGE);
    return;
  }
#endif
  data_ = static_cast<std::uint64_t*>(::operator new(bytes, kAlignment));
}

Buffer::~Buffer() {
#ifdef COLEMAN_MAPS_PAGES
  if (mapping_ != nullptr) {
    munmap(mapping_, mappedBytes_);
    return;
  }
#endif
  ::operator delete(data_, kAlignment);
}

}  // namespace coleman

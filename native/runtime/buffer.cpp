#include "runtime/buffer.hpp"

#include <new>

// AddressSanitizer only sees the bounds of what comes from operator new.
#if defined(__linux__) && !defined(__SANITIZE_ADDRESS__)
#define COLEMAN_MAPS_PAGES
#include <sys/mman.h>
#endif

namespace coleman {
namespace {

constexpr std::size_t kAlignment = 64;

}  // namespace

#ifdef COLEMAN_MAPS_PAGES

Buffer::Buffer(std::size_t words) {
  constexpr std::size_t kHugePage = std::size_t{1} << 21;
  const std::size_t bytes = words * sizeof(std::uint64_t);
  // One huge page is cleared in the time of about 60 faults on small pages.
  const bool mapped = bytes >= kHugePage / 8;
  if (mapped) {
    mappedBytes_ = (bytes + 2 * kHugePage - 1) / kHugePage * kHugePage;
    block_ = mmap(nullptr, mappedBytes_, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (block_ == MAP_FAILED) throw std::bad_alloc();
    madvise(block_, mappedBytes_, MADV_HUGEPAGE);
  } else {
    // Not the aligned operator new: glibc 2.36 may not reuse those blocks, and then the heap grows from job to job.
    block_ = ::operator new(bytes + kAlignment);
  }
  const std::size_t gap = -reinterpret_cast<std::uintptr_t>(block_) % (mapped ? kHugePage : kAlignment);
  data_ = static_cast<std::uint64_t*>(block_) + gap / sizeof(std::uint64_t);
}

Buffer::~Buffer() {
  if (mappedBytes_ > 0) {
    munmap(block_, mappedBytes_);
  } else {
    ::operator delete(block_);
  }
}

#else

Buffer::Buffer(std::size_t words)
    : data_(static_cast<std::uint64_t*>(::operator new (words * sizeof(std::uint64_t), std::align_val_t{kAlignment}))) {
}

Buffer::~Buffer() { ::operator delete (data_, std::align_val_t{kAlignment}); }

#endif

}  // namespace coleman

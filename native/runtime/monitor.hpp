#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>

#include "runtime/failure.hpp"

namespace coleman {

// What a running job shares with its caller. Work is counted in the cost model's seconds.
class Monitor {
 public:
  explicit Monitor(double expectedSeconds = 1) : expectedSeconds_(std::max(expectedSeconds, 1e-9)) {}

  void abort() { aborted_.store(true, std::memory_order_relaxed); }

  // Every loop that can run long calls this, directly or through a Ring or a Team.
  void check() const { require(!aborted_.load(std::memory_order_relaxed), Cause::Aborted, "The job was aborted."); }

  void advance(double seconds) {
    done_.fetch_add(static_cast<std::uint64_t>(std::min(seconds / expectedSeconds_, 1.0) * kWhole),
                    std::memory_order_relaxed);
  }

  double fraction() const { return std::min(static_cast<double>(done_.load(std::memory_order_relaxed)) / kWhole, 1.0); }

 private:
  static constexpr double kWhole = 0x1p40;
  double expectedSeconds_;
  std::atomic<bool> aborted_{false};
  alignas(64) std::atomic<std::uint64_t> done_{0};  // apart from the flag, which every thread reads
};

}  // namespace coleman

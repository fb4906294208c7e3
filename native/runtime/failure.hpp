#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

namespace coleman {

// The causes that binding.d.ts calls KernelErrorCode.
enum class Cause : std::uint8_t { InvalidInput, Unsupported, Limit, Aborted, Internal };

class Failure : public std::runtime_error {
 public:
  Failure(Cause cause, const std::string& message) : std::runtime_error(message), cause_(cause) {}
  Cause cause() const { return cause_; }

 private:
  Cause cause_;
};

inline void require(bool condition, Cause cause, const char* message) {
  if (!condition) throw Failure(cause, message);
}

}  // namespace coleman

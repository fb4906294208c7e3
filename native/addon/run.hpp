#pragma once

#include <napi.h>

#include <functional>

#include "recurrence/plan.hpp"
#include "runtime/team.hpp"

namespace coleman {

// Makes the result into a JavaScript value, on the main thread.
using Delivery = std::function<Napi::Value(Napi::Env)>;

// Must not touch JavaScript.
using Work = std::function<Delivery(Team&)>;

// Starts the work on a thread of its own, and returns binding.d.ts's Run. If the environment ends first, the work
// is aborted and waited for.
Napi::Value startRun(Napi::Env env, const Estimate& estimate, size_t threads, Work work);

}  // namespace coleman

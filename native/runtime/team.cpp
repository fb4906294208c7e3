#include "runtime/team.hpp"

#include <chrono>

namespace coleman {
namespace {

// Waking a sleeping thread takes about 50 microseconds, more than many loops do, so poll for a while first.
template <class Ready>
bool poll(const Ready& ready) {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::microseconds(200);
  while (!ready()) {
    if (std::chrono::steady_clock::now() > deadline) return false;
    std::this_thread::yield();  // the awaited thread may share this core
  }
  return true;
}

}  // namespace

Team::Team(std::size_t threads, Monitor& monitor) : monitor_(monitor) {
  helpers_.reserve(threads - 1);
  for (std::size_t worker = 1; worker < threads; ++worker) {
    try {
      helpers_.emplace_back([this, worker] { serve(worker); });
    } catch (const std::exception&) {
      break;  // The system allows no more threads; fewer give the same answer.
    }
  }
}

Team::~Team() {
  {
    const std::lock_guard lock(mutex_);
    closing_ = true;
    ++generation_;
  }
  posted_.notify_all();
  for (std::thread& helper : helpers_) helper.join();
}

void Team::run(Loop& loop) {
  const bool shared = loop.count > 1 && !helpers_.empty();
  if (shared) {
    {
      const std::lock_guard lock(mutex_);
      current_ = &loop;
      ++generation_;
    }
    posted_.notify_all();
  }
  drain(loop, 0);
  if (shared) {
    std::unique_lock lock(mutex_);
    current_ = nullptr;
    lock.unlock();
    const auto idle = [this] { return busy_ == 0; };
    if (!poll(idle)) {
      lock.lock();
      finished_.wait(lock, idle);
    }
  }
  if (loop.error) std::rethrow_exception(loop.error);
}

void Team::drain(Loop& loop, std::size_t worker) {
  try {
    for (std::size_t task = loop.next++; task < loop.count; task = loop.next++) {
      monitor_.check();
      loop.call(loop.body, task, worker);
    }
  } catch (...) {
    const std::lock_guard lock(mutex_);
    if (!loop.error) loop.error = std::current_exception();
    loop.next = loop.count;
  }
}

void Team::serve(std::size_t worker) {
  for (std::size_t seen = 0;;) {
    const auto changed = [&] { return generation_ != seen; };
    poll(changed);
    std::unique_lock lock(mutex_);
    posted_.wait(lock, changed);
    if (closing_) return;
    seen = generation_;
    Loop* loop = current_;
    if (loop == nullptr || worker >= loop->count) continue;
    ++busy_;
    lock.unlock();
    drain(*loop, worker);
    lock.lock();
    if (--busy_ == 0) finished_.notify_one();
  }
}

}  // namespace coleman

#pragma once

#include <atomic>
#include <condition_variable>
#include <cstddef>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

#include "runtime/monitor.hpp"

namespace coleman {

// The threads of one job. The calling thread is worker 0, so a team of one starts nothing.
class Team {
 public:
  Team(std::size_t threads, Monitor& monitor);
  ~Team();
  Team(const Team&) = delete;
  Team& operator=(const Team&) = delete;

  std::size_t size() const { return helpers_.size() + 1; }
  Monitor& monitor() const { return monitor_; }

  // Calls body(task, worker) for each task < count, with worker < min(size(), count) if `worker` is used to pick
  // scratch space: no two calls with the same worker overlap. Rethrows the first exception.
  template <class Body>
  void forEach(std::size_t count, const Body& body) {
    Loop loop(count, &body, [](const void* erased, std::size_t task, std::size_t worker) {
      (*static_cast<const Body*>(erased))(task, worker);
    });
    run(loop);
  }

 private:
  struct Loop {
    using Call = void (*)(const void*, std::size_t, std::size_t);
    Loop(std::size_t tasks, const void* erased, Call caller) : count(tasks), body(erased), call(caller) {}
    std::size_t count;
    const void* body;
    Call call;
    std::atomic<std::size_t> next{0};
    std::exception_ptr error;
  };

  void run(Loop& loop);
  void drain(Loop& loop, std::size_t worker);
  void serve(std::size_t worker);

  Monitor& monitor_;
  std::mutex mutex_;
  std::condition_variable posted_;
  std::condition_variable finished_;
  Loop* current_ = nullptr;
  bool closing_ = false;
  std::atomic<std::size_t> generation_{0};
  std::atomic<std::size_t> busy_{0};
  std::vector<std::thread> helpers_;
};

}  // namespace coleman

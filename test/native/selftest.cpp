// Runs the kernel without Node, so that the sanitizers can watch it: every instruction set, with one thread and
// with several, against products taken one residue at a time, and one method against the other.
#include <chrono>
#include <cstdio>
#include <random>
#include <thread>

#include "double/data.hpp"
#include "frobenius/job.hpp"
#include "group/character.hpp"
#include "group/count.hpp"
#include "recurrence/dense.hpp"

namespace coleman {
namespace {

class SelfTest {
 public:
  int run() {
    for (size_t i = 0; availableBackend(i) != nullptr; ++i) {
      for (const size_t threads : {1, 2, 5}) {
#ifdef __SANITIZE_THREAD__
        // One thread has no races, and all instruction sets share out their work alike.
        if (threads == 1 || i > 0) continue;
#endif
        resources_ = {.backend = availableBackend(i), .threads = threads, .memoryLimit = 1e9, .blockBits = {}};
        checkProducts(1000003, 1, {2, 1, 1}, 70000, 8);
        checkProducts(1000003, 4, {3, 0, 0}, 9000, 6);
        checkProducts(131, 9, {1, 2, 2}, 20000, 5);
        checkProducts(65537, 20, {2, 0, 0}, 5000, 6);
        checkProducts(3, 50, {2, 1, 1}, 3000, 0);
        checkProducts(1000003, 2, {2, 1, 1, 2}, 30000, 7);
        checkProducts(65537, 3, {2, 2, 2, 3}, 9000, 7);
        checkProducts(65537, 2, {1, 1, 1, 5}, 9000, 7);
        checkProducts(3, 30, {1, 1, 1, 5}, 2000, 0);
        checkDouble({3001, 2, 5, 2});
        checkDouble({7, 6, 4, 1});
        checkProducts(1000003, 2, {2, 1, 1}, 9000, 6, {{1}, {0}, {1}});
        checkProducts(7, 170, {1, 2, 2}, 300, 0, {{2}, {6}, {3}, {1}});
        checkExtension({100003, 3, 5, 0});
        checkExtension({100003, 2, 3, 2});
        checkMethods({1009, 3, 5, 2});
        checkMethods({100003, 1, 7, 1});
        checkMethods({1000003, 3, 5, 0});
        checkMethods({2147483659, 1, 3, 1});
        checkLittleMemory({1000003, 1, 5, 0});
        checkLittleMemory({1000003, 3, 4, 0});
        checkAbort();
      }
    }
    for (size_t degree = 3; degree <= 8; ++degree) checkCount(degree < 5 ? 4099 : 211, degree);
    std::printf("%d passed, %d failed\n", passed_, failed_);
    return failed_ == 0 ? 0 : 1;
  }

 private:
  void expect(bool condition, const char* what, Word p) {
    ++(condition ? passed_ : failed_);
    if (condition) return;
    std::printf("%s: p = %llu, %s, %zu threads\n", what, static_cast<unsigned long long>(p), resources_.backend->name,
                resources_.threads);
  }

  Block randomBlock(const Ring& ring, Shape shape) {
    Block block(ring, shape);
    for (Residue& entry : block.entries()) {
      for (size_t c = 0; c < ring.rank(); ++c) entry.setCoordinate(c, ring.base().word(random_()).pow(20));
    }
    return block;
  }

  void checkProducts(Word p, size_t precision, Shape shape, Word steps, size_t blockBits,
                     const std::vector<Natural>& modulus = {}) {
    Monitor monitor;
    Team team(resources_.threads, monitor);
    const Ring ring({p}, precision, monitor, modulus);
    Recurrence recurrence{randomBlock(ring, shape), randomBlock(ring, shape), {}};
    while (recurrence.higher.size() + 1 < shape.degree) recurrence.higher.push_back(randomBlock(ring, shape));
    const std::vector<Interval> intervals{{7, 8}, {8, 61}, {61, steps / 3}, {steps / 2, steps}};
    Resources forced = resources_;
    forced.blockBits = blockBits;
    const std::vector<Block> products = intervalProducts(recurrence, intervals, forced, team);
    for (size_t i = 0; i < intervals.size(); ++i) {
      Block plain = Block::identity(ring, shape);
      for (Word x = intervals[i].begin; x < intervals[i].end; ++x) plain = plain * recurrence.at(x + 1);
      expect(products[i].entries() == plain.entries(), "an interval product differs from the plain one", p);
    }
  }

  static FrobeniusJob jobOf(const FrobeniusShape& shape) {
    FrobeniusJob job{shape, {}, {}};
    for (size_t i = 0; i <= shape.degree; ++i) job.curve.push_back({i == shape.degree ? 1 : 3 * i * i + i + 1});
    for (size_t i = 0; i < shape.points; ++i) job.xs.push_back({i + 2});
    return job;
  }

  void checkMethods(const FrobeniusShape& shape) {
    Monitor monitor;
    Team team(resources_.threads, monitor);
    expect(kHarvey.run(jobOf(shape), resources_, team).rows == kVertical.run(jobOf(shape), resources_, team).rows,
           "the two methods differ", shape.p);
  }

  // Each plan has less memory than the one before, and so keeps fewer spectra.
  void checkLittleMemory(const FrobeniusShape& shape) {
    Monitor monitor;
    Team team(resources_.threads, monitor);
    Resources forced = resources_;
    forced.blockBits = 10;
    const FrobeniusResult ample = kVertical.run(jobOf(shape), forced, team);
    for (size_t plan = 0; plan < 2; ++plan) {
      forced.memoryLimit = kVertical.estimate(shape, forced).bytes - 1;
      expect(kVertical.run(jobOf(shape), forced, team).rows == ample.rows, "less memory changes the data", shape.p);
    }
  }

  // Its first rows are the single data.
  void checkDouble(const FrobeniusShape& shape) {
    Monitor monitor;
    Team team(resources_.threads, monitor);
    Resources forced = resources_;
    forced.blockBits = 0;
    const FrobeniusResult plain = kDouble.run(jobOf(shape), forced, team);
    forced.blockBits = 7;
    expect(kDouble.run(jobOf(shape), forced, team).rows == plain.rows, "giant steps change the double data", shape.p);
    const FrobeniusResult single = kVertical.run(jobOf(shape), resources_, team);
    const Ring ring({shape.p}, shape.precision + plain.scale, monitor);
    const Residue shift = ring.word(shape.p).pow(plain.scale - single.scale);
    for (size_t i = 0; i < single.rows.size(); ++i) {
      expect(ring.natural(plain.rows[i].back()) == ring.natural(single.rows[i].back()) * shift,
             "the double data and the single differ", shape.p);
    }
  }

  // A job over Z_p, given over Z_p[i] for p = 3 modulo 4.
  void checkExtension(const FrobeniusShape& shape) {
    Monitor monitor;
    Team team(resources_.threads, monitor);
    const auto padded = [](const std::vector<Natural>& numbers) {
      std::vector<Natural> coordinates;
      for (const Natural& number : numbers) coordinates.insert(coordinates.end(), {number, Natural(number.size())});
      return coordinates;
    };
    const FrobeniusJob plain = jobOf(shape);
    FrobeniusJob job{shape, padded(plain.curve), padded(plain.xs), {{1}, {0}, {1}}, padded(plain.curve)};
    job.shape.rank = 2;
    Resources forced = resources_;
    forced.blockBits = 7;
    std::vector<std::vector<Natural>> rows = kVertical.run(plain, resources_, team).rows;
    for (std::vector<Natural>& row : rows) row = padded(row);
    expect(kVertical.run(job, forced, team).rows == rows, "an extension changes the data", shape.p);
    forced.memoryLimit = kVertical.estimate(job.shape, forced).bytes - 1;
    expect(kVertical.run(job, forced, team).rows == rows, "less memory changes an extension's data", shape.p);
  }

  // In genus 1 and 2 the sums reach the coefficient that the search finds.
  void checkCount(Word p, size_t degree) {
    const group::Field field(p);
    group::Curve curve;
    std::vector<Word> elements;
    for (const Natural& c : jobOf({p, 1, degree, 0}).curve)
      elements.push_back(field.element(curve.emplace_back(Signed{c, true})));
    Monitor monitor;
    const size_t genus = group::genusOf(curve);
    const auto found = group::count(curve, {p}, resources_, monitor);
    const auto summed =
        group::coefficientsBySums(field, elements, std::min<size_t>(genus, 2), *resources_.backend, monitor);
    expect(found.size() == genus && std::equal(summed.begin() + 1, summed.end(), found.begin()),
           "the search and the sums differ", p);
  }

  void checkAbort() {
    const FrobeniusShape shape{(Word{1} << 45) + 59, 1, 5, 0};
    Monitor monitor;
    Team team(resources_.threads, monitor);
    std::thread stopper([&] {
      std::this_thread::sleep_for(std::chrono::milliseconds(20));
      monitor.abort();
    });
    bool aborted = false;
    try {
      kVertical.run(jobOf(shape), resources_, team);
    } catch (const Failure& failure) {
      aborted = failure.cause() == Cause::Aborted;
    }
    stopper.join();
    expect(aborted, "an aborted job did not say so", shape.p);
  }

  std::mt19937_64 random_{1};
  Resources resources_{};
  int passed_ = 0;
  int failed_ = 0;
};

}  // namespace
}  // namespace coleman

int main() { return coleman::SelfTest().run(); }

#include "recurrence/plan.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "ntt/primes.hpp"
#include "recurrence/extrapolator.hpp"
#include "recurrence/folder.hpp"

namespace coleman {
namespace {

// The constants were fitted to timings on an AMD Zen 5; docs/performance.md says how to repeat them.
constexpr double kSecondsPerThread = 250e-6;
constexpr double kWordProductSeconds = 0.6e-9;
constexpr double kSecondsPerFreshByte = 0.05e-9;

// A thrifty plan takes this much memory freely, and more only for a job that is long in proportion.
constexpr double kThriftyBytes = 880e6;
constexpr double kThriftyBytesPerSecond = 48e6;

// Beyond this the sizes would overflow, and no machine has the memory.
constexpr double kMostWords = 0x1p52;

constexpr size_t kLeastBlockBits = std::countr_zero(kMinTransform);

double real(size_t count) { return static_cast<double>(count); }

bool fits(const Estimate& estimate, const Resources& resources) {
  const double thrifty = std::max(kThriftyBytes, kThriftyBytesPerSecond * estimate.seconds);
  return estimate.bytes <= resources.memoryLimit && (!resources.thrifty || estimate.bytes <= thrifty);
}

bool isBetter(const Estimate& a, const Estimate& b, const Resources& resources) {
  if (fits(a, resources) != fits(b, resources)) return fits(a, resources);
  return fits(a, resources) ? a.seconds < b.seconds : a.bytes < b.bytes;
}

// Each cut leaves up to k steps on either side, which are products of their own.
ProductsPlan planGiantSteps(const CostModel& model, double steps, size_t intervals, size_t bits,
                            const Resources& resources) {
  const size_t k = size_t{1} << bits;
  Estimate estimate = model.giantSteps(steps, k, resources.threads);
  const double ends = real(2 * intervals - 1);
  const Resources alone{
      .backend = resources.backend, .threads = 1, .memoryLimit = resources.memoryLimit, .blockBits = {}};
  const double length = std::max(real(k) / 2, std::min(real(k), steps / ends));
  const Estimate end = planProducts(model, std::min(length, steps / 2), 1, alone).estimate;
  estimate.seconds += ends * (end.seconds + 2 * model.blockSeconds());
  estimate.bytes = std::max(estimate.bytes, end.bytes * real(resources.threads)) + 2 * ends * model.blockBytes();
  return {ProductsPlan::Method::GiantSteps, bits, estimate};
}

}  // namespace

size_t usefulThreads(double seconds, size_t threads) {
  return static_cast<size_t>(std::clamp(seconds / kSecondsPerThread, 1.0, real(threads)));
}

CostModel::CostModel(const Natural& p, size_t precision, Shape shape, bool hasRatios, const Backend& backend)
    : shape_(shape),
      shifted_(Extrapolator::shiftedEntries(shape, hasRatios)),
      backend_(backend),
      modulusBits_(real(precision) * logarithm2(p) + 1e-6),
      words_(static_cast<size_t>(modulusBits_) / 64 + 1),
      limbs_(LaneRing::limbsFor(static_cast<size_t>(modulusBits_) + 1, shape.m + 1, backend.lanes)),
      lastUnit_(bitLength(p) > 62 ? Word{1} << 62 : p[0] - 1) {}

double CostModel::termSeconds() const { return kWordProductSeconds * real(words_ * (words_ + 1)); }

double CostModel::blockSeconds() const {
  return real(entriesOf(shape_)) * (real(shape_.m) * termSeconds() + residueSeconds());
}

double CostModel::blockBytes() const {
  return real(entriesOf(shape_)) * real(sizeof(Residue) + (words_ > 4 ? 8 * words_ + 16 : 0)) + 64;
}

double CostModel::pairSeconds() const {
  const double limbs = real(limbs_);
  return backend_.limbProductSeconds * real(entriesOf(shape_) + 1) * limbs * (real(shape_.m + 1) * limbs + 5);
}

double CostModel::stepSeconds() const {
  return pairSeconds() + backend_.limbProductSeconds * real((entriesOf(shape_) + 1) * (3 * limbs_ + 1));
}

// The last levels of a fold leave lanes empty, and each result is converted.
Estimate CostModel::laneSteps(double steps, size_t intervals, size_t threads) const {
  const double conversion = real(entriesOf(shape_)) * (3 * residueSeconds() + 20e-9);
  const auto longest = static_cast<Word>(steps / real(intervals)) + 1;
  return {
      .seconds =
          (steps + real(intervals * 3 * backend_.lanes.lanes)) * stepSeconds() + real(intervals + 3) * conversion,
      .bytes = 8 * real(Folder::words({shape_, limbs_}, longest, threads)) +
               real(2 * intervals + 2 * threads) * blockBytes(),
  };
}

// Of 2k values modulo one prime. Transforms slow down as they outgrow the caches.
double CostModel::transformSeconds(size_t k) const {
  const double levels = real(std::bit_width(k));
  const double memory = std::clamp(levels - 14, 0.0, 6.0) * 0.15e-9;
  return real(k) * ((levels + 2) * backend_.butterflySeconds + 2 * memory) + 30e-9;
}

double CostModel::loadSeconds(size_t k, size_t maxLength) const {
  const double primes = real(Convolver::primesFor(modulusBits_, maxLength));
  const double conversion = backend_.limbProductSeconds * real(k * limbs_) * (3 * primes + real(2 * limbs_ + 3));
  return real(shifted_ + 2) * (primes * transformSeconds(k) + conversion) + 300 * residueSeconds() + blockSeconds() +
         real(k) * pairSeconds() / 2;
}

double CostModel::nextSeconds(size_t k, size_t maxLength) const {
  const double primes = real(Convolver::primesFor(modulusBits_, maxLength));
  const double conversion = backend_.limbProductSeconds * real(k) * (primes + 4) * real(limbs_ + 2);
  return real(shifted_ + 2) * (primes * transformSeconds(k) + conversion) + 150 * residueSeconds() +
         real(k) * pairSeconds() * (k == maxLength ? 1 : 0.5);
}

Estimate CostModel::giantSteps(double steps, size_t k, size_t threads) const {
  const size_t primes = Convolver::primesFor(modulusBits_, k);
  if (real(entriesOf(shape_)) * real(primes) * real(k) > kMostWords) return {INFINITY, INFINITY};
  double doubling = laneSteps(real(kMinTransform * kMinTransform), 1, 1).seconds;
  for (size_t length = kMinTransform; length < k; length *= 2) {
    doubling += loadSeconds(length, k) + 3 * nextSeconds(length, k);
  }
  const double batches = std::max(std::ceil(std::floor(steps / real(k)) / real(k)), 1.0);
  const double starts = std::ceil(batches / real(lastUnit_ / k));
  const BatchLayout layout(shape_, limbs_);
  const double bytes =
      8 * real(Extrapolator::Sizes(layout, shifted_, primes, k, threads).total() + Folder::words(layout, k, threads));
  const double first = doubling + real(k) * pairSeconds() + (batches > 1 ? loadSeconds(k, k) : 0);
  const double setUp = 10e-6 + real(primes) * (1e-6 + real(primes) * 10e-9) + bytes * kSecondsPerFreshByte;
  return {setUp + starts * first + (batches - starts) * nextSeconds(k, k), bytes};
}

ProductsPlan planSingleSteps(const CostModel& model, double steps, size_t intervals, const Resources& resources) {
  const ProductsPlan scalar{
      ProductsPlan::Method::ScalarSteps,
      0,
      {steps * model.blockSeconds(), real(intervals + 3 * resources.threads) * model.blockBytes()}};
  if (!model.fitsLanes()) return scalar;
  const ProductsPlan lanes{ProductsPlan::Method::LaneSteps, 0, model.laneSteps(steps, intervals, resources.threads)};
  return isBetter(lanes.estimate, scalar.estimate, resources) ? lanes : scalar;
}

ProductsPlan planProducts(const CostModel& model, double steps, size_t intervals, const Resources& resources) {
  ProductsPlan best = planSingleSteps(model, steps, intervals, resources);
  if (!model.fitsLanes()) return best;
  for (size_t bits = kLeastBlockBits; bits < kMaxTransformBits; ++bits) {
    const size_t k = size_t{1} << bits;
    if (2 * k > model.lastUnit() || real(k) * real(k) > 4 * steps) break;
    if (resources.blockBits && bits > *resources.blockBits) break;
    const ProductsPlan plan = planGiantSteps(model, steps, intervals, bits, resources);
    if (resources.blockBits || isBetter(plan.estimate, best.estimate, resources)) best = plan;
  }
  return best;
}

}  // namespace coleman

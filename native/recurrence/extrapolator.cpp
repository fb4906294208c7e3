#include "recurrence/extrapolator.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace coleman {
namespace {

// Threads share out the work on single strips in chunks of this many residues. Each costs one scalar inversion.
constexpr size_t kChunk = 4096;

// A product longer than this fits in no cache, so a thread gains nothing by having one to itself.
constexpr size_t kCachedWords = size_t{1} << 22;

size_t scratchStride(size_t k) { return strideFor(2 * std::min(kChunk, k) + 4 * kMaxLanes); }

}  // namespace

// Long products are made by all threads together, as few at a time as divide evenly among them.
Extrapolator::Sizes::Sizes(const Setting& setting, size_t limbs, size_t primes, size_t threads)
    : twiddles(primes * setting.k),
      spectrum(2 * twiddles),
      slots(std::min(spectrum <= kCachedWords ? threads : threads / std::gcd(threads, 2 * primes),
                     shiftedEntries(setting.shape, setting.hasRatios))),
      kept(setting.keepsSpectra ? shiftedEntries(setting.shape, setting.hasRatios) : 0),
      reciprocals(limbs * strideFor(2 * setting.k + 1)),
      weights(limbs * strideFor(setting.k)),
      scratch(threads * limbs * scratchStride(setting.k)) {}

Extrapolator::Extrapolator(const LaneRing& lanes, const Backend& backend, const Setting& setting, Strip batch,
                           const Block& leading, std::vector<Residue> ratios, Word* workSpace, Team& team)
    : lanes_(lanes),
      shape_(setting.shape),
      k_(setting.k),
      layout_(shape_, lanes.limbs()),
      batch_(batch),
      ratios_(std::move(ratios)),
      shifted_(shiftedEntries(shape_, setting.hasRatios)),
      team_(team),
      sizes_(setting, lanes.limbs(), Convolver::primesFor(logarithm2(lanes.ring().modulus()), k_), team.size()),
      unused_(workSpace),
      convolver_(lanes, backend, k_, take(sizes_.twiddles), team),
      kernel_(take(sizes_.spectrum)),
      products_(take(sizes_.slots * sizes_.spectrum)),
      spectra_(take(sizes_.kept * sizes_.spectrum)),
      reciprocals_{take(sizes_.reciprocals), strideFor(2 * k_ + 1)},
      weights_{take(sizes_.weights), strideFor(k_)},
      scratch_(take(sizes_.scratch)),
      binomial_(lanes.ring().one()) {
  const Residue factorial = slideReciprocals();
  slideReciprocals();
  for (size_t e = 0; e < shifted_; ++e) {
    offsets_.push_back(convolver_.prepareOffset(leading.entries()[indexOfShifted(e)] * factorial));
  }
  runningQuotients(weights_, -lanes.ring().word(k_), -lanes.ring().word(k_ - 1));
}

Word* Extrapolator::take(size_t words) { return std::exchange(unused_, unused_ + words); }

size_t Extrapolator::chunk() const { return std::min(kChunk, k_); }

Strip Extrapolator::scratchOf(size_t worker) const {
  return {scratch_ + worker * lanes_.limbs() * scratchStride(k_), scratchStride(k_)};
}

size_t Extrapolator::indexOfShifted(size_t shifted) const {
  return shifted < shape_.m * (shape_.m + shape_.n) ? shifted : shifted + ratios_.size();
}

// Moves on by k integers, and returns their product.
Residue Extrapolator::slideReciprocals() {
  const Ring& ring = lanes_.ring();
  const LaneRing::Progression integers = lanes_.progression(ring.word(reached_ + 1), ring.one());
  std::vector<Residue> products(k_ / chunk(), ring.zero());
  team_.forEach(products.size(), [&](size_t i, size_t worker) {
    const Strip lower = reciprocals_ + i * chunk();
    lanes_.copy(lower, lower + k_, chunk());
    lanes_.fill(lower + k_, integers, i * chunk(), chunk());
    products[i] = lanes_.invert(lower + k_, chunk(), scratchOf(worker));
  });
  reached_ += k_;
  Residue product = ring.one();
  for (const Residue& part : products) product *= part;
  return product;
}

// out[0] = initial, and out[i + 1] = out[i] * (firstNumerator + i) * reciprocals_[i]. Returns what out[k] would be.
Residue Extrapolator::runningQuotients(Strip out, Residue initial, const Residue& firstNumerator) {
  const LaneRing::Progression numerators = lanes_.progression(firstNumerator, lanes_.ring().one());
  std::vector<Residue> factors(k_ / chunk(), initial);
  team_.forEach(factors.size(), [&](size_t i, size_t worker) {
    const Strip part = out + i * chunk();
    lanes_.fill(part, numerators, i * chunk(), chunk());
    lanes_.multiply(part, part, reciprocals_ + i * chunk(), chunk());
    factors[i] = lanes_.accumulate(part, chunk(), scratchOf(worker));
  });
  for (Residue& factor : factors) factor = std::exchange(initial, initial * factor);
  team_.forEach(factors.size(),
                [&](size_t i, size_t) { lanes_.scale(out + i * chunk(), out + i * chunk(), factors[i], chunk()); });
  return initial;
}

// Turns the stored entries into u[j] f(j).
void Extrapolator::weighValues() {
  const Strip scale = layout_.scale(batch_);
  const size_t chunks = k_ / chunk();
  team_.forEach(chunks, [&](size_t i, size_t) {
    lanes_.multiply(scale + i * chunk(), scale + i * chunk(), weights_ + i * chunk(), chunk());
  });
  team_.forEach(shifted_ * chunks, [&](size_t task, size_t) {
    const size_t first = task % chunks * chunk();
    const Strip part = shiftedEntry(task / chunks) + first;
    lanes_.multiply(part, part, scale + first, chunk());
  });
}

void Extrapolator::transformValues() {
  const size_t primes = convolver_.primes();
  team_.forEach(sizes_.kept * primes, [&](size_t task, size_t) {
    const size_t e = task / primes;
    convolver_.transformValues(spectra_ + e * sizes_.spectrum, shiftedEntry(e), task % primes);
  });
}

void Extrapolator::transformKernel() {
  lanes_.copy(reciprocals_ + 2 * k_, reciprocals_, 1);  // the convolver's indices wrap around
  team_.forEach(convolver_.primes(),
                [&](size_t prime, size_t) { convolver_.transformKernel(kernel_, reciprocals_ + 1, prime); });
}

void Extrapolator::next() {
  const bool keeps = sizes_.kept != 0;
  if (!started_ || !keeps) weighValues();
  if (!started_) transformValues();
  if (started_ && keeps) slideReciprocals();
  if (!started_ || keeps) transformKernel();
  started_ = true;
  convolveAll();

  Residue later = runningQuotients(layout_.scale(batch_), binomial_, lanes_.ring().word(reached_ - k_ + 1));
  if (keeps) binomial_ = std::move(later);
  const size_t diagonal = shape_.m * (shape_.m + shape_.n);
  team_.forEach(ratios_.size(), [&](size_t j, size_t) {
    lanes_.scale(layout_.entry(batch_, diagonal + j), layout_.entry(batch_, diagonal + shape_.n), ratios_[j], k_);
  });
}

void Extrapolator::multiplyPart(size_t shifted, size_t slot, size_t part) const {
  Word* product = products_ + slot * sizes_.spectrum;
  if (sizes_.kept != 0) return convolver_.multiplySpectra(product, spectra_ + shifted * sizes_.spectrum, kernel_, part);
  convolver_.multiplyValues(product, shiftedEntry(shifted), kernel_, part);
}

// If each thread has a slot, it takes whole entries, which keeps a product in its cache. The entries that are left
// when all have had the same number are cut finer, so that no thread idles.
void Extrapolator::convolveAll() {
  const size_t parts = 2 * convolver_.primes();
  const size_t chunks = k_ / chunk();
  const auto recombine = [&](size_t e, size_t slot, size_t first, size_t count) {
    convolver_.recombine(shiftedEntry(e), products_ + slot * sizes_.spectrum, offsets_[e], first, count);
  };
  const size_t whole = sizes_.slots == team_.size() ? shifted_ - shifted_ % team_.size() : 0;
  team_.forEach(whole, [&](size_t e, size_t worker) {
    for (size_t part = 0; part < parts; ++part) multiplyPart(e, worker, part);
    recombine(e, worker, 0, k_);
  });
  for (size_t first = whole; first < shifted_; first += sizes_.slots) {
    const size_t count = std::min(sizes_.slots, shifted_ - first);
    team_.forEach(count * parts,
                  [&](size_t task, size_t) { multiplyPart(first + task / parts, task / parts, task % parts); });
    team_.forEach(count * chunks, [&](size_t task, size_t) {
      recombine(first + task / chunks, task / chunks, task % chunks * chunk(), chunk());
    });
  }
}

}  // namespace coleman

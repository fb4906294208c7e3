#include "recurrence/extrapolator.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace coleman {
namespace {

// Threads share out the work on single strips in chunks of this many residues. Each costs one scalar inversion.
constexpr size_t kChunk = 4096;

size_t scratchStride(size_t maxLength) { return strideFor(2 * std::min(kChunk, maxLength) + 4 * kMaxLanes); }

}  // namespace

// While k is below maxLength, half of the spectra's room is free, and holds every other batch.
Extrapolator::Sizes::Sizes(const BatchLayout& layout, size_t shiftedEntries, size_t primes, size_t maxLength,
                           size_t threads)
    : twiddles(primes * maxLength),
      kernel(2 * twiddles),
      reciprocals(layout.limbs() * strideFor(2 * maxLength + 1)),
      weights(layout.limbs() * strideFor(maxLength)),
      scratch(threads * layout.limbs() * scratchStride(maxLength)),
      products(std::min(threads, shiftedEntries) * kernel),
      batch(layout.wordsFor(maxLength)),
      spectra(shiftedEntries * twiddles + std::max(shiftedEntries * twiddles, layout.wordsFor(maxLength / 2))) {}

size_t Extrapolator::Sizes::total() const {
  return twiddles + kernel + reciprocals + weights + scratch + products + batch + spectra;
}

Extrapolator::Extrapolator(const LaneRing& lanes, const Backend& backend, Shape shape, bool hasRatios, size_t maxLength,
                           Team& team)
    : lanes_(lanes),
      shape_(shape),
      layout_(shape, lanes.limbs()),
      shifted_(shiftedEntries(shape, hasRatios)),
      maxLength_(maxLength),
      team_(team),
      sizes_(layout_, shifted_, Convolver::primesFor(logarithm2(lanes.ring().modulus()), maxLength), maxLength,
             team.size()),
      buffer_(sizes_.total()),
      convolver_(lanes, backend, maxLength, take(sizes_.twiddles), team),
      kernel_(take(sizes_.kernel)),
      reciprocals_{take(sizes_.reciprocals), strideFor(2 * maxLength + 1)},
      weights_{take(sizes_.weights), strideFor(maxLength)},
      scratch_(take(sizes_.scratch)),
      products_(take(sizes_.products)),
      batch_(take(sizes_.batch)),
      spectra_(take(sizes_.spectra)),
      binomial_(lanes.ring()) {}

Word* Extrapolator::take(size_t words) { return buffer_.data() + std::exchange(taken_, taken_ + words); }

Strip Extrapolator::batchFor(size_t k) const {
  const bool own = std::countr_zero(maxLength_ / k) % 2 == 0;
  return {own ? batch_ : spectra_ + shifted_ * sizes_.twiddles, strideFor(k)};
}

size_t Extrapolator::chunk() const { return std::min(kChunk, k_); }

Strip Extrapolator::scratchOf(size_t worker) const {
  return {scratch_ + worker * lanes_.limbs() * scratchStride(maxLength_), scratchStride(maxLength_)};
}

Strip Extrapolator::shiftedEntry(size_t index) const {
  const size_t matrix = shape_.m * (shape_.m + shape_.n);
  return layout_.entry(batchFor(k_), index < matrix ? index : index + ratios_.size());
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

// out[0] = initial, and out[i + 1] = out[i] * (start + i * step) * reciprocals_[i]. Returns what out[k] would be.
Residue Extrapolator::runningQuotients(Strip out, Residue initial, const Residue& start, const Residue& step) {
  const LaneRing::Progression numerators = lanes_.progression(start, step);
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

void Extrapolator::load(size_t k, const Block& leading, std::vector<Residue> ratios) {
  const Ring& ring = lanes_.ring();
  k_ = k;
  ratios_ = std::move(ratios);
  reached_ = 0;
  position_ = k;
  binomial_ = ring.one();
  const Residue factorial = slideReciprocals();
  slideReciprocals();

  offsets_.clear();
  for (const Residue& entry : leading.entries()) offsets_.push_back(convolver_.prepareOffset(entry * factorial));
  const auto diagonal = offsets_.end() - static_cast<std::ptrdiff_t>(shape_.scalars);
  offsets_.erase(diagonal, diagonal + static_cast<std::ptrdiff_t>(ratios_.size()));

  runningQuotients(weights_, -ring.word(k), -ring.word(k - 1), ring.one());
  team_.forEach(k / chunk(), [&](size_t i, size_t) {
    const size_t first = i * chunk();
    lanes_.multiply(weights_ + first, weights_ + first, layout_.scale(batchFor(k)) + first, chunk());
  });
  team_.forEach(shifted_, [&](size_t e, size_t) { lanes_.multiply(shiftedEntry(e), shiftedEntry(e), weights_, k); });
  const size_t primes = convolver_.primes();
  team_.forEach(shifted_ * primes, [&](size_t task, size_t) {
    const size_t e = task / primes;
    convolver_.transformValues(spectra_ + e * spectrumWords(), shiftedEntry(e), k, task % primes);
  });
}

void Extrapolator::next() {
  const Ring& ring = lanes_.ring();
  const Strip batch = batchFor(k_);
  if (reached_ == position_) slideReciprocals();
  binomial_ = runningQuotients(layout_.scale(batch), binomial_, ring.word(position_ + 1), ring.one());
  position_ += k_;

  lanes_.copy(reciprocals_ + 2 * k_, reciprocals_, 1);  // the convolver's indices wrap around
  team_.forEach(convolver_.primes(),
                [&](size_t prime, size_t) { convolver_.transformKernel(kernel_, reciprocals_ + 1, k_, prime); });
  convolveAll();

  const size_t diagonal = shape_.m * (shape_.m + shape_.n);
  team_.forEach(ratios_.size(), [&](size_t j, size_t) {
    lanes_.scale(layout_.entry(batch, diagonal + j), layout_.entry(batch, diagonal + shape_.n), ratios_[j], k_);
  });
}

// A thread takes whole entries, which keeps a product in its cache. The entries that are left when each thread has
// had the same number are cut finer, so that no thread idles.
void Extrapolator::convolveAll() {
  const size_t parts = 2 * convolver_.primes();
  const size_t whole = shifted_ - shifted_ % team_.size();
  const auto product = [&](size_t slot) { return products_ + slot * spectrumWords(); };
  const auto multiplyBack = [&](size_t e, size_t slot, size_t part) {
    convolver_.multiplyBack(product(slot), spectra_ + e * spectrumWords(), kernel_, k_, part);
  };
  team_.forEach(whole, [&](size_t e, size_t worker) {
    for (size_t part = 0; part < parts; ++part) multiplyBack(e, worker, part);
    convolver_.recombine(shiftedEntry(e), product(worker), k_, offsets_[e], 0, k_);
  });
  const size_t rest = shifted_ - whole;
  team_.forEach(rest * parts,
                [&](size_t task, size_t) { multiplyBack(whole + task / parts, task / parts, task % parts); });
  const size_t chunks = k_ / chunk();
  team_.forEach(rest * chunks, [&](size_t task, size_t) {
    const size_t e = whole + task / chunks;
    convolver_.recombine(shiftedEntry(e), product(e - whole), k_, offsets_[e], task % chunks * chunk(), chunk());
  });
}

}  // namespace coleman

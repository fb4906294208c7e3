import { createHash } from "node:crypto";

const WORDS = 4;
const MAX_LOAD = 0.75;

/**
 * A set of texts that keeps 127 bits of a hash of each, since a Set would keep every id of a batch whole and holds
 * only 2^24. Among 10^9 ids, two collide with probability below 10^-20.
 */
export class KeySet {
  #table = new Uint32Array(WORDS * 1024);
  #size = 0;

  has(key: string): boolean {
    return this.#size > 0 && this.#table[this.#slotOf(digest(key))] !== 0;
  }

  /** False if the key was there already. */
  add(key: string): boolean {
    const words = digest(key);
    const slot = this.#slotOf(words);
    if (this.#table[slot] !== 0) return false;
    this.#table.set(words, slot);
    if (++this.#size * WORDS > MAX_LOAD * this.#table.length) this.#grow();
    return true;
  }

  /** The slot that holds these words, or the empty one where they belong. */
  #slotOf(words: Uint32Array): number {
    const table = this.#table;
    for (let slot = (words[1] * WORDS) % table.length; ; slot = (slot + WORDS) % table.length) {
      if (table[slot] === 0 || words.every((word, i) => table[slot + i] === word)) return slot;
    }
  }

  #grow(): void {
    const old = this.#table;
    this.#table = new Uint32Array(2 * old.length);
    for (let slot = 0; slot < old.length; slot += WORDS) {
      const words = old.subarray(slot, slot + WORDS);
      if (words[0] !== 0) this.#table.set(words, this.#slotOf(words));
    }
  }
}

/** The first word is odd, so that zero can mark an empty slot. */
function digest(key: string): Uint32Array {
  const hash = createHash("sha256").update(key).digest();
  return Uint32Array.of(hash.readUInt32LE(0) | 1, hash.readUInt32LE(4), hash.readUInt32LE(8), hash.readUInt32LE(12));
}

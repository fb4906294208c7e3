import { checkPrimeSync } from "node:crypto";
import { checkLimit, spend } from "../limits.js";
import { log2 } from "./integer.js";

/** Below this, trial division is quicker than a call to OpenSSL. */
const TRIAL_BOUND = 2n ** 26n;
const PRIMES_KEPT = 64;

const knownPrimes = new Set<bigint>();

export function isPrime(n: bigint): boolean {
  if (n < 2n) return false;
  if (knownPrimes.has(n)) return true;
  checkLimit("primeBits", log2(n));
  spend(1e5 + log2(n) ** 3 / 30);
  if (!(n < TRIAL_BOUND ? smallestFactor(Number(n)) === Number(n) : checkPrimeSync(n))) return false;
  if (knownPrimes.size >= PRIMES_KEPT) knownPrimes.clear();
  knownPrimes.add(n);
  return true;
}

function smallestFactor(n: number): number {
  for (let factor = 2; factor * factor <= n; factor++) if (n % factor === 0) return factor;
  return n;
}

/** The prime p and the exponent k with n = p^k. A proper power is found only if p is below 2^40. */
export function asPrimePower(n: bigint): [p: bigint, k: number] | undefined {
  if (n < 2n) return undefined;
  if (isPrime(n)) return [n, 1];
  const bits = log2(n);
  for (let k = Math.ceil(bits); k >= 2 && bits / k < 40; k--) {
    const root = BigInt(Math.round(2 ** (bits / k)));
    if (root ** BigInt(k) === n && isPrime(root)) return [root, k];
  }
  return undefined;
}

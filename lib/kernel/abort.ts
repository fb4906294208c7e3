const watchers = new WeakMap<AbortSignal, Set<() => void>>();

/**
 * Calls `react` when `signal` aborts, until the returned function is called.
 * A signal gets one listener however many calls share it, since Node warns of a leak at eleven.
 */
export function onAbort(signal: AbortSignal | undefined, react: () => void): () => void {
  if (!signal) return () => {};
  const reactions = watchers.get(signal) ?? watch(signal);
  reactions.add(react);
  return () => reactions.delete(react);
}

function watch(signal: AbortSignal): Set<() => void> {
  const reactions = new Set<() => void>();
  const reactAll = (): void => {
    for (const react of reactions) react();
  };
  signal.addEventListener("abort", reactAll, { once: true });
  watchers.set(signal, reactions);
  return reactions;
}

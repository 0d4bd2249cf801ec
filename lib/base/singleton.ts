/**
 * One value per process. Next loads a module once for each of its bundles and again on every hot
 * reload, which would otherwise multiply pools, buckets and buffers.
 */
export function singleton<T>(name: string, create: () => T): () => T {
  const key = Symbol.for(`avatarium.${name}`);
  const values = globalThis as Record<symbol, T | undefined>;
  return () => (values[key] ??= create());
}

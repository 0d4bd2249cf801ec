/** Reads a generator to its end, for what it returns. */
export async function returnOf<Result>(generator: AsyncIterator<unknown, Result>): Promise<Result> {
  for (;;) {
    const step = await generator.next();
    if (step.done) return step.value;
  }
}

/** What several sources yield, as it comes. A failure is thrown only once the others have ended too. */
export async function* interleave<T>(...sources: AsyncIterator<T>[]): AsyncGenerator<T> {
  const failures: unknown[] = [];
  const pull = (source: AsyncIterator<T>): Promise<[AsyncIterator<T>, IteratorResult<T>]> =>
    source.next().then(
      (step) => [source, step],
      (error) => {
        failures.push(error);
        return [source, { done: true, value: undefined }];
      },
    );
  const pending = new Map(sources.map((source) => [source, pull(source)]));
  while (pending.size > 0) {
    const [source, step] = await Promise.race(pending.values());
    // To the back, so that a quick source cannot keep a ready one waiting.
    pending.delete(source);
    if (step.done) continue;
    yield step.value;
    pending.set(source, pull(source));
  }
  if (failures.length > 0) throw failures[0];
}

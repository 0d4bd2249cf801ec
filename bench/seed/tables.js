const DAY = 86_400_000;

/** SQL for the time and the id of row `n`, where `count` rows lie evenly over the last `days`. */
export function timeline(count, days) {
  const start = Date.now() - days * DAY;
  const msOf = (n) => `(${start} + (${n})::bigint * ${days * DAY} / ${count})`;
  return {
    time: `to_timestamp(${msOf("n")} / 1000.0)`,
    id: (prefix, n = "n") =>
      `'${prefix}_' || lpad(to_hex(${msOf(n)}), 12, '0') || lpad(to_hex(${n}), 20, '0')`,
    rows: `generate_series(0, ${count - 1}) n`,
  };
}

/** Does now what Postgres would otherwise do in the middle of the rounds. */
export async function settle({ sql }) {
  await sql("VACUUM ANALYZE");
  await sql("CHECKPOINT");
}

/** Counts the statuses and the reasons for skipping in `metadata.pathwise.functions`. */
export function census(functions) {
  const counts = { total: functions.length, optimized: 0, unchanged: 0, skipped: 0, reasons: {} };
  for (const { status, reason } of functions) {
    counts[status]++;
    if (status === 'skipped') counts.reasons[reason] = (counts.reasons[reason] ?? 0) + 1;
  }
  return counts;
}

export function sumCensuses(censuses) {
  const sum = census([]);
  for (const { reasons, ...counts } of censuses) {
    for (const [name, count] of Object.entries(counts)) sum[name] += count;
    for (const [reason, count] of Object.entries(reasons)) sum.reasons[reason] = (sum.reasons[reason] ?? 0) + count;
  }
  return sum;
}

/** One line of totals, then a line for each of the commonest reasons. */
export function describeCensus({ total, optimized, skipped, reasons }, maxReasons = 5) {
  const share = total === 0 ? '' : ` (${((100 * (total - skipped)) / total).toFixed(2)}%)`;
  const commonest = Object.entries(reasons).sort((a, b) => b[1] - a[1]);
  return [
    `${total - skipped} of ${total} functions compiled${share}, ${optimized} optimized`,
    ...commonest.slice(0, maxReasons).map(([reason, count]) => `  ${count} skipped: ${reason.split('\n')[0]}`),
    ...(commonest.length > maxReasons ? [`  and ${commonest.length - maxReasons} more reasons`] : []),
  ].join('\n');
}

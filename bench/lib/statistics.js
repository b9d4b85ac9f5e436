export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

/** Whether the middle half of `values` spans more than a factor of two. */
export function isUneven(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const quarter = values.length >> 2;
  return sorted.at(-1 - quarter) > 2 * sorted[quarter];
}

export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

/** Lays out rows of strings. The first row is the heading and the first column holds the labels. */

/** Returns lines of equal length. */
export function alignColumns(rows) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows.map((row) =>
    row.map((text, column) => (column === 0 ? text.padEnd(widths[0]) : text.padStart(widths[column]))).join(' '),
  );
}

export const textTable = (rows) =>
  alignColumns(rows.map((row) => row.map((text, column) => (column === 0 ? text : ` ${text}`)))).join('\n');

export function markdownTable([heading, ...rows]) {
  const rule = heading.map((_, column) => (column === 0 ? '---' : '---:'));
  return [heading, rule, ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');
}

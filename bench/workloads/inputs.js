// Seeded input generators. The same seed gives the same input on every engine.
export function rng(seed) {
  let state = seed | 0 || 1;
  return (bound) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % bound;
  };
}

const SYLLABLES = ['ka', 'lo', 'mi', 'ren', 'sto', 'va', 'qui', 'del', 'on', 'tra', 'us', 'pe'];
export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
export const word = (next) => times(2 + next(2), () => SYLLABLES[next(SYLLABLES.length)]).join('');
export const sentence = (next) => times(3 + next(9), () => word(next)).join(' ');
export const prose = (next, count) => times(count, () => sentence(next)).join('.\n');
export const bytes = (text) => Uint8Array.from(text, (char) => char.charCodeAt(0));

export function record(next, depth = 2) {
  const result = {};
  times(3 + next(4), () => {
    const kind = next(depth > 0 ? 7 : 5);
    result[word(next)] =
      kind === 0
        ? next(100000)
        : kind === 1
          ? next(100000) / 64
          : kind === 2
            ? next(2) === 0
            : kind < 5
              ? sentence(next)
              : kind === 5
                ? times(1 + next(5), () => next(999))
                : record(next, depth - 1);
  });
  return result;
}

export function markup(next, depth) {
  const tag = ['div', 'section', 'span', 'article', 'em'][next(5)];
  const attributes = times(next(3), (i) => ` ${word(next)}${i}="${sentence(next)}"`).join('');
  const children = times(1 + next(3), () =>
    depth > 0 && next(3) ? markup(next, depth - 1) : sentence(next) + (next(4) ? '' : ' &amp; '),
  );
  return `<${tag}${attributes}>${children.join('\n')}</${tag}>`;
}

export function script(next, count) {
  const value = (depth) =>
    depth === 0
      ? [word(next), String(next(999)), `"${word(next)}"`][next(3)]
      : [
          () => `${value(depth - 1)} ${['+', '*', '===', '&&', '<'][next(5)]} ${value(depth - 1)}`,
          () => `${word(next)}.${word(next)}(${value(depth - 1)}, ${value(0)})`,
          () => `[${value(depth - 1)}, { ${word(next)}: ${value(0)} }]`,
        ][next(3)]();
  const statement = (depth) =>
    [
      () => `var ${word(next)} = ${value(2)};`,
      () => `${word(next)} += ${value(2)}; // ${sentence(next)}`,
      () => `if (${value(1)}) { ${statement(depth - 1)}\n} else { return ${value(1)}; }`,
      () => `for (var i = 0; i < ${value(0)}; i++) { ${statement(depth - 1)}\n}`,
    ][next(depth > 0 ? 4 : 2)]();
  return times(count, (i) => `function f${i}(a, b) {\n${times(4, () => statement(2)).join('\n')}\n}`).join('\n');
}

export const stylesheet = (next, count) =>
  times(
    count,
    () =>
      `.${word(next)} > #${word(next)}:hover, a[${word(next)}="x"] {\n  color: #${(0x100 + next(0xeff)).toString(16)};\n` +
      `  margin: ${next(40)}px ${next(9)}.5em;\n  background: url(${word(next)}.png) rgba(${next(255)}, 0, 0, .4); /* ${word(next)} */\n}`,
  ).join('\n');

function withWhatJsonLoses(key, value) {
  if (value instanceof Map || value instanceof Set) return Array.from(value);
  if (Object.is(value, -0)) return '<-0>';
  const isLost = value === undefined || value instanceof RegExp || (typeof value === 'number' && !isFinite(value));
  return isLost ? `<${value}>` : value;
}

/** A checksum of any JSON-like value or typed array; computed outside the timed region. */
export function digest(value) {
  const text = ArrayBuffer.isView(value) ? value.join() : JSON.stringify(value, withWhatJsonLoses);
  let hash = 0;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 16777619);
  return `${text.length}:${hash}`;
}

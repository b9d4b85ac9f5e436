// Bundlers tell that a `require` is dead by the shape of the code around it.
const { optimize, transform } = require('../../tools/shared/compile');
const { textOf } = require('./project');

const MODULE = { sourceType: 'module' };
const program = (body) => `function load(a) { ${body} } export function user(a) { return load(a) + 1; }`;

test.each([
  "if (typeof window !== 'undefined') { return a; } else { return require('fs').x; }",
  "if (!__DEV__) { return a; } else { return () => require('dev'); }",
  "return import.meta.env.SSR ? import('fs') : a;",
  "if (typeof window !== 'undefined') return a; return require('fs').x;",
  "for (;;) { if (a) a--; else if (!__DEV__) { a++; break; } a = import('dev'); }",
  "const { Platform } = a; if (Platform.OS !== 'android') { return a; } else { return require('./only'); }",
  "process.browser || require.resolve('fs');",
  "switch (process.env.TARGET) { case 'node': return require('fs'); }",
  "const isBrowser = typeof window === 'object'; if (isBrowser) return a; else return require('fs');",
])('left as written, and not inlined: %s', (body) => {
  const { code, report } = optimize(program(body), { rewrite: 'always' }, MODULE);
  expect(report.functions[0]).toMatchObject({ status: 'skipped', reason: expect.stringContaining('bundler') });
  expect(textOf('load', code)).toBe(textOf('load', transform(program(body), MODULE).code));
  expect(textOf('user', code)).toContain('load(a)');
});

test.each([
  "if (a === undefined) return require('fs');",
  "if (Array.isArray(a)) return require('fs');",
  "const fs = require('fs'); if (process.browser) return a; return fs;",
  "if (__DEV__) a++; return require('fs');",
  "if (require('fs').x) return 1;",
  "const window = a; return window && require('fs');",
])('not skipped: %s', (body) => {
  expect(optimize(program(body), {}, MODULE).report.functions[0].status).not.toBe('skipped');
});

test.each([
  ["const name = './dep'; return require(name);", 'skipped'],
  ["const folder = './', name = `${folder}dep`; return import(name + '.js');", 'skipped'],
  ['const name = a.path; return require(name);', 'optimized'],
])('a module that Metro finds through a constant keeps it: %s', (body, status) => {
  const { code, report } = optimize(program(body), { rewrite: 'always' }, MODULE);
  expect(report.functions[0].status).toBe(status);
  expect(code.includes('load(a) + 1')).toBe(status === 'skipped');
});

const { runPass } = require('../support/run-pass');

const INPUTS = `[[[5, 6, 7], 1], [[5, 6, 7], '1'], [[5, 6, 7], spy(2)], [[5, 6, 7], 1n], [[], null], [[], Symbol()]]`;

describe('a last `++`, whose new value nothing needs', () => {
  const write = (body) => runPass('dead-code', `function (a, k) { ${body} }`, INPUTS, { rewrite: 'always' }).code;

  test('goes if the variable is numeric', () => {
    expect(write('const first = a[k++]; return [first, a[k++]];')).toMatch(/a\[k\+\+\].*a\[k\]/);
  });

  test('stays as written if it has a value to convert', () => {
    expect(write('return a[k++];')).toMatch(/return a\[k\+\+\]/);
  });
});

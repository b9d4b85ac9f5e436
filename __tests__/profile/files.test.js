// Profiles as people save them, and as they go wrong.
const fs = require('node:fs');
const { pathToFileURL } = require('node:url');
const { loadProfile, profileStamp } = require('../../dist/profile');
const { consult, project, record } = require('./support');

const CODE = 'function größe(a) { return a ? 1 : 2; } größe(1);';
const PROFILE = record(CODE);
const utf16 = (text) => Buffer.from(text, 'utf16le');

test.each([
  ['a byte-order mark', `\uFEFF${PROFILE}`],
  ['UTF-16 and CRLF, as from a PowerShell redirect', utf16(`\uFEFF${PROFILE.replaceAll('\n', '\r\n')}`)],
  ['big-endian UTF-16', utf16(`\uFEFF${PROFILE}`).swap16()],
  ['UTF-16 without a mark', utf16(PROFILE)],
  ['another layout', JSON.stringify(JSON.parse(PROFILE), null, '\t')],
  ['the quotes of a console', JSON.stringify(PROFILE)],
  ['Windows paths', PROFILE.replace('lib.js', '.\\\\lib.js')],
])('reads a profile with %s', (_, content) => {
  expect(consult(CODE, 'profile.json', project({ 'profile.json': content })).functions).toMatchObject([
    { calls: 1, counts: [1, 0] },
  ]);
});

test('takes its path as a URL, or with backslashes', () => {
  const { cwd, at } = project({ 'a b/profile.json': PROFILE });
  for (const path of [pathToFileURL(at('a b/profile.json')).href, 'a b\\profile.json']) {
    expect(loadProfile(path, cwd).path).toBe(at('a b/profile.json'));
  }
});

test.each([
  ['empty', ' \n', /empty/],
  ['an empty object', '{}', /empty/],
  ['cut off', PROFILE.slice(0, -20), /cut off/],
  ['in a Japanese code page', Buffer.from(PROFILE.replace('lib', '\x95\x5clib'), 'latin1'), /save it as UTF-8/],
  ['not JSON', 'TN:\nSF:lib.js\n', /not valid JSON/],
  ['left in a merge conflict', `<<<<<<< HEAD\n${PROFILE}`, /merge conflict/],
  ['of a newer version', PROFILE.replace('"version":1', '"version":2'), /version 2, which is newer/],
  ['some other JSON', '{"name":"app"}', /no known format/],
  ['a CPU profile', '{"nodes":[],"samples":[]}', /sampled CPU profile/],
  ['malformed', PROFILE.replace('"calls":1', '"calls":"x"'), /"calls" of the function "größe" should be a number/],
  ['malformed V8 coverage', '{"result":[{"url":"a.js","functions":[{"ranges":7}]}]}', /ranges .* should be a list/],
  ['malformed istanbul coverage', '{"a.js":{"statementMap":{}}}', /"f" of a\.js should be an object/],
])('names the file and the cause when it is %s', (_, content, cause) => {
  const { cwd, at } = project({ 'bad.json': content });
  expect(() => loadProfile('bad.json', cwd)).toThrow(at('bad.json'));
  expect(() => loadProfile('bad.json', cwd)).toThrow(cause);
});

test('names a profile that is missing or oversized, and a folder that holds none', () => {
  const { cwd, write } = project({ 'folder/notes.txt': '' });
  fs.truncateSync(write('huge.json', ''), 2 ** 30);
  expect(() => loadProfile('missing.json', cwd)).toThrow(/missing\.json: it does not exist/);
  expect(() => loadProfile('huge.json', cwd)).toThrow(/huge\.json: it is too large \(1024 MB/);
  expect(() => loadProfile('folder', cwd)).toThrow(/folder: .*holds no profile/);
});

test('in a folder, other JSON is passed over but a damaged profile is named', () => {
  const { cwd, write } = project({ 'runs/a.json': PROFILE, 'runs/summary.json': '{"total":{}}' });
  expect(consult(CODE, 'runs', { cwd }).calls).toEqual([1]);
  write('runs/b.json', PROFILE.slice(0, 50));
  expect(() => loadProfile('runs', cwd)).toThrow(/b\.json: it is cut off/);
});

test('a profile is read once, and again when it changes', () => {
  const { cwd, write } = project({ 'profile.json': PROFILE });
  const [first, stamp] = [loadProfile('profile.json', cwd), profileStamp('profile.json', cwd)];
  expect(loadProfile('./profile.json', cwd)).toBe(first);
  write('profile.json', PROFILE.replace('"calls":1', '"calls":25'));
  expect(profileStamp('profile.json', cwd)).not.toBe(stamp);
  expect(consult(CODE, 'profile.json', { cwd }).calls).toEqual([25]);
});

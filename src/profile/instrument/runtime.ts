/**
 * The code that an instrumented file carries. It is ES5, imports nothing, and reaches Node's API only through the
 * global object, where bundlers do not look for it. It reaches the built-ins that way too, since the file may
 * have variables of the same names. It has no regular expressions, which would change `RegExp.$1` and call `exec`.
 */
import { asciiJson, FORMAT, VERSION } from '../format';

/**
 * Defines `__pathwiseProfile`, whose layout is that of `formatProfile`. Under Node it is saved at exit twice: in a
 * listener, since a later one may end the process, and after all of them, for the code that they ran.
 */
const INSTALL = String.raw`
  files = {};
  var profile = function () {
    var ids = root.Object.keys(files).sort(), texts = [];
    for (var i = 0; i < ids.length; i++) {
      var file = files[ids[i]], functions = root.JSON.parse(file.functions), lines = [];
      for (var j = 0; j < functions.length; j++) lines[j] = '\n    ' + describe(file, functions[j]);
      if (lines.length) texts[texts.length] = '\n  {"path":' + file.path + ',"functions":[' + lines.join(',') + '\n  ]}';
    }
    return '{"format":"${FORMAT}","version":${VERSION},"files":[' + texts.join(',') + '\n]}\n';
  };
  var describe = function (file, entry) {
    var counted = entry.counted, derived = entry.derived, slots = [], failed = [], i, j;
    for (i = 0; i < counted.length; i++) slots[counted[i]] = file.banks[entry.bank]['n' + (entry.firstCounter + i)];
    for (i = 0; i < derived.length; i++) {
      var sum = 0;
      for (j = 1; j < derived[i].length; j += 2) sum += slots[derived[i][j]] * derived[i][j + 1];
      slots[derived[i][0]] = sum > 0 ? sum : 0;
    }
    var text = entry.head + ',"calls":' + slots[0];
    if (slots[0] && slots.length > 1) text += ',"counts":[' + slots.slice(1).join(',') + ']';
    if (!entry.sites) return text + '}';
    for (i = 0; i < entry.sites[1]; i++) if (file.failed[entry.sites[0] + i]) failed[failed.length] = i;
    return text + ',"failed":[' + failed.join(',') + ']}';
  };
  profile.files = files;
  root.Object.defineProperty(root, '__pathwiseProfile', { value: profile, writable: true, configurable: true });

  if (target) {
    var host = root.process;
    var fs = host.getBuiltinModule ? host.getBuiltinModule('fs') : host.mainModule && host.mainModule.require('fs');
    if (!fs) root.Function('return import("fs")')().then(function (loaded) { fs = loaded; });
    var isSlash = function (at) { return target[at] === '/' || target[at] === '\\'; };
    if (!isSlash(0) && !(target[1] === ':' && isSlash(2))) target = host.cwd() + '/' + target;
    var saved, isFinal = false;
    var save = function () {
      try {
        var text = profile(), isFirst = !saved;
        if (isFinal || text === saved) return;
        saved = text;
        var unique = host.pid + '-' + root.Date.now() + '-' + root.Math.random().toString(36).slice(2);
        var folderEnd = target.length;
        while (folderEnd > 0 && !isSlash(folderEnd - 1)) folderEnd--;
        fs.mkdirSync(target.slice(0, folderEnd), { recursive: true });
        var existing = fs.statSync(target, { throwIfNoEntry: false });
        if (existing && existing.isDirectory()) target += '/pathwise-' + unique + '.json';
        else if (existing && !existing.isFile()) return (isFinal = true), fs.writeFileSync(target, text);
        else {
          if (existing) target = fs.realpathSync(target);
          if (isFirst && root !== realm && host.send && host.env.JEST_WORKER_ID) {
            host.stderr.write('pathwise: each Jest worker replaces ' + target + '. Set PATHWISE_PROFILE to a folder.\n');
          }
        }
        fs.writeFileSync(target + '.' + unique, text);
        fs.renameSync(target + '.' + unique, target);
      } catch (error) {
        isFinal = true;
        host.stderr.write('pathwise: cannot write the profile ' + target + ': ' + error.message + '\n');
      }
    };
    var emit = host.emit;
    host.on('exit', save);
    host.emit = function (event) {
      try {
        return emit.apply(this, arguments);
      } finally {
        if (event === 'exit') save();
      }
    };
  }
`;

/**
 * Jest gives each test file a global object of its own, with a copy of `process` that never exits. Counts that are to
 * be saved are kept on the real one, where those of all test files add up.
 *
 * The file may have a `globalThis` of its own, such as a polyfill's, which is not initialised yet.
 */
const FIND_ROOT = `
  var realm;
  try { realm = globalThis.globalThis; } catch (missing) {}
  realm = realm || (function () {}).constructor('return this')();
  var near = realm.process, target = near && near.versions && near.versions.node && near.env.PATHWISE_PROFILE;
  var vm = target && !realm.__pathwiseProfile && near.getBuiltinModule && near.getBuiltinModule('vm');
  var root = vm ? vm.runInThisContext('globalThis') : realm;
`;

export interface RuntimeNames {
  /** With a number after it, each of the file's banks of counters. */
  variable: string;
  /** The hoisted function that makes the banks, and returns one of them. */
  loader: string;
  /** Within a function, its bank. */
  local: string;
}

/**
 * Scripts share one scope, so each file's names end in a digest of the file. Jest lets the factory of a mock refer to
 * outer names only if they begin as these do.
 */
export function namesFor(digest: string): RuntimeNames {
  const [variable, loader, local] = ['Counters', 'Load', ''].map(
    (role) => `__covPathwise${role}_${digest.slice(0, 10)}`,
  );
  return { variable, loader, local };
}

export function isInstrumented(code: string): boolean {
  return /function __covPathwiseLoad_[0-9a-f]{10}\b/.test(code);
}

/** The paths under which the instrumented files in a text, which may be a bundle, record their counts. */
export function instrumentedPaths(code: string): string[] {
  const ids = code.matchAll(/= ?"((?:[^"\\\n]|\\["\\]|\\u[0-9a-fA-F]{4})*)\\n__covPathwise_[0-9a-f]{10}"/g);
  return Array.from(ids, ([, path]) => JSON.parse(`"${path}"`) as string);
}

/** What the runtime needs to write a function's line of the profile. */
export interface FunctionEntry {
  /** The line up to its counts. */
  head: string;
  bank: number;
  firstCounter: number;
  /** The slot that each of the function's counters fills. */
  counted: number[];
  /** Each is a slot, followed by the slots that add up to it, each with its factor. */
  derived: number[][];
  /** In a checking build, the number of the function's first site, and how many it has. */
  sites: [number, number] | null;
}

interface RuntimeData {
  names: RuntimeNames;
  path: string;
  functions: FunctionEntry[];
  /** How many counters each bank has. */
  bankSizes: number[];
  /** Statements that add the checking function to each of `banks`. */
  checks: string;
}

/** A file that is loaded twice goes on with the counters that it had. */
export function runtimeSource({ names, path, functions, bankSizes, checks }: RuntimeData): string {
  const asJsonInString = (value: unknown): string => asciiJson(asciiJson(value));
  const banks = bankSizes.map((size) =>
    Object.fromEntries(Array.from({ length: size }, (_, index) => [`n${index}`, 0])),
  );
  return `
    var ${banks.map((_, bank) => `${names.variable}_${bank} = ${names.loader}(${bank})`).join()};
    function ${names.loader}(bank) {
      ${FIND_ROOT}
      var files = root.__pathwiseProfile && root.__pathwiseProfile.files, id = ${asciiJson(`${path}\n${names.local}`)};
      if (!files) { ${INSTALL} }
      if (root !== realm) {
        root.Object.defineProperty(realm, '__pathwiseProfile', { value: root.__pathwiseProfile, writable: true, configurable: true });
      }
      if (!files[id]) {
        var banks = ${JSON.stringify(banks)}, failed = [];
        ${checks}
        files[id] = { path: ${asJsonInString(path)}, banks: banks, failed: failed, functions: ${asJsonInString(functions)} };
      }
      return files[id].banks[bank];
    }`;
}

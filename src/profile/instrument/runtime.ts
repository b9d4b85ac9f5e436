/**
 * The code that an instrumented file carries. It is ES5, imports nothing, and reaches Node's API only through the
 * global object, where bundlers do not look for it. It names no global that the file might shadow, and calls no
 * method that the program might have wrapped while the program runs.
 */
import { FORMAT, VERSION } from '../format';

/** Defines `__pathwiseProfile`, and under Node saves its result at exit. The layout is that of `formatProfile`. */
const INSTALL = String.raw`
  files = {};
  var profile = function () {
    var ids = root.Object.keys(files).sort(), texts = [];
    for (var i = 0; i < ids.length; i++) {
      var file = files[ids[i]], functions = root.JSON.parse(file.functions), lines = [];
      for (var j = 0; j < functions.length; j++) lines[j] = '\n    ' + describe(file, functions[j]);
      texts[i] = '\n  {"path":' + file.path + ',"functions":[' + lines.join(',') + '\n  ]}';
    }
    return '{"format":"${FORMAT}","version":${VERSION},"files":[' + texts.join(',') + '\n]}\n';
  };
  var describe = function (file, entry) {
    var counted = entry[2], derived = entry[3], slots = [], failed = [], i, j;
    for (i = 0; i < counted.length; i++) slots[counted[i]] = file.counters[entry[1] + i];
    for (i = 0; i < derived.length; i++) {
      var sum = 0;
      for (j = 1; j < derived[i].length; j += 2) sum += slots[derived[i][j]] * derived[i][j + 1];
      slots[derived[i][0]] = sum > 0 ? sum : 0;
    }
    var text = entry[0] + ',"calls":' + slots[0];
    if (slots[0] && slots.length > 1) text += ',"counts":[' + slots.slice(1).join(',') + ']';
    if (entry.length < 5) return text + '}';
    for (i = 0; i < entry[5]; i++) if (file.failed[entry[4] + i] === true) failed[failed.length] = i;
    return text + ',"failed":[' + failed.join(',') + ']}';
  };
  profile.files = files;
  root.Object.defineProperty(root, '__pathwiseProfile', { value: profile, writable: true, configurable: true });

  var host = root.process, target = host && host.versions && host.versions.node && host.env.PATHWISE_PROFILE;
  if (target) {
    var fs = host.getBuiltinModule ? host.getBuiltinModule('fs') : host.mainModule && host.mainModule.require('fs');
    if (!fs) root.Function('return import("fs")')().then(function (loaded) { fs = loaded; });
    if (!/^([a-z]:)?[\\\/]/i.test(target)) target = host.cwd() + '/' + target;
    host.on('exit', function () {
      try {
        var unique = host.pid + '-' + root.Date.now() + '-' + root.Math.random().toString(36).slice(2);
        fs.mkdirSync(target.replace(/[^\\\/]*$/, ''), { recursive: true });
        var existing = fs.statSync(target, { throwIfNoEntry: false });
        if (existing && existing.isDirectory()) target += '/pathwise-' + unique + '.json';
        else if (existing && !existing.isFile()) return fs.writeFileSync(target, profile());
        else if (existing) target = fs.realpathSync(target);
        fs.writeFileSync(target + '.' + unique, profile());
        fs.renameSync(target + '.' + unique, target);
      } catch (error) {
        host.stderr.write('pathwise: cannot write the profile ' + target + ': ' + error.message + '\n');
      }
    });
  }
`;

export interface RuntimeData {
  /** The variable that holds the counters, and the hoisted function that makes them. */
  variable: string;
  loader: string;
  /** As JavaScript string literals: the file's key among the others, its path as JSON, and its functions as JSON. */
  id: string;
  path: string;
  functions: string;
  counterCount: number;
  /** Statements that add the checking functions to `counters`. */
  checks: string;
}

/** A file that is loaded twice goes on with the counters that it had. */
export function runtimeSource(data: RuntimeData): string {
  return `
    var ${data.variable} = ${data.loader}();
    function ${data.loader}() {
      var root = typeof globalThis === 'object' ? globalThis : (function () {}).constructor('return this')();
      var files = root.__pathwiseProfile && root.__pathwiseProfile.files, id = ${data.id};
      if (!files) { ${INSTALL} }
      if (!files[id]) {
        var counters = [], failed = [];
        for (var i = 0; i < ${data.counterCount}; i++) counters[i] = 0;
        ${data.checks}
        files[id] = { path: ${data.path}, counters: counters, failed: failed, functions: ${data.functions} };
      }
      return files[id].counters;
    }`;
}

/**
 * The part of the runtime that checks the assumptions. `see` returns its first argument, and on the way marks a site
 * as failed. It looks at descriptors and never reads a property, so it runs no getter and no `valueOf`.
 *
 * Looking at a proxy would run its traps, so proxies have to be known beforehand. Node can tell; on other engines the
 * `Proxy` constructor is wrapped to note what it makes. One that was made earlier shows when a load gives another
 * value than the descriptor promised.
 *
 * A host object such as `process.env` shows plain descriptors, but converts what is stored. So the descriptor is read
 * again after a store. Typed arrays and `length` convert too, which the optimiser allows for if the value is no object.
 *
 * V8 formats an error's `stack` when its descriptor is read, and calls `Error.prepareStackTrace` for that. So a `stack`
 * that is not enumerable is taken for the getter that it in effect is.
 */

/** What `see` is shown. */
export type Sight = 'object' | 'key' | 'link' | 'value' | 'stored' | 'stepped' | 'operand' | 'comparand' | 'container';

/** How a member expression is used. An update, such as `+=`, passes the site of its operator instead. */
export const LOAD = -1;
export const STORE = -2;

const FIND_PROXIES = `
  var shared = root.__pathwiseProfile;
  if (!shared.isProxy) {
    var node = root.process, util = node && node.getBuiltinModule && node.getBuiltinModule('util');
    if (util) {
      shared.isProxy = util.types.isProxy;
    } else if (root.Proxy && root.WeakSet && root.Reflect) {
      var Original = root.Proxy, revocable = Original.revocable, proxies = new root.WeakSet();
      var add = proxies.add.bind(proxies), reflect = root.Reflect.construct;
      shared.isProxy = proxies.has.bind(proxies);
      Original.revocable = new Original(revocable, {
        apply: function (target, self, args) { var made = revocable(args[0], args[1]); add(made.proxy); return made; }
      });
      root.Proxy = new Original(Original, {
        construct: function (target, args) { var made = reflect(Original, args); add(made); return made; }
      });
    } else {
      shared.isProxy = function () { return false; };
    }
  }
`;

export function hasChecks(instrumentedCode: string): boolean {
  return /\.see ?= ?see\b/.test(instrumentedCode);
}

/** The `unchecked` sites count as failed from the start, so that nothing is assumed at them. */
export function checkRuntimeSource(siteCount: number, unchecked: readonly number[]): string {
  return `
    ${FIND_PROXIES}
    var isProxy = shared.isProxy, box = root.Object, call = isProxy.call;
    var descriptorOf = box.getOwnPropertyDescriptor, prototypeOf = box.getPrototypeOf, isExtensible = box.isExtensible;
    var owns = call.bind(box.prototype.hasOwnProperty), sourceOf = call.bind(call.toString);
    var isEnumerable = call.bind(box.prototype.propertyIsEnumerable);
    var isView = root.ArrayBuffer && root.ArrayBuffer.isView, environment = near && near.env;
    var expected = [], unknown = {};
    for (var i = 0; i < ${siteCount}; i++) { failed[i] = false; expected[i] = unknown; }
    var unchecked = [${unchecked.join()}];
    for (i = 0; i < unchecked.length; i++) failed[unchecked[i]] = true;

    var isObject = function (value) {
      return typeof value === 'object' ? value !== null : typeof value === 'function';
    };
    var isNativeGetter = function (source, key) {
      for (var text = '', at = 0; at < source.length && at < 100; at++) if (source[at] > ' ') text += source[at];
      return text === 'function' + key + '(){[nativecode]}' || text === 'functionget' + key + '(){[nativecode]}';
    };
    var isBuiltInMeasure = function (getter, key) {
      return (key === 'length' || key === 'size' || key === 'byteLength' || key === 'byteOffset' || key === 'buffer') &&
        !!getter && !isProxy(getter) && isNativeGetter(sourceOf(getter), key);
    };
    var isPlain = function (object, key, site, use) {
      if (isObject(key) || (use !== ${LOAD} && (!isObject(object) || object === environment))) return false;
      if ((key === 'charAt' || key === 'charCodeAt' || key === 'codePointAt') && typeof object !== 'string') return false;
      for (var holder = box(object); holder !== null; holder = prototypeOf(holder)) {
        if (isProxy(holder)) return false;
        if (key === 'stack' && owns(holder, key) && !isEnumerable(holder, key)) return false;
        var found = descriptorOf(holder, key);
        if (!found) continue;
        if (!owns(found, 'value')) return use === ${LOAD} && isBuiltInMeasure(found.get, key);
        expected[site] = found.value;
        return use === ${LOAD} || (found.writable && (holder === object || isExtensible(object)));
      }
      expected[site] = void 0;
      return use === ${LOAD} || isExtensible(object);
    };
    var access = function (object, key, site, use) {
      expected[site] = unknown;
      if (object === null || object === void 0) return;
      try {
        if (!failed[site] && (object === unknown || !isPlain(object, key, site, use))) failed[site] = true;
      } catch (error) {
        failed[site] = true;
      }
      if (use >= 0 && isObject(expected[site])) failed[use] = true;
    };
    var differs = function (site, value) {
      var promised = expected[site];
      return promised !== unknown && promised !== value && (promised === promised || value === value);
    };
    var lacks = function (object, key, site, value) {
      if (key === 'length' || (isView && isView(object))) return isObject(value);
      access(object, key, site, ${LOAD});
      return differs(site, value);
    };
    var isOrInheritsProxy = function (object) {
      try {
        while (isObject(object) && !isProxy(object)) object = prototypeOf(object);
      } catch (error) {}
      return isObject(object);
    };
    var see = function (value, sight, site, other, use) {
      var fails = false, up = value, down = value;
      switch (sight) {
        case 'object': access(value, other, site, use); break;
        case 'key': access(other, value, site, use); break;
        case 'link': access(other < 0 ? unknown : expected[other], value, site, use); break;
        case 'value': fails = differs(site, value); break;
        case 'stored': fails = lacks(other, use, site, value); break;
        case 'stepped': fails = lacks(other, use, site, ++up) && differs(site, --down); break;
        case 'operand': fails = isObject(value); break;
        case 'comparand': fails = isObject(value) !== isObject(other) && value != null && other != null; break;
        case 'container': fails = isOrInheritsProxy(value); break;
      }
      if (fails) failed[site] = true;
      return value;
    };
    for (i = 0; i < banks.length; i++) banks[i].see = see;
  `;
}

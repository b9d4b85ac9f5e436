// Sloppy code that looks up the stack, through a function's `caller` or `arguments`.
const { optimize } = require('../../tools/shared/compile');
const { expectSame } = require('./same');

test.each([
  ['its own name', 'function who() { return who.caller.name; }', 'who()'],
  ['`arguments.callee`', 'function who() { return arguments.callee.caller.name; }', 'who.call(null)'],
  ['another function', 'function ask() { return who.caller.name; } function who() { return ask(); }', 'who()'],
  ['its own `arguments`', 'function who(x) { return who.arguments.length; }', 'who(1, 2)'],
  ['a bound copy', 'function who() { return who.caller.name; } var bound = who.bind(null);', 'bound()'],
  ['`new`', 'function Who() { this.by = Who.caller.name; }', 'new Who().by'],
])('a function that asks through %s', (_, reader, call) => {
  expectSame(`
    ${reader}
    function middle() { return ${call}; }
    hide(function outer() { for (var i = 0; i < 2; i++) log(middle()); })();`);
});

test('a method that finds the one that it overrides by its caller', () => {
  expectSame(`
    function Base() {}
    Base.prototype.callParent = function () { return this.callParent.caller.previous.call(this); };
    Base.prototype.size = function () { return this.callParent() + 1; };
    Base.prototype.total = function (n) { for (var sum = 0; n--; ) sum += this.size(); return sum; };
    hide(new Base()).size.previous = () => 2;
    show(() => hide(new Base()).total(3));`);
});

test.each([
  ['who.caller', false],
  ['options.caller', true],
  ['middle.arguments', true],
])('with %s, a call is inlined: %s', (read, isInlined) => {
  const { code } = optimize(`(function () {
    function who(options, middle) { return ${read}; }
    function middle(x) { return x + 1; }
    use(who, function (x) { return middle(x); });
  })();`);
  expect(code.includes('middle(x)')).toBe(!isInlined);
});

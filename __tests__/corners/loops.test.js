// Loops on which the value analysis has to come to an end.
const { expectSame } = require('./same');

test('a loop that goes round only where its tests contradict each other', () => {
  expectSame(`
    hide(function (items) {
      for (var item of items) {
        log((item -= hide(1)));
        if (typeof item !== 'boolean') break;
      }
      log(item);
    })([1, 2]);`);
});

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

test('two splits of one round leave a loop with one entry', () => {
  expectSame(
    `hide(function (turns) {
      let state = 0;
      do {
        switch (state) {
          case 0: log('first'); break;
          case 1: hide(() => { state = 0; });
          default: state = 1;
        }
        if (state) log('set');
      } while (turns--);
    })(2);`,
    { options: { passes: ['split', 'pre', 'promote'] } },
  );
});

/** Speaks the protocol of serve.js in JavaScriptCore's shell, which has a wall clock only. */
/* global harness, load, preciseTime, print, readline */
const commands = {
  load(scripts, seed) {
    for (const filename of scripts) load(filename);
    harness.prepare(seed);
  },
  turn: (budget) => harness.turn(budget, () => preciseTime() * 1000),
  result: () => harness.result(),
};

for (let line = readline(); line; line = readline()) {
  const [name, ...args] = JSON.parse(line);
  print(JSON.stringify(commands[name](...args) ?? null));
}

/** Speaks the protocol of serve.js in the shell of a native QuickJS, which has a wall clock only. */
/* global harness, os, std */
const commands = {
  load(scripts, seed) {
    for (const filename of scripts) std.loadScript(filename);
    harness.prepare(seed);
  },
  turn: (budget) => harness.turn(budget, os.now),
  result: () => harness.result(),
};

for (let line = std.in.getline(); line; line = std.in.getline()) {
  const [name, ...args] = JSON.parse(line);
  std.out.puts(`${JSON.stringify(commands[name](...args) ?? null)}\n`);
  std.out.flush();
}

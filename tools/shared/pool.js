/** Spreads tasks over child processes, so that a task which hangs or crashes costs only itself. */
const { fork } = require('node:child_process');

/**
 * Sends each task to a process running `workerFile`, which calls `serve`. `onResult(result, task)` gets the
 * worker's answer, or `{ crash }` if it died or took longer than `timeout` ms; returning false stops the run.
 */
async function runPool({ workerFile, execArgv = [], tasks, jobs, timeout, onResult }) {
  let next = 0;
  async function drain() {
    let worker;
    while (next < tasks.length) {
      const task = tasks[next++];
      worker ??= fork(workerFile, { execArgv });
      const result = await ask(worker, task, timeout);
      if (result.crash) {
        worker.kill('SIGKILL');
        worker = undefined;
      }
      if (onResult(result, task) === false) next = tasks.length;
    }
    worker?.disconnect();
  }
  await Promise.all(Array.from({ length: jobs }, drain));
}

function ask(worker, task, timeout) {
  return new Promise((resolve) => {
    const timer = setTimeout(() => finish({ crash: `no answer in ${timeout / 1000} s` }), timeout);
    const onExit = (code, signal) => finish({ crash: `the process ended with ${signal ?? `status ${code}`}` });
    function finish(result) {
      clearTimeout(timer);
      worker.off('message', finish).off('exit', onExit);
      resolve(result);
    }
    worker.on('message', finish).on('exit', onExit).send(task);
  });
}

/** The worker's side: answers each task with what `handle` returns. */
function serve(handle) {
  // The programs under test leave promises rejected on purpose.
  process.on('unhandledRejection', () => {});
  process.on('disconnect', () => process.exit());
  process.on('message', async (task) => {
    try {
      process.send(await handle(task));
    } catch (error) {
      process.send({ crash: `the harness failed: ${error?.stack ?? error}` });
    }
  });
}

module.exports = { runPool, serve };

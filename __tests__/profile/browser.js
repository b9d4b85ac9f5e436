const fs = require('node:fs');
const http = require('node:http');
const path = require('node:path');

const executablePath = process.env.PATH.split(path.delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => path.join(folder, name)))
  .find((file) => fs.existsSync(file));

const isSkipped = !executablePath && process.env.CI !== 'true';
if (isSkipped) process.stderr.write('Skipping the browser tests of profiles: there is no chromium on PATH.\n');

/** Starts Chromium and a server on the loopback interface. `open` shows a page that loads one script. */
async function startBrowser() {
  if (!executablePath) throw new Error('There is no chromium on PATH, and CI needs it.');
  const scripts = new Map();
  const server = http.createServer(({ url }, response) => {
    response.setHeader('content-type', `text/${scripts.has(url) ? 'javascript' : 'html'}; charset=utf-8`);
    response.end(scripts.get(url) ?? `<script src="${[...scripts.keys()]}"></script>`);
  });
  const browser = await require('playwright-core').chromium.launch({
    executablePath,
    args: ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'],
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  return {
    newPage: () => browser.newPage(),
    open(page, url, code) {
      scripts.clear();
      scripts.set(url, code);
      return page.goto(`http://127.0.0.1:${server.address().port}/`);
    },
    async close() {
      await browser.close();
      await new Promise((resolve) => server.close(resolve));
    },
  };
}

module.exports = { describeWithBrowser: isSkipped ? describe.skip : describe, startBrowser };

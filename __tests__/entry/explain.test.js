const { pathToFileURL } = require('node:url');
const { describeWithBrowser, startBrowser } = require('../profile/browser');
const { ROOT, TWINS, createProject, recordTwin, stateMachine } = require('./project');

describeWithBrowser('the explain page', () => {
  let browser;
  let complaints;

  beforeAll(async () => {
    browser = await startBrowser();
  });
  afterAll(() => browser?.close());
  afterEach(() => expect(complaints).toEqual([]));

  /** Explains the project's main.js. An error in the page, or a request from it, fails the test. */
  async function explain(project, ...flags) {
    expect(project.pathwise('explain', 'main.js', '-o', 'report.html', ...flags)).toMatchObject({ status: 0 });
    const url = pathToFileURL(project.path('report.html')).href;
    const page = await browser.newPage();
    complaints = [];
    page.on('pageerror', (error) => complaints.push(error.message));
    page.on('console', (message) => complaints.push(message.text()));
    page.on('request', (request) => request.url() === url || complaints.push(request.url()));
    await page.goto(url);
    await page.waitForSelector('main > :not(noscript)');
    return page;
  }

  const texts = (page, selector) => page.locator(selector).allTextContents();

  test('ranks functions by heat, and shows one before and after', async () => {
    const project = createProject({ 'main.js': TWINS });
    recordTwin(project, 'second');
    const page = await explain(project, '--profile', 'profile.json');
    expect(await texts(page, 'nav tbody tr')).toEqual([
      expect.stringMatching(/^second.*optimized$/),
      expect.stringMatching(/^first.*unchanged$/),
    ]);
    const [source, output] = await texts(page, 'article > .pair .code');
    expect(source).toBe(stateMachine('second').replaceAll('\n', ''));
    expect(output).toMatch(/^function second/);
    expect(output).not.toContain('state === 0');

    const [before, after] = await page.locator('.graph').all();
    expect(await before.locator('.block.merge').count()).toBeGreaterThan(0);
    expect(await after.locator('.block.copy').count()).toBeGreaterThan(0);
    await page.locator('.tabs button', { hasText: 'split' }).first().click();
    expect(await page.locator('.steps .added').count()).toBeGreaterThan(0);

    await page.locator('nav a', { hasText: 'first' }).click();
    await page.waitForSelector('h2:has-text("first")');
    expect(await texts(page, '.reason')).toEqual([expect.stringMatching(/never ran/)]);
  });

  test('says what would unlock a refusal', async () => {
    const page = await explain(createProject({ 'main.js': stateMachine('count') }), '--max-growth', '0');
    expect(await texts(page, '.remarks tr')).toContainEqual(expect.stringMatching(/^refused.*a larger budget/));
    expect(await texts(page, 'nav option')).toContain('needs --max-growth (1)');
  });

  test('names the assumption that a change needs', async () => {
    const code =
      'export function sum(box, n) { let s = 0; for (let i = 0; i < n; i++) s += box.side * box.side; return s; }';
    const page = await explain(createProject({ 'main.js': code }));
    expect(await texts(page, '.remarks tr')).toContainEqual(expect.stringMatching(/^refused.*an assumption: --assume/));
  });

  test('leads from a decision in inlined code to the function that it came from', async () => {
    const code = `const inner = (a) => a * 2;\nconst outer = (a) => inner(a) + inner(a + 1);\nexport const top = (a) => outer(a);`;
    const page = await explain(createProject({ 'main.js': code }), '--rewrite', 'always', '--max-growth', '10');
    await page.locator('nav a', { hasText: 'top' }).click();
    await page.waitForSelector('h2:has-text("top")');
    await page.getByRole('button', { name: 'line 2, in outer' }).first().click();
    await page.waitForSelector('h2:has-text("outer")');
    expect(await texts(page, '.remarks code')).toContain('inner');
  });

  test('keeps source text as text', async () => {
    const markup = '</script><!--<script><img src=x onerror="console.log(1)">&amp;';
    const method = `'${markup}'(a) { return a ? '${markup}' : 0; }`;
    const page = await explain(createProject({ 'main.js': `use({ ${method} });` }), '--rewrite', 'always');
    expect(await page.locator('img').count()).toBe(0);
    expect(await page.locator('nav a').textContent()).toBe(`${markup} :1`);
    expect(await page.locator('.code').first().textContent()).toBe(method);
  });

  test('draws only what is on show, however many functions there are', async () => {
    const code = Array.from({ length: 450 }, (_, index) => `export function part${index}(a) { return a ? 1 : 2; }`);
    const page = await explain(createProject({ 'main.js': code.join('\n') }), '--rewrite', 'always');
    expect(await page.locator('nav tbody tr').count()).toBe(200);
    expect(await page.locator('svg').count()).toBe(2);
    await page.getByText('Show more').click();
    expect(await page.locator('nav tbody tr').count()).toBe(400);
    await page.getByRole('searchbox').fill('part449');
    expect(await texts(page, 'nav a')).toEqual(['part449 :450']);
  });

  test('has something to say of a file without functions', async () => {
    const page = await explain(createProject({ 'main.js': '' }));
    expect(await texts(page, 'main')).toEqual(['This file has no functions.']);
  });
});

test('ordinary builds do not load the page or its layout library', () => {
  const project = createProject({
    'main.js': stateMachine('count'),
    'list.js': "process.on('exit', () => require('fs').writeFileSync('loaded', Object.keys(require.cache).join()));",
  });
  const preloads = ['./list.js', `${ROOT}/dist`, `${ROOT}/dist/rollup`].flatMap((path) => ['--require', path]);
  project.node(...preloads, `${ROOT}/dist/cli.js`, 'optimize', 'main.js', '-o', 'out.js');
  expect(project.read('loaded')).toContain('pipeline.js');
  expect(project.read('loaded')).not.toMatch(/dagre|explain/);
});

import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect } from '@jest/globals';
import { type Browser, type BrowserContextOptions, chromium, type Locator, type Page } from 'playwright-core';
import type { Client } from '../../support/client.js';

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

function findChromium() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  // The headless shell is Chromium without its windows, and opens a page in much less time.
  const onPath = ['chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome'].flatMap((name) =>
    folders.map((folder) => join(folder, name)),
  );
  const found = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
  if (!found) throw new Error('These tests need Chromium. Install it, or set CHROMIUM to its path.');
  return found;
}

/** Real Chromium. A test fails on any console error, uncaught exception, alert, or request that leaves loopback. */
export class Visitors {
  private browser!: Browser;
  private faults: string[] = [];
  private expected: RegExp[] = [];

  constructor(private readonly siteUrl: () => string) {}

  /** A new person's browser, at `path`. */
  async open(path: string, user?: Client, options: BrowserContextOptions = {}) {
    const url = this.siteUrl();
    const context = await this.browser.newContext({ baseURL: `${url}/`, locale: 'en-GB', ...options });
    context.setDefaultTimeout(20_000);
    context.on(
      'console',
      (message) => message.type() === 'error' && this.faults.push(`${message.text()} (${message.location().url})`),
    );
    context.on('weberror', (error) => this.faults.push(String(error.error().stack)));
    context.on('dialog', (dialog) => this.faults.push(`A dialog said ${dialog.message()}`) && void dialog.dismiss());
    context.on('request', (request) => {
      if (!/^(data:|blob:|http:\/\/(localhost|127\.0\.0\.1):)/.test(request.url()))
        this.faults.push(`Asked for ${request.url()}`);
    });
    if (user) {
      const session = JSON.stringify({ token: user.token, name: user.name, expiresAt: '2999-01-01T00:00:00Z' });
      const localStorage = [{ name: `shed:${new URL(`${url}/`).pathname}session`, value: session }];
      await context.setStorageState({ cookies: [], origins: [{ origin: new URL(url).origin, localStorage }] });
    }
    const page = await context.newPage();
    await page.goto(url + path);
    return page;
  }

  /** Chromium logs every refused request as an error, so a test that provokes one names it. */
  expectErrors(pattern: RegExp) {
    this.expected.push(pattern);
  }

  async start() {
    // No name but localhost resolves, whatever a page asks for.
    const args = ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1'];
    this.browser = await chromium.launch({ executablePath: findChromium(), args });
  }

  async finishTest() {
    for (const context of this.browser.contexts()) await context.close();
    const expected = this.expected.splice(0);
    expect(this.faults.splice(0).filter((fault) => !expected.some((pattern) => pattern.test(fault)))).toEqual([]);
  }

  async stop() {
    await this.browser?.close();
  }
}

export function useBrowser(siteUrl: () => string) {
  const visitors = new Visitors(siteUrl);
  beforeAll(() => visitors.start());
  afterEach(() => visitors.finishTest());
  afterAll(() => visitors.stop());
  return visitors;
}

type Scope = Page | Locator;

export const button = (scope: Scope, name: string) => scope.getByRole('button', { name, exact: true });
export const link = (scope: Scope, name: string) => scope.getByRole('link', { name, exact: true });
export const field = (scope: Scope, label: string) => scope.getByLabel(label, { exact: true });

export function openTab(page: Page, name: string) {
  return page.getByRole('navigation', { name: 'Sections' }).getByRole('link', { name }).click();
}

/** Waits until the text is on screen. */
export function sees(scope: Scope, text: string | RegExp) {
  return scope.getByText(text).filter({ visible: true }).first().waitFor();
}

export async function fill(scope: Scope, values: Record<string, string>) {
  for (const [label, value] of Object.entries(values)) await field(scope, label).fill(value);
}

/** Presses a button that opens a dialog, fills that in, and waits for it to succeed. */
export async function confirm(opener: Locator, values: Record<string, string> = {}) {
  const [label, dialog] = [await opener.innerText(), opener.page().getByRole('dialog')];
  await opener.click();
  await fill(dialog, values);
  await button(dialog, label).click();
  await dialog.waitFor({ state: 'detached' });
}

export async function settled(page: Page) {
  await page.waitForFunction(() => document.querySelector('main > *') && !document.querySelector('.loading'));
}

/** What axe finds serious or critical, and whether the page scrolls sideways. */
export async function barriers(page: Page) {
  if (!(await page.evaluate('"axe" in window'))) await page.evaluate(AXE);
  return page.evaluate<string[]>(`axe.run({ resultTypes: ['violations'], preload: false }).then(({ violations }) => [
    ...violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .flatMap(({ id, nodes }) => nodes.map(({ html }) => id + ': ' + html)),
    ...(document.documentElement.scrollWidth > innerWidth ? ['the page scrolls sideways'] : []),
  ])`);
}

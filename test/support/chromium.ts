import { type Browser, type BrowserContextOptions, chromium, type Page } from "playwright-core";
import { afterAll, onTestFinished } from "vitest";

/** Debian's own. playwright-core brings no browser. */
const EXECUTABLE = "/usr/bin/chromium";

/**
 * Gives each call a fresh page of one headless Chromium, which starts on first use and ends after the file's tests.
 * `problems` collects the page's uncaught errors and what it logs as errors, such as a breach of its content policy.
 */
export function chromiumPages() {
  let browser: Promise<Browser> | undefined;
  afterAll(async () => (await browser)?.close());
  return async (options?: BrowserContextOptions): Promise<{ page: Page; problems: string[] }> => {
    browser ??= chromium.launch({ executablePath: EXECUTABLE });
    const page = await (await browser).newPage(options);
    onTestFinished(() => page.close());
    const problems: string[] = [];
    page.on("pageerror", (error) => problems.push(error.message));
    page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
    return { page, problems };
  };
}

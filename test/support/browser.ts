import { chromium } from "playwright-core";
import { onTestFinished, test } from "vitest";

import { programOrSkip } from "./programs.ts";

/** A test that gets a function to open pages. It fails if a page has an error. */
export function browserTest(name, body) {
  test(name, async ({ skip, task, expect }) => {
    const executablePath = programOrSkip(["chromium", "chromium-browser", "google-chrome"], { skip, task });
    const args = [
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
      "--disable-quic",
    ];
    const browser = await chromium.launch({ executablePath, args });
    onTestFinished(() => browser.close());
    const errors = [];
    await body(async (url, options = {}) => {
      const page = await browser.newPage(options);
      page.on("pageerror", (error) => errors.push(error.message));
      page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
      const isOwn = (other) =>
        other.startsWith(url.startsWith("file:") ? url.replace(/index\.html$/, "") : new URL(url).origin) ||
        other.startsWith("blob:");
      page.on("request", (request) => isOwn(request.url()) || errors.push(`loads ${request.url()}`));
      await page.goto(url);
      return page;
    });
    expect(errors).toEqual([]);
  });
}

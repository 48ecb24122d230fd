// Opens the playground in headless Chromium, and does what a person can do there.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { chromium } from "playwright-core";

const FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"];
const built = new URL("../../dist/playground/index.html", import.meta.url);

/** Serves the built site on this machine, to a browser. */
export async function openSite() {
  const server = createServer((_, response) => response.setHeader("Content-Type", "text/html").end(readFileSync(built)));
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  const executablePath = process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
  const browser = await chromium.launch({ executablePath, args: FLAGS });
  return {
    file: built.href,
    /** A new visitor, with nothing saved. */
    async visit(address = `http://127.0.0.1:${server.address().port}/`) {
      const user = new User(await browser.newPage({ viewport: { width: 1366, height: 768 } }));
      await user.page.goto(address);
      await user.page.locator(".pane .row, .picture").first().waitFor({ state: "attached" });
      return user;
    },
    close: () => Promise.all([browser.close(), server.close()]),
  };
}

class User {
  constructor(page) {
    Object.assign(this, { page, errors: [] });
    page.setDefaultTimeout(60_000);
    page.on("pageerror", (error) => this.errors.push(error.stack));
  }

  pane(title) {
    return this.page.locator(".pane", { has: this.page.getByRole("heading", { name: title, exact: true }) });
  }

  /** Waits until a pane has these words. */
  sees(title, words) {
    return this.pane(title).getByText(words).first().waitFor();
  }

  /** Replaces the text of an editor, as by pasting. */
  async write(title, text) {
    await this.pane(title).locator(".cm-content").focus();
    await this.page.keyboard.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(text);
  }

  choose(label, value) {
    return this.page.getByLabel(label, { exact: true }).selectOption(value);
  }

  press(text) {
    return this.page.locator("button", { hasText: new RegExp(`^${text}$`) }).first().click();
  }
}

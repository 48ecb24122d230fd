// Run `scripts/playground` first, and then `node --test c0play/site/playground.test.js`.

import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { openSite } from "./user.js";

let site;
before(async () => (site = await openSite()));
after(() => site.close());

function scenario(name, use) {
  test(name, async () => {
    const user = await site.visit();
    await use(user, user.page);
    assert.deepEqual(user.errors, []);
    await user.page.context().close();
  });
}

scenario("a program is typed, mended, run, and opened again from its link", async (user, page) => {
  await user.write("Source", "");
  await page.keyboard.type('void main() { int count; scanf(count); printf("<b>", cuont * 2); }');
  await user.sees("Errors", "did you mean `count`?");
  assert.equal(await page.locator(".cm-lintRange-error").textContent(), "cuont");
  await page.locator(".cm-lintRange-error").dblclick();
  await page.keyboard.type("count");
  await page.getByLabel("Input", { exact: true }).fill("21");
  await user.press("Run");
  await user.sees("Output", "<b>42");
  await user.sees("Quadruples", "(*, count, 2,");
  await user.press("Link");
  await page.waitForURL(/#./);
  for (const link of [page.url(), site.file + new URL(page.url()).hash]) {
    const friend = await site.visit(link);
    await friend.sees("Output", "<b>42");
    await friend.page.context().close();
  }
});

scenario("with no network, an endless loop can be stopped and edited", async (user, page) => {
  await page.context().setOffline(true);
  await user.write("Source", "void main() { while (1) ; }");
  await user.sees("Output", "Press Run to let it go on");
  await user.press("Run");
  await user.sees("Output", "running…");
  await user.press("Stop");
  await user.sees("Output", /^Stopped\.$/);
  await user.press("Run");
  await user.write("Source", "void main() { printf(6 * 7); }");
  await user.sees("Output", /^42/);
});

scenario("no text is lost to a reload, an example or a link", async (user, page) => {
  await user.press("Link");
  await page.waitForURL(/#./);
  const link = page.url();
  await user.write("Source", "void main() { printf(1234); }");
  await page.reload();
  await user.sees("Output", "1234");
  for (const leave of [() => user.choose("Examples", "0"), () => page.goto(link)]) {
    await leave();
    await user.sees("Output", "primes up to 30");
    await user.choose("Examples", "earlier");
    await user.sees("Output", "1234");
  }
  await Promise.all([page.waitForEvent("dialog").then((dialog) => dialog.dismiss()), page.goto(link.slice(0, -20))]);
  await user.sees("Source", "1234");
});

scenario("every example runs", async (user, page) => {
  const count = (await page.getByLabel("Examples").locator("option").count()) - 2;
  for (let index = count - 1; index >= 0; index--) {
    await user.write("Source", "?");
    await user.pane("Errors").waitFor();
    await user.choose("Examples", String(index));
    await user.sees("Output", /\d cycles/);
    assert.equal(await user.pane("Output").locator(".remark").textContent(), "");
  }
});

scenario("a course's own c0.toml defines the language", async (user) => {
  await user.choose("Language", "own");
  await user.write("Source", "void main() { write(7 % 4 + 100); }");
  await user.write("c0.toml", 'lang = "c0-ext"\nwith = ["remaindre"]');
  await user.sees("Errors", "c0.toml: ");
  await user.write("c0.toml", 'lang = "c0-ext"\nwith = ["remainder"]\n[spell]\nprintf = "write"');
  await user.sees("Output", "103");
});

scenario("pasted assembly stands beside the reference's", async (user, page) => {
  await user.write("Source", "void main() { printf(3); }");
  await user.press("Compare");
  await page.getByLabel("Your artifact").fill("li $a0, 4\nli $v0, 1\nsyscall");
  await user.sees("Your assembly", "Output line 1 is `4`, and should be `3`");
  await user.choose("What you paste", "parse");
  await user.sees("Your AST", "It cannot be read");
});

scenario("lexer rules show their automaton and their trace", async (user, page) => {
  await user.choose("What to try", "lexer");
  await user.write("Rules", "[a-z ID");
  await page.locator("#lexer .cm-lint-marker-error").waitFor();
  await user.write("Rules", "a+b WORD\n");
  await page.getByLabel("Text to scan").fill("aab");
  await user.sees("Trace", "(WORD,aab)");
  await user.sees("Table", "3 states");
  assert.ok(await page.getByAltText("The automaton").evaluate((image) => image.decode().then(() => image.naturalWidth > 0)));
});

scenario("a program that is too deep for a browser stops nothing", async (user) => {
  await user.write("Source", `void main() { printf(${"(".repeat(19000)}1${")".repeat(19000)}); }`);
  await user.sees("Errors", "too deeply nested");
  await user.write("Source", "void main() { printf(555); }");
  await user.sees("Output", "555");
});

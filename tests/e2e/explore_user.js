// What a person can do on the page, and see there. It uses only the page's elements.

const paneNamed = (title) => [...document.querySelectorAll(".pane")].find((each) => each.querySelector("h2").textContent === title);

/** A row's own words, without its gutter and its note. */
const words = (row) => (row.querySelector("text, span:not(.cost, .sign, .guides, .twisty, .note)") ?? row).textContent;

function find(title, wanted) {
  const candidates = paneNamed(title).querySelectorAll(title === "Source" ? "[data-token]" : ".row");
  return [...candidates].find((candidate) => words(candidate) === wanted);
}

const point = (target) => target.dispatchEvent(new MouseEvent("mousemove", { bubbles: true }));

const lit = (title) => [...paneNamed(title).querySelectorAll(".exact, .near")].map(words);

function press(target, ...pressed) {
  for (const key of pressed) target.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
}

function report(use) {
  try {
    document.body.dataset.report = JSON.stringify(use());
  } catch (error) {
    document.body.dataset.report = JSON.stringify(error.stack);
  }
}

// Keeps all that is typed: through a reload, and in a link.

const BLANK = { mode: "program", source: "", lang: "c0-ext", definition: "", level: "0", input: "", stage: "mips", pasted: "",
  rules: "if IF\n[a-z]+ ID\n[0-9]+ NUM\n[ \\n]+ -\n", text: "if iffy 42", automaton: "minimal" };
/** Several courses may share one server. */
const DRAFT = `c0 playground ${location.pathname}`;
/** What was typed before a link or an example took its place. */
const EARLIER = `${DRAFT} earlier`;

/** Only known fields are taken, and only as text, since a link may hold anything. */
function checked(found) {
  const field = ([name, blank]) => [name, typeof found[name] === "string" ? found[name].replace(/\r\n?/g, "\n") : blank];
  return { ...Object.fromEntries(Object.entries(BLANK).map(field)), isEdited: found.isEdited === true };
}

/** Each tab has its own. A new tab starts from the latest of any. */
function recall(key) {
  try {
    return checked(JSON.parse(sessionStorage.getItem(key) ?? localStorage.getItem(key)));
  } catch {
    return null;
  }
}

/** Tells whether the browser has let it. */
function remember(key, draft) {
  try {
    for (const storage of [sessionStorage, localStorage]) storage.setItem(key, JSON.stringify(draft));
    return true;
  } catch {
    return false;
  }
}

/** What follows `#` never goes to the server. */
async function linkTo(draft) {
  const changed = Object.entries(draft).filter(([name, value]) => name in BLANK && value !== BLANK[name]);
  const packed = await through(JSON.stringify(Object.fromEntries(changed)), new CompressionStream("deflate")).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));
  return `${location.href.split("#")[0]}#${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** `null` if the link is damaged. */
async function draftIn(hash) {
  try {
    const packed = fromBase64(hash.slice(1).replaceAll("-", "+").replaceAll("_", "/"));
    return checked(await through(packed, new DecompressionStream("deflate")).json());
  } catch {
    return null;
  }
}

/** Takes a link out of the address bar, where it would go on showing an older text. */
function forgetLink() {
  if (location.hash) history.replaceState(null, "", location.href.split("#")[0]);
}

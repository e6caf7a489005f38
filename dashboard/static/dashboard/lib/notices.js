// Warnings, errors and the marks on a record.
import { button, h } from "./dom.js";
import { words } from "./format.js";

const TONES = {
  pass: "good",
  done: "good",
  fail: "bad",
  failed: "bad",
  excluded: "bad",
  incomplete: "warn",
  stale: "warn",
  draft: "warn",
  synthetic: "odd",
  queued: "busy",
  running: "busy",
};

/** A status or verdict. The tone (good, bad, warn, odd, busy) follows from the word unless it is given. */
export const badge = (word, tone = TONES[word] ?? "neutral") => word && h(`span.badge.${tone}`, word);

/** The marks that a record carries: synthetic, stale, excluded, shared. */
export const marks = (record) =>
  [
    ...["synthetic", "stale", "excluded"].filter((flag) => record[flag]),
    ...(record.shared || record.shared_with?.length ? ["shared"] : []),
  ].map((word) => badge(word));

/** A boxed message. The tone is good, bad, warn or neutral. */
export const note = (tone, ...children) => h(`div.note.${tone}`, { role: tone === "bad" ? "alert" : null }, children);

const lines = (texts) =>
  texts.length === 1
    ? texts[0]
    : h(
        "ul",
        texts.map((text) => h("li", text)),
      );

/** The API's `warnings`, or nothing if there are none. */
export const warnings = (list) => (list?.length ? note("warn", lines(list.map((warning) => warning.detail))) : null);

/** "steel.0.curve" as "Steel 1, curve". The API counts from zero. */
function placeOf(attr) {
  const parts = (attr ?? "").split(".").filter((part) => part && !["non_field_errors", "file"].includes(part));
  const named = (part) => (/^\d+$/.test(part) ? ` ${Number(part) + 1}` : `, ${part.replace(/_[ch]$/, "")}`);
  return words(parts.map(named).join("").replace(/^,? /, ""));
}

/** An error, or a list of the API's errors, each after its `label`, or else after the place that it names. */
export function problem(error) {
  const errors = Array.isArray(error) ? error : (error.errors ?? [{ detail: String(error.message ?? error) }]);
  const told = ({ attr, label = placeOf(attr), detail }) => (label ? `${label}: ${detail}` : detail);
  return note("bad", lines(errors.map(told)));
}

export const working = (text) => h("p.working", { role: "status" }, h("progress"), text);

/** A passing message. One that is not plain text stays until it is dismissed. */
export function toast(content) {
  const passing = typeof content === "string";
  const element = h(
    "div.toast",
    passing ? note("good", content) : [content, button("Dismiss", () => element.remove())],
  );
  document.getElementById("toasts").replaceChildren(element);
  if (passing) setTimeout(() => element.remove(), 4000);
}

/** A place that fills when the promise settles, so that the rest of the page need not wait. */
export function later(promise, text = "Loading…") {
  const place = h("div.stack", { "aria-busy": "true" }, working(text));
  promise
    .catch((error) => {
      if (error.name === "AbortError") return null;
      if (!error.errors) console.error(error);
      return problem(error);
    })
    .then((content) => {
      place.replaceChildren(...h("div", [content]).childNodes);
      place.ariaBusy = "false";
    });
  return place;
}

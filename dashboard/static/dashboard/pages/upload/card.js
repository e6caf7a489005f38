// One dropped file, from its preview to what it became.
//
// Each kind of file is a function of (file, target) that gives
//   fields, corrections: what to ask at once, and what to ask only if the file is misread
//   preview(values): {content, problems, headings, doubtful}, storing nothing. A doubtful file is sent only by itself
//   send(values, onProgress): the nodes that say what was stored
import { ApiError, upload } from "../../lib/api.js";
import { actions, button, disclosure, fill, h } from "../../lib/dom.js";
import { plain } from "../../lib/format.js";
import { field, form, placeErrors } from "../../lib/forms.js";
import { badge, problem, working } from "../../lib/notices.js";
import certFile from "./cert.js";
import curveFile from "./curve.js";
import relaxationFile from "./relaxation.js";

const KINDS = { curve: curveFile, cert: certFile, relaxation: relaxationFile };
const CHOICES = [
  ["curve", "Tensile tests"],
  ["cert", "Mill certs"],
  ["relaxation", "A relaxation test"],
];
// A table of packs has columns of load and elongation too, but few rows.
const SURELY_A_CURVE = 100;

// One preview at a time, so that fifty dropped files do not fill the server.
let queue = Promise.resolve();
const inTurn = (task) => (queue = queue.then(task, task));

/** A first guess, which the user can overrule. */
async function guessKind(file) {
  if (/\.(pdf|json)$/i.test(file.name)) return "cert";
  if (/\.zip$/i.test(file.name)) return "curve";
  const { curves, sheets } = await upload("curves/preview/", { file });
  if (curves.some((curve) => curve.point_count >= SURELY_A_CURVE)) return "curve";
  const rows = sheets.flatMap((sheet) => sheet.rows).map((row) => row.join(" | "));
  const has = (...patterns) => rows.some((row) => patterns.every((pattern) => pattern.test(row)));
  if (has(/\b(cert\w*|heat|pack|coil|reel|cast|charge)\b/i, /break|tensile|ultimate|strength|\b(rm|uts)\b/i))
    return "cert";
  if (has(/time|hour|date|zeit|\(h\)/i, /loss|relax|verlust/i) || /relax/i.test(file.name)) return "relaxation";
  if (curves.length) return "curve";
  return has(/\b(cert\w*|heat|pack|coil|reel)\b/i) ? "cert" : has(/relax/i) ? "relaxation" : "curve";
}

export function fileCard(file, target, onSettled) {
  const kindField = field({ name: "kind", label: "This file holds", options: CHOICES, required: true });
  const [state, settings, shown, faults] = [
    h("span"),
    h("div.stack"),
    h("div.stack", working("Reading…")),
    h("div.stack"),
  ];
  let kind, forms, corrections, previewing;
  let [ready, sending, turn] = [false, false, 0];

  function values() {
    const { kind: _, ...answers } = Object.assign({}, ...forms.map((each) => each.read()));
    return answers;
  }

  function report(problems) {
    const controls = forms.flatMap((each) => Object.values(each.controls));
    const others = placeErrors(controls, problems);
    fill(faults, others.length > 0 && problem(others));
    if (problems.some((one) => one.attr !== "wire" && !(one.attr in forms[0].controls))) corrections.open = true;
  }

  const preview = () => (previewing = showPreview());

  async function showPreview() {
    const mine = ++turn;
    ready = false;
    card.ariaBusy = "true";
    fill(state, badge("reading", "busy"));
    const read = () => mine === turn && card.isConnected && kind.preview(values());
    const result = await inTurn(read).catch((error) => {
      if (!(error instanceof ApiError)) throw error;
      return { problems: error.errors };
    });
    if (mine !== turn || !result) return;
    const { content, problems = [], headings, doubtful } = result;
    for (const list of headings ? settings.querySelectorAll("datalist") : [])
      fill(
        list,
        headings.map((value) => h("option", { value })),
      );
    ready = !problems.length && !doubtful;
    fill(shown, content);
    fill(state, ready ? badge("ready", "good") : badge(problems.length ? "needs an answer" : "check first", "warn"));
    report(problems);
    card.ariaBusy = "false";
  }

  async function begin() {
    const chosen = kindField.read();
    const loaded = await KINDS[chosen](file, target, { values, preview });
    if (chosen !== kindField.read()) return;
    kind = loaded;
    const asking = (fields, buttons) => form({ fields, buttons, submit: null, onSubmit: preview });
    forms = [asking([kindField, ...kind.fields]), asking(kind.corrections, kind.buttons)];
    corrections = disclosure("Correct columns and units", forms[1]);
    fill(settings, forms[0], corrections);
    await preview();
  }

  async function send() {
    if (sending || !kind) return;
    sending = true;
    const bar = h("progress", { "aria-label": "Sent" });
    try {
      await previewing;
      fill(state, bar);
      const outcome = await kind.send(values(), (share) =>
        share < 1 ? (bar.value = share) : bar.removeAttribute("value"),
      );
      turn += 1;
      fill(card, h("header", h("h2", file.name)), outcome);
      card.ariaBusy = "false";
      onSettled();
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      fill(state, badge("not stored", "bad"));
      report(error.errors);
    } finally {
      sending = false;
    }
  }

  function discard() {
    card.remove();
    onSettled();
  }

  const title = h("div.title", h("h2", file.name), h("span.muted", `${plain(file.size / 1000, 2)} kB`), state);
  const header = h("header", title, actions(button("Remove", discard, "quiet"), button("Upload", send, "primary")));
  const card = h("section.panel", { "aria-label": file.name, "aria-busy": "true" }, header, faults, settings, shown);
  settings.addEventListener("change", (event) => (event.target === kindField.input ? begin() : preview()));
  inTurn(() => guessKind(file))
    .catch(() => "curve")
    .then((guess) => {
      kindField.input.value = guess;
      return begin();
    });
  const sendIfReady = () => previewing?.then(() => ready && send());
  const retarget = () => kind && Promise.resolve(kind.retarget?.()).then(preview);
  return Object.assign(card, { file, sendIfReady, retarget });
}

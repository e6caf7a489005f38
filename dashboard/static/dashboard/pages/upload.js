import { get } from "../lib/api.js";
import { actions, button, h, heading, link } from "../lib/dom.js";
import { note } from "../lib/notices.js";
import { downloadButton, recordPath } from "../lib/records.js";
import { setQuery } from "../lib/router.js";
import { canEdit, session } from "../lib/session.js";
import { fileCard } from "./upload/card.js";
import { importPage } from "./upload/zip.js";
import { ownWires, wirePicker } from "./wires/fields.js";

// Files that wait, kept while the user looks at another page or switches the units.
const waiting = { user: null, files: new Set() };

function dropZone(add) {
  const input = h("input", { type: "file", multiple: true, hidden: true, "aria-label": "Files" });
  input.addEventListener("change", () => {
    add([...input.files]);
    input.value = "";
  });
  const over = (event) => {
    event.preventDefault();
    zone.classList.toggle("over", event.type === "dragover");
    if (event.type === "drop") add([...event.dataTransfer.files]);
  };
  const zone = h(
    "div.drop",
    { ondragover: over, ondragleave: over, ondrop: over },
    h("strong", "Drop mill certs, tensile tests, relaxation tests or a zip of tensile tests here"),
    h(
      "span.muted",
      "CSV, text or Excel; for certs also PDF and EN 10168 JSON. You see a preview before anything is stored.",
    ),
    button("Choose files", () => input.click(), "primary"),
    input,
  );
  return zone;
}

/** Where the files go: the specimen named in the address, or the wire that the user picks. */
async function destination(query) {
  if (query.has("specimen")) {
    const specimen = await get(recordPath("specimens", query.get("specimen")));
    const element = h(
      "p",
      "Tests go to specimen ",
      link(`/specimens/${specimen.id}`, specimen.label),
      ". ",
      link("/upload", "Upload elsewhere"),
    );
    return { element, read: () => ({ wire: specimen.wire, specimen: specimen.id }), offer() {} };
  }
  const wires = await ownWires();
  const help = "Tests need one. Without one, a cert’s wire is found or made from what the cert says.";
  const picker = wirePicker(wires, { value: Number(query.get("wire")) || null, blank: "None chosen", help });
  picker.input.addEventListener("input", () => setQuery({ wire: picker.read() }));
  const offer = (id, label) => {
    if (![...picker.input.options].some((option) => option.value === String(id))) picker.choose(id, label, false);
  };
  return { element: picker.element, read: () => ({ wire: picker.read() }), offer };
}

export default async function upload({ path: [section, id], query }) {
  if (section === "zips") return importPage(recordPath("curve-imports", id));
  if (!canEdit())
    return [heading("Upload"), note("neutral", "A viewer cannot upload. Ask your admin for the editor role.")];
  if (waiting.user !== session.user.id) Object.assign(waiting, { user: session.user.id, files: new Set() });
  const target = await destination(query);
  const cards = h("div.stack");
  const open = () => [...cards.children].filter((card) => waiting.files.has(card.file));

  async function sendAll() {
    for (const card of open()) await card.sendIfReady();
  }

  const allAtOnce = h("div", { hidden: true }, actions(button("Upload all that are ready", sendAll)));
  function settle(file) {
    waiting.files.delete(file);
    allAtOnce.hidden = waiting.files.size < 2;
  }

  function add(files) {
    for (const file of files) waiting.files.add(file);
    cards.prepend(...files.map((file) => fileCard(file, target, () => settle(file))));
    allAtOnce.hidden = waiting.files.size < 2;
  }

  add([...waiting.files]);
  target.element.addEventListener("input", () => open().forEach((card) => card.retarget()));
  return [
    heading("Upload", { buttons: downloadButton("Cert template", "mill-certs/template/", { format: "xlsx" }) }),
    h("div.columns.aside", h("section.panel", target.element), dropZone(add)),
    allAtOnce,
    cards,
  ];
}

// Typing in a cert, and checking what was read from a PDF.
import { ApiError, get, post } from "../../lib/api.js";
import { columns, h, heading, link, panel } from "../../lib/dom.js";
import { focusError, form, placeErrors } from "../../lib/forms.js";
import { grid } from "../../lib/grid.js";
import { badge, note, warnings } from "../../lib/notices.js";
import { deleteButton, downloadButton } from "../../lib/records.js";
import { navigate } from "../../lib/router.js";
import { canEdit, session } from "../../lib/session.js";
import { ownWires, specificationField, wirePicker } from "../wires/fields.js";
import { PACK_NAMES, PACK_VALUES, PRODUCT } from "./columns.js";

const IDENTITY = [
  { name: "number", label: "Cert number", required: true },
  { name: "date", type: "date" },
];
const UNIT_SYSTEM = {
  name: "unit_system",
  label: "Limits for a cert in",
  required: true,
  options: [
    ["si", "SI units"],
    ["us", "Inch-pound units"],
  ],
  help: "As the mill wrote it: the two sets of limits differ slightly.",
};

/** One cert's fields and packs. Every value that was read is shown, the usual ones first. */
function certEditor(fields, cert, printed) {
  const rank = (each) => (cert.packs.some((pack) => pack[each.name] != null) ? 0 : each.usual ? 1 : 2);
  const cells = [...PACK_NAMES, ...PACK_VALUES.toSorted((a, b) => rank(a) - rank(b))];
  const packs = grid({ name: "packs", noun: "pack", fields: cells, help: printed }, cert.packs);
  const values = { unit_system: cert.packs[0]?.unit_system ?? session.units, ...cert };
  const head = form({ fields: [...fields, UNIT_SYSTEM], values, submit: null, onSubmit() {} });
  function read() {
    const { unit_system, ...filled } = head.read();
    const system = (pack) =>
      head.controls.unit_system.changed() ? { ...pack, unit_system } : { unit_system, ...pack };
    return { ...filled, packs: packs.read().map(system) };
  }
  return { head, packs: packs.element, controls: [...Object.values(head.controls), packs], read };
}

/** The certs go as one list, so each error's `attr` starts with the place of its cert, or else is about the first. */
function sender(editors, path, submit) {
  const place = (errors) =>
    editors.reduce((left, { controls }, index) => placeErrors(controls, left, `${index}.`), errors);
  const numbered = (error) => ({ ...error, attr: error.attr?.replace(/^(?!\d)/, "0.") });
  const whose = (error) => ({ ...error, attr: error.attr?.replace(/^\d+/, editors.length > 1 ? "cert.$&" : "") });
  async function onSubmit() {
    if (!editors.every(({ head }) => head.reportValidity())) return;
    place([]);
    try {
      const certs = editors.map((editor) => editor.read());
      const stored = await post(path, certs);
      navigate(stored.length === 1 ? `/certs/${stored[0].id}` : "/certs");
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      const others = place(error.errors.map(numbered));
      focusError(document);
      throw new ApiError(error.status, others.map(whose));
    }
  }
  return form({ fields: [], submit, onSubmit });
}

export async function newCertPage() {
  if (!canEdit())
    return [heading("New cert"), note("neutral", "A viewer cannot add certs. Ask your admin for the editor role.")];
  const fields = [
    ...IDENTITY,
    wirePicker(await ownWires(), { required: true }),
    await specificationField(session.user.organization, "The wire’s"),
  ];
  const editor = certEditor(fields, { packs: [] });
  return [
    heading("New cert", { about: "A value may carry its own unit, such as 41300 lbf." }),
    panel("Cert", editor.head),
    panel("Packs", editor.packs, sender([editor], "mill-certs/", "Save the cert")),
  ];
}

async function draftEditors(draft) {
  const [wires, specification] = await Promise.all([ownWires(), specificationField(draft.organization, "Automatic")]);
  return draft.certs.map((cert, position) => {
    const printed = (pack, name) => {
      const read = draft.values.find((value) => value.cert === position && value.pack === pack && value.field === name);
      return read && `p. ${read.page}: ${read.text}`;
    };
    const suggest = () => ({ ...cert, label: cert.product });
    const fields = [
      ...IDENTITY.map((spec) => ({ ...spec, help: printed(null, spec.name) })),
      wirePicker(wires, { value: cert.wire, blank: "From this cert" }, suggest),
      { name: "product", label: "Product, as printed" },
      { name: "manufacturer_name", label: "Manufacturer" },
      { name: "specification_name", label: "Specification, as printed" },
      { ...specification, label: "Check against" },
      ...PRODUCT.map((spec) => ({ ...spec, help: printed(null, spec.name) })),
      { name: "synthetic", type: "checkbox", label: "Synthetic (simulated data)" },
    ];
    return certEditor(fields, cert, printed);
  });
}

export async function draftPage(path) {
  const draft = await get(path);
  const pages = draft.pages.map((text, index) => [
    h("h3", `Page ${index + 1}`),
    h("pre", { tabindex: 0 }, text || "This page has no text."),
  ]);
  const text = panel("Text of the PDF", pages);
  const open = !draft.confirmed_at;
  const buttons = [
    downloadButton("Download the PDF", `${path}file/`),
    open && deleteButton(path, draft, "this draft and its PDF", "/"),
  ];
  const title = heading(draft.file.name, {
    badges: open && badge("draft"),
    buttons,
    about: open && "Check each value against the PDF. Nothing enters a statistic until the draft is confirmed.",
  });
  if (!open)
    return [
      title,
      note(
        "good",
        "Confirmed. ",
        draft.mill_certs.map((id) => [link(`/certs/${id}`, `Open cert ${id}`), " "]),
      ),
      text,
    ];
  if (!canEdit(draft)) return [title, note("neutral", "This draft waits for an editor to confirm it."), text];
  const editors = await draftEditors(draft);
  const numbered = (name, index) => (editors.length > 1 ? `${name} ${index + 1}` : name);
  text.classList.add("pinned");
  return [
    title,
    warnings(draft.warnings),
    draft.certs.some((cert) => cert.packs.some((pack) => pack.unit_system !== session.units)) &&
      note(
        "neutral",
        "The PDF is in other units than you have chosen, so its values are shown converted. The SI / US switch makes them easier to compare.",
      ),
    columns(
      text,
      h(
        "div.stack",
        editors.map(({ head, packs }, index) => panel(numbered("Cert", index), head, h("h3", "Packs"), packs)),
        sender(editors, `${path}confirm/`, "Confirm"),
      ),
    ),
  ];
}

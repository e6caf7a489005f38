import { get, patch, remove } from "../../lib/api.js";
import { button, columns, disclosure, facts, h, heading, link, panel } from "../../lib/dom.js";
import { plain } from "../../lib/format.js";
import { formDialog } from "../../lib/forms.js";
import { badge, later, marks, note, warnings } from "../../lib/notices.js";
import {
  confirmButton,
  deleteButton,
  described,
  downloadButton,
  editButton,
  historyPanel,
  shareButton,
} from "../../lib/records.js";
import { refresh } from "../../lib/router.js";
import { canEdit } from "../../lib/session.js";
import { table } from "../../lib/tables.js";
import { ownWires, specificationField, specificationName } from "../wires/fields.js";
import { PACK_NAMES, PACK_VALUES, PRODUCT, asPrinted, packColumns, packName, propertyLabel } from "./columns.js";
import { bedPanel, comparisonPanel, formulasPanel, historyOfHeatsPanel } from "./derived.js";

const PACK_FIELDS = [...PACK_NAMES, ...PACK_VALUES];

/** A check's limit or value, with enough digits that a near miss does not read as the limit itself. */
function asJudged(check, name) {
  let digits = 5;
  while (check.margin && digits < 12 && plain(check.value, digits) === plain(check.limit, digits)) digits++;
  return plain(check[name], digits);
}

function checksTable(checks, withPack) {
  const shown = [
    {
      label: "Property",
      value: (check) => [h("span.nowrap", propertyLabel(check.property)), check.note && h("small", check.note)],
    },
    { label: "Verdict", value: (check) => badge(check.verdict) },
    {
      label: "Limit",
      numeric: true,
      value: (check) => `${check.bound === "minimum" ? "≥" : "≤"} ${asJudged(check, "limit")}`,
    },
    { label: "Value", numeric: true, value: (check) => asJudged(check, "value") },
    {
      label: "Margin",
      key: "margin",
      numeric: true,
      format: (margin) => `${margin > 0 ? "+" : ""}${plain(margin, 3)}`,
    },
    withPack && { label: "Worst pack", key: "pack" },
    { label: "Source of the limit", value: (check) => h("small.source", check.source) },
  ];
  return table(shown, checks, { none: "No limit could be checked." });
}

function packsPanel(path, cert) {
  const nameOf = (pack) => packName(pack, cert.packs.indexOf(pack));
  const controls = (pack) => {
    const packPath = `mill-cert-packs/${pack.id}/`;
    return h(
      "div.row",
      editButton(packPath, { ...pack, organization: cert.organization }, PACK_FIELDS, "Correct"),
      cert.packs.length > 1 &&
        confirmButton("Remove", `Remove pack ${nameOf(pack)} from the cert?`, () => remove(packPath).then(refresh)),
    );
  };
  const [, ...values] = packColumns(cert.packs);
  const shown = [
    {
      label: "Pack",
      value: (pack) => [link(`/specimens/${pack.specimen}`, nameOf(pack)), marks(pack)],
    },
    { label: "Verdict", value: (pack) => badge(pack.conformance.verdict) },
    ...values,
    canEdit(cert) && { label: "Actions", value: controls },
  ];
  const onSubmit = (pack) => patch(path, { packs: [pack] }).then(refresh);
  const add = button("Add a pack", () => formDialog("Add a pack", { fields: PACK_FIELDS, onSubmit }));
  const faulty = cert.packs.length > 1 ? cert.packs.filter((pack) => pack.conformance.verdict === "fail") : [];
  const elements = [...new Set(cert.packs.flatMap((pack) => Object.keys(pack.chemistry)))];
  const chemistry = elements.map((symbol) => ({
    label: symbol,
    unit: "%",
    key: `chemistry.${symbol}`,
    format: asPrinted,
  }));
  return panel(
    ["Packs", canEdit(cert) && add],
    table(shown, cert.packs),
    faulty.map((pack) => disclosure(`Why pack ${nameOf(pack)} fails`, checksTable(pack.conformance.checks))),
    elements.length > 0 && disclosure("Chemistry, by mass", table([...packColumns([]), ...chemistry], cert.packs)),
  );
}

const certFields = async (cert) => [
  { name: "number", required: true },
  { name: "date", type: "date" },
  { name: "wire", options: await ownWires(), required: true },
  await specificationField(cert.organization, "The wire’s"),
  ...PRODUCT,
  { name: "notes", type: "textarea" },
];

export default async function certPage(path) {
  const cert = await get(path);
  const { verdict, checks, reasons, specification } = cert.conformance;
  const buttons = [
    downloadButton("PDF report", `${path}report/`),
    cert.file && downloadButton("Original file", `${path}file/`),
    editButton(path, cert, () => certFields(cert)),
    shareButton(path, cert, "Its packs, wire and manufacturer are shared with it."),
    deleteButton(path, cert, `cert ${cert.number}`, "/certs"),
  ];
  const details = facts([
    ["Wire", link(`/wires/${cert.wire}`, cert.wire_label)],
    ["Manufacturer", cert.manufacturer_name],
    ["Date", cert.date],
    ["Checked against", specificationName(specification) || "No specification"],
    ...described(PRODUCT, cert),
    ["File", cert.file?.name],
    ["Notes", cert.notes],
  ]);
  return [
    heading(`Cert ${cert.number}`, {
      badges: [badge(verdict), marks(cert)],
      about: [link("/certs", "Mill certs"), ` / ${cert.id}`],
      buttons,
    }),
    reasons.length > 0 && note("warn", "Not everything could be checked. ", reasons.join(" ")),
    warnings(cert.warnings),
    h("div.columns.aside", panel("Cert", details), panel("Checks", checksTable(checks, cert.packs.length > 1))),
    packsPanel(path, cert),
    formulasPanel(cert),
    columns(later(comparisonPanel(path, cert.wire)), later(historyOfHeatsPanel(path))),
    bedPanel(cert),
    historyPanel(path, cert, [...PRODUCT, ...PACK_VALUES]),
  ];
}

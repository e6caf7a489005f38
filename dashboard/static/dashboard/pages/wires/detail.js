import { get } from "../../lib/api.js";
import { button, columns, facts, heading, link, linkButton, panel } from "../../lib/dom.js";
import { words } from "../../lib/format.js";
import { marks } from "../../lib/notices.js";
import { deleteButton, described, editButton, historyPanel, shareButton } from "../../lib/records.js";
import { canEdit } from "../../lib/session.js";
import { pagedTable } from "../../lib/tables.js";
import { certColumns } from "../certs/columns.js";
import { newSpecimen, specimenColumns } from "../specimens/fields.js";
import { DESCRIPTION, specificationName, wireFields } from "./fields.js";

export default async function wirePage(path) {
  const wire = await get(path);
  const ofWire = { query: { wire: wire.id }, pageSize: 10 };
  const buttons = [
    canEdit(wire) && linkButton(`/upload?wire=${wire.id}`, "Upload to this wire"),
    editButton(path, wire, () => wireFields(wire)),
    shareButton(
      path,
      wire,
      "This shares the description and the manufacturer. Certs and specimens are shared from their own pages.",
    ),
    deleteButton(path, wire, `the wire ${wire.label}`, "/wires"),
  ];
  const product = facts([
    ["Kind", words(wire.kind)],
    ["Manufacturer", wire.manufacturer && link(`/wires?manufacturer=${wire.manufacturer}`, wire.manufacturer_name)],
    ["Specification", specificationName(wire.specification)],
    ...described(DESCRIPTION, wire),
    ["Notes", wire.notes],
  ]);
  return [
    heading(wire.label, { badges: marks(wire), about: [link("/wires", "Wires"), ` / ${wire.id}`], buttons }),
    columns(
      panel("Product", product),
      panel(
        ["Certs", link(`/certs?wire=${wire.id}`, "Filter and export")],
        pagedTable("mill-certs/", certColumns({ brief: true }), { ...ofWire, none: "No certs yet." }),
      ),
    ),
    panel(
      [
        "Specimens",
        link(`/specimens?wire=${wire.id}`, "Filter and export"),
        canEdit(wire) && button("New specimen", () => newSpecimen(wire.id)),
      ],
      pagedTable("specimens/", specimenColumns({ withWire: false }), {
        ...ofWire,
        pageSize: 20,
        none: "No specimens yet.",
      }),
    ),
    historyPanel(path, wire, DESCRIPTION),
  ];
}

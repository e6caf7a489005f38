import { actions, button, h, heading, link } from "../../lib/dom.js";
import { marks } from "../../lib/notices.js";
import { deleteButton, editButton, optionsOf } from "../../lib/records.js";
import { refresh } from "../../lib/router.js";
import { canEdit } from "../../lib/session.js";
import { pagedTable } from "../../lib/tables.js";
import { MANUFACTURER_FIELDS, newManufacturer } from "./fields.js";

function controls(maker) {
  const path = `manufacturers/${maker.id}/`;
  return actions(
    editButton(path, maker, MANUFACTURER_FIELDS),
    deleteButton(path, maker, maker.name, location.pathname),
  );
}

export default async function manufacturersPage() {
  const names = new Map(await optionsOf("manufacturers/", "name"));
  const columns = [
    {
      label: "Manufacturer",
      value: (maker) => [link(`/wires?manufacturer=${maker.id}`, names.get(maker.id)), marks(maker)],
    },
    { label: "Notes", key: "notes" },
    canEdit() && { label: "Actions", value: controls },
  ];
  return [
    heading("Manufacturers", {
      buttons: canEdit() && button("New manufacturer", () => newManufacturer(refresh), "primary"),
    }),
    h("section.panel", pagedTable("manufacturers/", columns, { none: "There are no manufacturers yet." })),
  ];
}

import { all, patch, post } from "../../lib/api.js";
import { button, empty, h, heading, panel } from "../../lib/dom.js";
import { formDialog } from "../../lib/forms.js";
import { grid } from "../../lib/grid.js";
import { marks } from "../../lib/notices.js";
import { deleteButton } from "../../lib/records.js";
import { refresh } from "../../lib/router.js";
import { canEdit } from "../../lib/session.js";
import { table } from "../../lib/tables.js";
import { PACK_VALUES, asPrinted, propertyLabel } from "./columns.js";

const ELEMENTS = ["C", "Mn", "Si", "P", "S", "Cr", "V"].map((symbol) => `chemistry.${symbol}`);

function edit(specification) {
  const options = [...PACK_VALUES.map(({ name }) => name), ...ELEMENTS].map((name) => [name, propertyLabel(name)]);
  const cells = [
    { name: "property", options, required: true },
    { name: "minimum", type: "number" },
    { name: "maximum", type: "number" },
    { name: "required", type: "checkbox", value: true },
    { name: "source" },
  ];
  const limits = grid({ name: "limits", noun: "limit", fields: cells }, specification?.limits ?? []);
  async function onSubmit(values) {
    const body = { notes: "", limits: [], ...values };
    await (specification ? patch(`specifications/${specification.id}/`, body) : post("specifications/", body));
    await refresh();
  }
  const fields = [{ name: "name", required: true }, limits, { name: "notes", type: "textarea" }];
  formDialog(specification ? "Edit the specification" : "New specification", {
    fields,
    values: specification,
    onSubmit,
  });
}

function specificationPanel(specification) {
  const shown = [
    { label: "Property", value: (limit) => propertyLabel(limit.property) },
    { label: "Minimum", key: "minimum", numeric: true, format: asPrinted },
    { label: "Maximum", key: "maximum", numeric: true, format: asPrinted },
    { label: "If a cert lacks it", value: (limit) => (limit.required ? "Incomplete" : "Not checked") },
    { label: "Source", key: "source" },
  ];
  const buttons = [
    marks(specification),
    canEdit(specification) && button("Edit", () => edit(specification)),
    deleteButton(`specifications/${specification.id}/`, specification, specification.name, location.pathname),
  ];
  return panel(
    [specification.name, buttons],
    table(shown, specification.limits),
    specification.notes && h("p.muted", specification.notes),
  );
}

export default async function specificationsPage() {
  const own = await all("specifications/");
  return [
    heading("Specifications", {
      about:
        "ASTM A416 and A881 are built in. Choose one of your own on a wire or a cert; editing it updates their verdicts.",
      buttons: canEdit() && button("New specification", () => edit(), "primary"),
    }),
    own.length ? own.map(specificationPanel) : empty("You have none of your own yet."),
  ];
}

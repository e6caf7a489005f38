// Populations kept under a name.
import { post } from "../../lib/api.js";
import { actions, button, h, link } from "../../lib/dom.js";
import { dateTime } from "../../lib/format.js";
import { formDialog } from "../../lib/forms.js";
import { marks } from "../../lib/notices.js";
import { deleteButton, editButton, shareButton } from "../../lib/records.js";
import { navigate } from "../../lib/router.js";
import { canEdit } from "../../lib/session.js";
import { pagedTable } from "../../lib/tables.js";
import { filterFields, inWords } from "./filters.js";

const FIELDS = [
  { name: "name", required: true, wide: true },
  { name: "notes", type: "textarea" },
];

export function saveButton(filtersNow) {
  const onSubmit = async (values) =>
    navigate(`/populations?saved=${(await post("populations/", { ...values, filters: filtersNow() })).id}`);
  return canEdit() && button("Save…", () => formDialog("Save this population", { fields: FIELDS, onSubmit }));
}

export async function savedList() {
  const fields = await filterFields();
  const buttons = (saved, path = `populations/${saved.id}/`) =>
    actions(
      editButton(path, saved, FIELDS),
      shareButton(path, saved),
      deleteButton(path, saved, "this population", "/populations/saved"),
    );
  const columns = [
    {
      label: "Name",
      value: (saved) => [link(`/populations?saved=${saved.id}`, saved.name), marks(saved), h("small", saved.notes)],
    },
    { label: "Filters", value: (saved) => inWords(saved.filters, fields) },
    { label: "Changed", value: (saved) => dateTime(saved.updated_at) },
    { label: "Actions", value: (saved) => buttons(saved) },
  ];
  return h("section.panel", pagedTable("populations/", columns, { none: "None yet. Choose filters, and press Save." }));
}

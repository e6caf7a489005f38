// What every stored record offers: editing, sharing, deleting, downloads and its history. `path` is "wires/12/".
import { all, download, patch, remove } from "./api.js";
import { button, h, panel } from "./dom.js";
import { dateTime, plain, words } from "./format.js";
import { formDialog } from "./forms.js";
import { navigate, refresh } from "./router.js";
import { canEdit, owns, session } from "./session.js";
import { pagedTable } from "./tables.js";

/** A list's records as options for a select, in the order of their names. */
export async function optionsOf(path, label, query) {
  const options = (await all(path, query)).map((record) => [record.id, typeof label === "string" ? record[label] : label(record)]);
  return options.sort((a, b) => a[1].localeCompare(b[1], "en", { numeric: true }));
}

export const downloadButton = (label, path, query) => button(label, () => download(path, query));

/** `fields` is a list, or a function that fetches one. Only what was changed is sent. */
export function editButton(path, record, fields, label = "Edit") {
  const onSubmit = (changes) => patch(path, changes).then(refresh);
  const open = async () =>
    formDialog(label, { fields: Array.isArray(fields) ? fields : await fields(), values: record, changesOnly: true, onSubmit });
  return canEdit(record) && button(label, open);
}

export function shareButton(path, record) {
  const fields = [
    { name: "shared", type: "checkbox", label: "Every organization on this service may read it", wide: true },
    {
      name: "shared_with", type: "numbers", label: "Or only these organizations, by number", wide: true,
      help: `Separate numbers with spaces. Each organization sees its number on its Members page; yours is ${session.user.organization}.`,
    },
  ];
  return editButton(path, record, fields, "Share");
}

/** Ask before a step that cannot be undone. */
export const confirmButton = (label, question, action) =>
  button(label, () => formDialog(label, { fields: [h("p", question)], submit: label, onSubmit: action }), "danger");

/** `then` is the address to go to afterwards. */
export const deleteButton = (path, record, what, then) =>
  canEdit(record) && confirmButton("Delete", `Delete ${what}? This cannot be undone.`, () => remove(path).then(() => navigate(then)));

function shown(value) {
  if (value == null || value === "" || value.length === 0) return "—";
  if (typeof value === "boolean") return value ? "yes" : "no";
  return typeof value === "number" ? plain(value) : typeof value === "object" ? JSON.stringify(value) : value;
}

/** Who changed what. `describe(field)` may give a field's label with its unit. */
export function historyTable(path, describe = () => null) {
  const change = ({ field, before, after }) =>
    h("div", `${describe(field) ?? words(field)}: `, h("span.muted", shown(before)), " → ", shown(after));
  const columns = [
    { label: "When", value: (edit) => dateTime(edit.at) },
    { label: "Who", value: (edit) => edit.user ?? "The service" },
    { label: "What", value: (edit) => (edit.action === "changed" ? edit.changes.map(change) : words(edit.action)) },
  ];
  return pagedTable(`${path}history/`, columns, { pageSize: 10 });
}

/** Only a record's own organization may read its history. */
export const historyPanel = (path, record, describe) => owns(record) && panel("History", historyTable(path, describe));

// What every stored record offers: editing, sharing, deleting, downloads and its history. `path` is "wires/12/".
import { all, download, noSuchPage, patch, remove } from "./api.js";
import { button, h, panel } from "./dom.js";
import { dateTime, nominal, plain, withUnit, words } from "./format.js";
import { formDialog } from "./forms.js";
import { navigate, refresh } from "./router.js";
import { canEdit, owns, session } from "./session.js";
import { pagedTable } from "./tables.js";

/** Lists of the records that have the same key, in the order of their first. */
export function grouped(records, key) {
  const groups = new Map(records.map((record) => [key(record), []]));
  for (const record of records) groups.get(key(record)).push(record);
  return [...groups.values()];
}

/** A list's records as options for a select, in the order of their names. Namesakes are told apart. */
export async function optionsOf(path, label, query) {
  const nameOf = typeof label === "string" ? (record) => record[label] : label;
  const groups = grouped(await all(path, query), nameOf);
  const organizations = groups.some((group) => group.length > 1) ? await all("organizations/") : [];
  const owner = (id) => organizations.find((each) => each.id === id)?.name ?? `organization ${id}`;
  const options = groups.flatMap((group) => {
    const ownersDiffer = new Set(group.map((record) => record.organization)).size === group.length;
    const which = (record) => ` (${ownersDiffer ? owner(record.organization) : `no. ${record.id}`})`;
    return group.map((record) => [record.id, nameOf(record) + (group.length > 1 ? which(record) : "")]);
  });
  return options.sort((a, b) => a[1].localeCompare(b[1], "en", { numeric: true }));
}

/** "wires/12/", from the id in an address. */
export function recordPath(list, id) {
  if (!/^\d{1,18}$/.test(id)) throw noSuchPage();
  return `${list}/${id}/`;
}

/** Rows for `facts`, from the fields of the record's form. */
export const described = (fields, record) =>
  fields.map(({ name, label = words(name), dimension, options }) => {
    const value = record[name];
    const option = options && (options.find((each) => Array.isArray(each) && each[0] === value)?.[1] ?? words(value));
    return [label, dimension ? nominal(value, dimension) : (option ?? value)];
  });

export const downloadButton = (label, path, query) => button(label, () => download(path, query));

/** `fields` is a list, or a function that fetches one. Only what was changed is sent. */
export function editButton(path, record, fields, label = "Edit") {
  const onSubmit = (changes) => patch(path, changes).then(refresh);
  const open = async () =>
    formDialog(label, {
      fields: Array.isArray(fields) ? fields : await fields(),
      values: record,
      changesOnly: true,
      onSubmit,
    });
  return canEdit(record) && button(label, open);
}

/** `extent` says what goes with the record. */
export function shareButton(path, record, extent) {
  const fields = [
    extent && h("p", extent),
    { name: "shared", type: "checkbox", label: "Every organization on this service may read it", wide: true },
    {
      name: "shared_with",
      type: "numbers",
      label: "Or only these organizations, by number",
      wide: true,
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
  canEdit(record) &&
  confirmButton("Delete", `Delete ${what}? This cannot be undone.`, () => remove(path).then(() => navigate(then)));

function shown(value) {
  if (value == null || value === "" || value.length === 0) return "—";
  if (typeof value === "boolean") return value ? "yes" : "no";
  return typeof value === "number" ? plain(value) : typeof value === "object" ? JSON.stringify(value) : value;
}

/** Who changed what. The fields of the record's form give labels and units. */
export function historyTable(path, fields = []) {
  const change = ({ field, before, after }) => {
    const spec = fields.find(({ name }) => name === field || field.endsWith(`.${name}`)) ?? {};
    const label = withUnit(words(field.replaceAll(".", " ")), spec.dimension ?? spec.unit);
    const text = (value) => shown(spec.percent && value != null ? 100 * value : value);
    return h("div", `${label}: `, h("span.muted", text(before)), " → ", text(after));
  };
  const columns = [
    { label: "When", value: (edit) => dateTime(edit.at) },
    { label: "Who", value: (edit) => edit.user ?? "The service" },
    { label: "What", value: (edit) => (edit.action === "changed" ? edit.changes.map(change) : words(edit.action)) },
  ];
  return pagedTable(`${path}history/`, columns, { pageSize: 10 });
}

/** Only a record's own organization may read its history. */
export const historyPanel = (path, record, fields) => owns(record) && panel("History", historyTable(path, fields));

// A page that lists one kind of record, with its filters in the address and an export of what they find.
import { download } from "./api.js";
import { button, h, heading } from "./dom.js";
import { filterBar } from "./forms.js";
import { pagedTable } from "./tables.js";

export const SEARCH = { name: "search", type: "search" };

export const yesOrNo = (name, label, yes = "Yes", no = "No") => ({
  name,
  label,
  options: [
    ["true", yes],
    ["false", no],
  ],
});

export const SYNTHETIC = yesOrNo("synthetic", "Data", "Synthetic", "Measured");

export function listPage({ title, about, path, filters, columns, buttons, ...options }) {
  const bar = filterBar(filters, (values) => list.load(values));
  const list = pagedTable(path, columns, { bar, ...options });
  const exporting = (label, format) => button(label, () => download(`${path}export/`, { ...bar.read(), format }));
  // On a phone the filters would fill the screen, so those not in use wait behind a button.
  for (const control of Object.values(bar.controls).slice(2))
    control.element.classList.toggle("spare", !control.read());
  const more = button("More filters", () => bar.classList.add("unfolded"), "inline");
  return [
    heading(title, { about, buttons: [exporting("Export CSV", "csv"), exporting("Export Excel", "xlsx"), buttons] }),
    h("section.panel", bar, h("div.unfold", more), list),
  ];
}

import { link, linkButton } from "../lib/dom.js";
import { SEARCH, SYNTHETIC, listPage } from "../lib/listing.js";
import { optionsOf, recordPath } from "../lib/records.js";
import { canEdit } from "../lib/session.js";
import { certColumns } from "./certs/columns.js";
import certPage from "./certs/detail.js";
import { draftPage, newCertPage } from "./certs/entry.js";
import specificationsPage from "./certs/specifications.js";
import { wireName } from "./wires/fields.js";

export default async function certs({ path: [id, draft] }) {
  if (id === "new") return newCertPage();
  if (id === "drafts") return draftPage(recordPath("mill-cert-drafts", draft));
  if (id === "specifications") return specificationsPage();
  if (id) return certPage(recordPath("mill-certs", id));
  const [wires, manufacturers] = await Promise.all([
    optionsOf("wires/", wireName),
    optionsOf("manufacturers/", "name"),
  ]);
  return listPage({
    title: "Mill certs",
    about: [
      "Each pack is checked against its specification. ",
      link("/certs/specifications", "Your own specifications"),
    ],
    path: "mill-certs/",
    buttons: canEdit() && [linkButton("/certs/new", "Type in a cert"), linkButton("/upload", "Upload", "primary")],
    filters: [
      SEARCH,
      { name: "verdict", options: ["pass", "fail", "incomplete"] },
      { name: "wire", options: wires },
      { name: "manufacturer", options: manufacturers },
      { name: "date_min", label: "Dated from", type: "date" },
      { name: "date_max", label: "Dated to", type: "date" },
      SYNTHETIC,
    ],
    columns: certColumns(),
    pageSize: 25,
    none: "No certs were found.",
  });
}

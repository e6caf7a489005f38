import { button, link } from "../lib/dom.js";
import { plain, words } from "../lib/format.js";
import { SEARCH, SYNTHETIC, listPage } from "../lib/listing.js";
import { marks } from "../lib/notices.js";
import { optionsOf, recordPath } from "../lib/records.js";
import { navigate } from "../lib/router.js";
import { canEdit } from "../lib/session.js";
import wirePage from "./wires/detail.js";
import { KINDS, newWire, specificationName } from "./wires/fields.js";
import manufacturersPage from "./wires/manufacturers.js";

export default async function wires({ path: [id] }) {
  if (id === "manufacturers") return manufacturersPage();
  if (id) return wirePage(recordPath("wires", id));
  const format = (value) => plain(value, 4);
  return listPage({
    title: "Wires",
    about: [
      "Products: each is one wire, strand or bar of one grade and size. ",
      link("/wires/manufacturers", "Manufacturers"),
    ],
    path: "wires/",
    buttons: canEdit() && button("New wire", () => newWire((wire) => navigate(`/wires/${wire.id}`)), "primary"),
    filters: [
      SEARCH,
      { name: "manufacturer", options: await optionsOf("manufacturers/", "name") },
      { name: "kind", options: KINDS },
      { name: "grade", dimension: "stress" },
      { name: "nominal_diameter", label: "Diameter", dimension: "length" },
      SYNTHETIC,
    ],
    columns: [
      { label: "Wire", value: (wire) => [link(`/wires/${wire.id}`, wire.label), marks(wire)] },
      { label: "Kind", value: (wire) => words(wire.kind) },
      { label: "Manufacturer", key: "manufacturer_name" },
      { label: "Specification", value: (wire) => specificationName(wire.specification) },
      { label: "Grade", key: "grade", dimension: "stress", format },
      { label: "Diameter", key: "nominal_diameter", dimension: "length", format },
      { label: "Area", key: "nominal_area", dimension: "area", format },
      { label: "Indentation", key: "indentation_type" },
    ],
    none: "No wires were found.",
  });
}

import { get, noSuchPage } from "../lib/api.js";
import { heading, panel, tabs } from "../lib/dom.js";
import { jobList, jobPage } from "./analysis/jobs.js";
import { explore } from "./populations/explore.js";
import { kindsOf } from "./populations/kinds.js";
import { savedList } from "./populations/saved.js";

const TABS = [
  ["/populations", "Choose and analyse"],
  ["/populations/results", "Results"],
  ["/populations/saved", "Saved populations"],
];

export default async function populations({ path: [part, id], query }) {
  const kinds = kindsOf(await get("variables/"));
  const kind = kinds.find(({ slug }) => slug === part);
  if (kind) return jobPage(kind, id);
  const parts = {
    "": () => explore(kinds, query),
    results: () => kinds.map((each) => panel(each.plural, jobList(each))),
    saved: savedList,
  };
  if (!Object.hasOwn(parts, part ?? "")) throw noSuchPage();
  const about = "Choose specimens, look for outliers, and make a design curve or another analysis from them.";
  return [heading("Populations", { about }), tabs(TABS), await parts[part ?? ""]()];
}

import { noSuchPage } from "../lib/api.js";
import { jobPage } from "./analysis/jobs.js";
import { testList } from "./relaxation/list.js";
import { EXTRAPOLATION } from "./relaxation/result.js";
import { testPage } from "./relaxation/test.js";

export default async function relaxation({ path: [part, id] }) {
  if (!part) return testList();
  if (part === "tests") return testPage(id);
  if (part === "results") return jobPage(EXTRAPOLATION, id);
  throw noSuchPage();
}

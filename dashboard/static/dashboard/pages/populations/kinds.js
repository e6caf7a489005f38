// The analyses of a population: their settings, and the pages that draw them.
import { downloadButton } from "../../lib/records.js";
import { tableDownloads } from "../analysis/jobs.js";
import { METHODS, boundPage } from "./bound.js";
import { basisPanel } from "./census.js";
import { rankingPage, regressionPage } from "./regression.js";
import { studyPage } from "./study.js";
import { summaryPage } from "./summary.js";
import { level, variablesOf } from "./variables.js";

const LEVEL = {
  name: "level",
  label: "One point for",
  required: true,
  options: [
    ["specimen", "Each specimen"],
    ["wire", "Each wire’s mean"],
  ],
};

const probability = (name, value, help) => ({ name, value, help, unit: "%", percent: true, required: true });

export function kindsOf(vocabulary) {
  const variables = variablesOf(vocabulary);
  const { label, options } = variables;
  const variable = (name, text, value) => ({ name, label: text, options, value, required: true });
  const kinds = [
    {
      slug: "bounds",
      route: "lower-bounds",
      title: "Lower bound",
      plural: "Lower bounds and design curves",
      offer: "Lower bound and design curve",
      fields: (draft, rebuild) => [
        { name: "property", label: "Bound of", options, blank: "The whole curve", onChange: rebuild },
        probability("content", 0.95, "The share of the steel above the bound."),
        probability("confidence", 0.99),
        { name: "method", options: Object.entries(METHODS), required: true },
        { name: "batch_by", label: "One batch is a", options: ["heat", "wire", "manufacturer"], required: true },
        !draft.property?.value && {
          name: "specified_tensile_strength",
          label: "Specified fpu",
          dimension: "stress",
          placeholder: "The wires’ grade",
        },
        !draft.property?.value && {
          name: "specified_yield_strength",
          label: "Specified fpy",
          dimension: "stress",
          placeholder: "From the grade",
        },
      ],
      about: (job) =>
        `${job.property ? label(job.property) : "Whole curve"}, ${level(job.content)} content, ${level(job.confidence)} confidence`,
      buttons: (job, path) => downloadButton("PDF report", `${path}report/`),
      page: boundPage,
    },
    {
      slug: "summaries",
      route: "summaries",
      title: "Summary",
      plural: "Summaries",
      offer: "Summary of a property",
      fields: () => [
        variable("property", "Property", "tensile_strength"),
        { name: "group_by", options: variables.facets, blank: "No groups" },
      ],
      about: (job) => [label(job.property), job.group_by?.replaceAll("_", " ")].filter(Boolean).join(" by "),
      buttons: (job, path) => tableDownloads(path),
      page: summaryPage,
    },
    {
      slug: "regressions",
      route: "regressions",
      title: "Regression",
      plural: "Regressions",
      offer: "Regression of one property on another",
      fields: () => [
        variable("y", "Predict (y)", "tensile_strength"),
        variable("x", "From (x)", "stress_at_1_percent"),
        LEVEL,
        probability("confidence", 0.95),
      ],
      about: (job) => `${label(job.y)} from ${label(job.x)}, by ${job.level}`,
      buttons: (job, path) => tableDownloads(path),
      page: regressionPage,
    },
    {
      slug: "rankings",
      route: "predictor-rankings",
      title: "Predictor ranking",
      plural: "Predictor rankings",
      offer: "Ranking of predictors",
      fields: () => [variable("y", "Predict (y)", "tensile_strength"), LEVEL],
      about: (job) => `${label(job.y)}, by ${job.level}`,
      buttons: (job, path) => tableDownloads(path),
      page: rankingPage,
    },
    {
      slug: "studies",
      route: "studies",
      title: "Study",
      plural: "Chen’s studies",
      offer: "Chen’s study: curves from strength, across wires",
      fields: () => [
        {
          name: "grades",
          type: "numbers",
          dimension: "stress",
          placeholder: "Chen’s six",
          help: "Separate them with spaces.",
        },
        { name: "assumed_modulus", dimension: "stress", help: "For wires without one." },
      ],
      about: () => "The regressions of Chen (2016)",
      page: studyPage,
    },
  ];
  return kinds.map((kind) => ({
    ...kind,
    address: `/populations/${kind.slug}`,
    list: "/populations/results",
    draw: (job, path) => kind.page(job, path, variables),
    basis: basisPanel,
  }));
}

import { all, post } from "../lib/api.js";
import { actions, button, heading, panel } from "../lib/dom.js";
import { words } from "../lib/format.js";
import { formDialog } from "../lib/forms.js";
import { badge } from "../lib/notices.js";
import { editButton } from "../lib/records.js";
import { refresh } from "../lib/router.js";
import { isAdmin, session } from "../lib/session.js";
import { pagedTable, table } from "../lib/tables.js";

const ROLES = [
  ["viewer", "Viewer: reads"],
  ["editor", "Editor: uploads and edits"],
  ["admin", "Admin: also manages members"],
];
const PERSON = [
  { name: "username", required: true },
  { name: "role", options: ROLES, required: true },
  { name: "email", type: "email" },
  { name: "first_name" },
  { name: "last_name" },
];
const NAME = [{ name: "name", required: true, wide: true }];

const password = (label, help) => ({ name: "password", label, help, type: "password", autocomplete: "new-password" });

const adding = (label, path, fields) =>
  button(label, () => formDialog(label, { fields, onSubmit: (values) => post(path, values).then(refresh) }), "primary");

function membersPanel(organizations) {
  const { site_admin: siteAdmin, organization } = session.user;
  const choice = {
    name: "organization",
    required: true,
    value: organization,
    options: organizations.map(({ id, name }) => [id, name]),
  };
  const edits = [
    ...PERSON,
    password("New password", "Leave empty to keep it."),
    { name: "is_active", type: "checkbox", label: "May sign in" },
  ];
  const columns = [
    {
      label: "Username",
      value: (user) => [
        actions(user.username, user.site_admin && badge("site admin"), !user.is_active && badge("deactivated", "bad")),
      ],
    },
    { label: "Name", value: (user) => `${user.first_name} ${user.last_name}`.trim() },
    { label: "Email", key: "email" },
    siteAdmin && { label: "Organization", key: "organization_name" },
    { label: "Role", value: (user) => words(user.role) },
    isAdmin() && {
      label: "Actions",
      value: (user) => (siteAdmin || !user.site_admin) && editButton(`users/${user.id}/`, user, edits),
    },
  ];
  const fields = [...PERSON, password("Password", "Without one, they sign in with tokens only."), siteAdmin && choice];
  return panel(["People", isAdmin() && adding("Add a member", "users/", fields)], pagedTable("users/", columns));
}

const renaming = (organization, label) =>
  editButton(`organizations/${organization.id}/`, { ...organization, organization: organization.id }, NAME, label);

function organizationsPanel(organizations) {
  const columns = [
    { label: "Organization", key: "name" },
    { label: "Number", key: "id", numeric: true, format: String },
    { label: "Actions", value: (organization) => renaming(organization, "Rename") },
  ];
  return panel(["Organizations", adding("New organization", "organizations/", NAME)], table(columns, organizations));
}

export default async function members() {
  const organizations = await all("organizations/");
  const own = organizations.find(({ id }) => id === session.user.organization);
  return [
    heading("Members", {
      about: `${own.name} is organization number ${own.id}. Others need that number to share records with you.`,
      buttons: isAdmin() && !session.user.site_admin && renaming(own, "Rename the organization"),
    }),
    membersPanel(organizations),
    session.user.site_admin && organizationsPanel(organizations),
  ];
}

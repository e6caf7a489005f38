import { heading } from "../lib/dom.js";
import { session } from "../lib/session.js";

export default function overview() {
  return heading("Overview", { about: session.user.organization_name });
}

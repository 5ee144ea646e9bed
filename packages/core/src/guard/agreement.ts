import { disagreement, type Target } from "../distribution/target.js";
import type { AuthError } from "../errors.js";
import { invalidUpload } from "../form/refusals.js";
import { quote } from "../quote.js";

/** Refuses a form that is about something other than what the path or the `project` option names. */
export function checkAgrees(form: Target, known: Target): void {
  const fact = disagreement(form, known);
  if (fact) throw contradiction(fact, form[fact], known);
}

export function contradiction(fact: keyof Target, value: string | undefined, known: Target): AuthError {
  const is = value === undefined ? "could be read in several ways" : `is ${quote(value)}`;
  return invalidUpload(`the form's ${fact} ${is}, but this route is for ${quote(known[fact] ?? "")}`);
}

// Where a form meets a token: the form reader knows none, and the verifier knows no form.
import { looseReadingsOf } from "../distribution/filename.js";
import { normalizeProjectName } from "../distribution/name.js";
import { disagreement, type Target } from "../distribution/target.js";
import { AuthError } from "../errors.js";
import { headerOf } from "../form/envelope.js";
import { inspectForm } from "../form/inspect.js";
import { invalidUpload } from "../form/refusals.js";
import { checkRelease, checkUpload, fieldOf } from "../form/rules.js";
import { type Surveyor, surveyForm } from "../form/survey.js";
import type { CheckPlan, FormPlan, SurveyPlan } from "../layout/plan.js";
import { quote } from "../quote.js";
import { type Access, type AccessFacts, FORM_FACTS, type FormFact } from "../restriction/access.js";
import { lacksPermission } from "../restriction/permissions.js";
import { checkEarly } from "../verifier/authorize.js";
import type { Identity } from "../verifier/identity.js";
import type { Exchange } from "./exchange.js";
import type { Route } from "./route.js";

/** The actions of the upload API that take nothing away. */
const HARMLESS_ACTIONS = ["file_upload", "submit", "verify", "doc_upload"];

/** Reads the body as planned, and gives what the request then asks for. */
export async function judgeForm<Request>(
  route: Route<Request>,
  exchange: Exchange,
  identity: Identity,
  plan: FormPlan,
  access: Access,
): Promise<Access> {
  const possible = "actions" in plan ? [...plan.actions.values()] : [];
  const permission = possible.find((name) => identity.token.permissions.includes(name)) ?? access.permission;
  checkEarly(route.settings, identity, { ...access, permission });
  if ("actions" in plan) return judgeChecked(route, exchange, plan, access);
  const { envelope, body } = exchange.open();
  await surveyForm(envelope, body, surveyorFor(plan, access));
  return access;
}

async function judgeChecked<Request>(
  { layout, upload }: Route<Request>,
  exchange: Exchange,
  { actions }: CheckPlan,
  access: Access,
): Promise<Access> {
  const unlisted = (what: string) =>
    new AuthError(
      "unknown_route",
      `This route takes only a form whose ':action' is ${[...actions.keys()].join(" or ")}, not ${what}`,
    );
  const { envelope, body } = exchange.open();
  const type = headerOf(envelope, "content-type");
  if (!layout.hasFallback && !/multipart|urlencoded/i.test(type))
    throw unlisted(`a body of type ${quote(type)}`);

  const { form } = await inspectForm(envelope, body, upload);
  const action = fieldOf(form, ":action");
  const permission = actions.get(action ?? "");
  if (permission === undefined && action !== undefined && !layout.hasFallback) throw unlisted(quote(action));

  // The upload rules refuse any other action, or none, in words that suit an uploader.
  const facts: Pick<AccessFacts, FormFact> =
    permission !== undefined && action !== "file_upload"
      ? checkRelease(form)
      : (checkUpload(form) satisfies Record<FormFact, string>);
  checkAgrees(facts, access);
  const asked = { ...access, permission: permission as string };
  for (const name of FORM_FACTS) asked[name] = facts[name] ?? asked[name];
  return asked;
}

/** Refuses a form that is about something other than what the path or the `project` option names. */
export function checkAgrees(form: Target, known: Target): void {
  const fact = disagreement(form, known);
  if (fact) throw contradiction(fact, form[fact], known);
}

function contradiction(fact: keyof Target, value: string | undefined, known: Target): AuthError {
  const is = value === undefined ? "could be read in several ways" : `is ${quote(value)}`;
  return invalidUpload(`the form's ${fact} ${is}, but this route is for ${quote(known[fact] ?? "")}`);
}

function surveyorFor({ forAction, forTarget, isOwnRoute }: SurveyPlan, known: Target): Surveyor {
  let isIndexForm = !isOwnRoute;
  let objection: AuthError | undefined;
  return {
    field(field, value) {
      if (forAction && field === ":action" && !HARMLESS_ACTIONS.includes(value ?? "")) {
        const action =
          value === undefined ? "an ':action' that cannot be told" : `the action ${quote(value)}`;
        throw lacksPermission("delete", `, which ${action} needs`);
      }
      if (!forTarget) return;
      isIndexForm ||= field !== "name";
      if (field === "name" && (value === undefined || normalizeProjectName(value) !== known.project)) {
        objection ??= contradiction("project", value, known);
      }
      if (field === "version" && known.version !== undefined) {
        const agrees = value !== undefined && !disagreement({ version: value }, known);
        if (!agrees) objection ??= contradiction("version", value, known);
      }
      if (objection && isIndexForm) throw objection;
    },
    file(filename) {
      // Any other file is the application's own business, such as its documentation.
      if (forTarget) for (const reading of looseReadingsOf(filename)) checkAgrees(reading, known);
    },
    unclear(cause) {
      if (forAction)
        throw lacksPermission("delete", `, which a form needs if its ':action' cannot be told: ${cause}`);
      throw invalidUpload(`the form's project cannot be told: ${cause}`);
    },
  };
}

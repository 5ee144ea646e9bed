// What a signed-in user's form does. Only that user's own tokens are ever touched.
import { ProjectNamesRestriction, Restriction } from "pypi-token-auth";
import { RotationError, type TokenInfo } from "pypi-token-auth/store";
import { currentSeconds } from "#core/time";
import { FORM_SECONDS } from "./csrf.js";
import { type Draft, problemWith, readDraft, toIssueOptions } from "./draft.js";
import type { Allowance, PageOptions } from "./options.js";

/** It bounds the page, and the rows that one user can add. */
const MOST_TOKENS = 200;

export const GRACES = new Map([
  ["0", "Now"],
  ["3600", "In an hour"],
  ["86400", "In a day"],
  ["604800", "In a week"],
]);

/** What the page that answers a form shows. */
export interface Outcome {
  status?: number;
  created?: { token: string; record: TokenInfo };
  notice?: string;
  problem?: string;
  /** The form as typed, where `problem` is about it. */
  draft?: Draft;
}

interface Actor {
  options: Pick<PageOptions, "store" | "domain" | "prefix">;
  userId: string;
  allowed: Allowance;
}

type Action = (actor: Actor, fields: URLSearchParams) => Promise<Outcome>;

export const nameOf = ({ description, identifier }: TokenInfo): string => description || identifier;

export const hasExpired = ({ expiresAt }: TokenInfo): boolean =>
  expiresAt !== undefined && expiresAt.getTime() <= Date.now();

/** Whether the user could make this token today. Rotating it would otherwise renew a right that they have lost. */
export function isWithin({ permissions, projects }: Allowance, token: TokenInfo): boolean {
  // None at all means that they cannot be read here.
  if (token.permissions.length === 0 || !token.permissions.every((name) => permissions.includes(name)))
    return false;
  if (projects === undefined) return true;
  return token.caveats.some((text) => {
    const restriction = /^(?:\[1,|\{)/.test(text) && Restriction.loadJson(text);
    return (
      restriction instanceof ProjectNamesRestriction &&
      restriction.projectNames.every((name) => projects.includes(name))
    );
  });
}

async function limitProblem({ options, userId }: Actor): Promise<string | undefined> {
  const tokens = await options.store.list(userId);
  // Each rotation leaves one behind, and nothing else may be purging them.
  const expired = tokens.length < MOST_TOKENS ? [] : tokens.filter(hasExpired);
  for (const { identifier } of expired) await options.store.revoke(identifier);
  const isFull = tokens.length - expired.length >= MOST_TOKENS;
  return isFull ? `You have ${MOST_TOKENS} tokens, which is the limit. Revoke one first.` : undefined;
}

const create: Action = async (actor, fields) => {
  const { options, userId, allowed } = actor;
  const { store, domain, prefix } = options;
  const draft = readDraft(fields);
  const problem = problemWith(draft, allowed) ?? (await limitProblem(actor));
  if (problem) return { status: 400, problem, draft };

  // The token is in the answer to this very form, so reloading that must not make a second one.
  const [, made, nonce] = /^(\d{1,12})\.([\w-]{1,64})$/.exec(fields.get("once") ?? "") ?? [];
  const notAfter = Math.min(Number(made), currentSeconds()) + FORM_SECONDS;
  if (nonce && !(await store.spend({ identifier: `page:${userId}`, nonce, notAfter }))) {
    return { status: 409, problem: "That form has made its token already, which cannot be shown again." };
  }
  const scope = toIssueOptions(draft, allowed);
  // A long list of projects stays in the record, where it holds just the same.
  const embed = String(scope.projectNames).length <= 2000;
  return { created: await store.issue({ ...scope, domain, prefix, userId, embed }) };
};

/** Somebody else's token gets the same answer as one that does not exist. */
const onOwnToken =
  (act: (actor: Actor, token: TokenInfo, fields: URLSearchParams) => Promise<Outcome | undefined>): Action =>
  async (actor, fields) => {
    const token = await actor.options.store.get(fields.get("identifier") ?? "");
    const outcome = token?.userId === actor.userId ? await act(actor, token, fields) : undefined;
    return outcome ?? { status: 404, problem: "You have no such token." };
  };

const revoke = onOwnToken(async ({ options }, token) =>
  (await options.store.revoke(token.identifier)) ? { notice: `Revoked “${nameOf(token)}”.` } : undefined,
);

const rotate = onOwnToken(async (actor, token, fields) => {
  const { store, domain, prefix } = actor.options;
  const grace = fields.get("grace") ?? "0";
  if (!GRACES.has(grace)) return { status: 400, problem: "Choose when the old token ends." };
  if (!isWithin(actor.allowed, token)) {
    return {
      status: 403,
      problem: `“${nameOf(token)}” can do more than you may now put in a token. Create a new one.`,
    };
  }
  const problem = await limitProblem(actor);
  if (problem) return { status: 400, problem };
  try {
    const created = await store.rotate(token.identifier, {
      graceUntil: currentSeconds() + Number(grace),
      domain,
      prefix,
    });
    return (
      created && {
        created,
        notice: `Rotated “${nameOf(token)}”. The old token ends ${GRACES.get(grace)?.toLowerCase()}.`,
      }
    );
  } catch (error) {
    if (error instanceof RotationError) return { status: 409, problem: `${error.message}.` };
    throw error;
  }
});

export const ACTIONS = new Map([
  ["create", create],
  ["rotate", rotate],
  ["revoke", revoke],
]);

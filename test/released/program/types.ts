// Never run, only type-checked. Values go both ways, since a type can break its users by growing too.
import type { IncomingMessage, ServerResponse } from "node:http";
import type { Readable } from "node:stream";
import express, { type Request, type Response } from "express";
import Koa from "koa";
import type * as T from "pypi-token-auth";
import * as library from "pypi-token-auth";
import { type PypiTokenAuth as ExpressAuth, pypiTokenAuth as expressAuth } from "pypi-token-auth/express";
import { type PypiTokenAuth as KoaAuth, pypiTokenAuth as koaAuth } from "pypi-token-auth/koa";
import type * as P from "pypi-token-auth/publishing";
import { definePublisher, trustedPublishing } from "pypi-token-auth/publishing";
import type * as S from "pypi-token-auth/store";
import { openStore } from "pypi-token-auth/store";

declare const req: IncomingMessage;
declare const res: ServerResponse;

// Tokens
const key: T.Key = new Uint8Array(32);
const admin: T.PermissionDefinition = { name: "admin", bit: 40, impliedBy: ["delete"] };
const registry: T.PermissionRegistry = library.definePermissions([admin]);
const spec: T.RestrictionSpec<string> = {
  tag: 1000,
  decode: ([name]: readonly T.Json[]) => (typeof name === "string" ? name : undefined),
  check: async (name, { access, request }: T.CustomContext) => request?.headers[name] === access.project,
  describe: (name) => name,
};
const definition: T.RestrictionDefinition<string> = library.defineRestriction(spec);
const custom: T.CustomRestriction<string> = definition.create("a");
const vocabulary: T.Vocabulary = { registry, customRestrictions: [definition] };
const limits: T.TokenLimits = { tokenLength: 1, caveats: 1, discharges: 1 };
const scope: T.RestrictOptions = {
  notBefore: 1,
  notAfter: new Date(),
  projectNames: new Set(["a"]),
  projectIds: ["1"],
  userId: "u",
  publisherId: "p",
  permissions: ["upload"],
  versions: "==1.*",
  filenames: ["a"],
  sha256: ["a"],
  networks: ["a"],
  singleUseUntil: 1,
  legacyNoop: true,
  legacyNotBefore: 1,
  legacyNotAfter: 2,
  legacyProjectNames: ["a"],
  legacyProjectIds: ["1"],
  restrictions: [custom, new library.DateRestriction({ notBefore: 1, notAfter: 2 })],
};
const creation: T.CreateOptions = {
  ...vocabulary,
  domain: "x",
  identifier: "i",
  key,
  prefix: "p",
  version: 1,
};
const loading: T.LoadOptions = { ...vocabulary, limits };
const party: T.ThirdPartyOptions = { location: "l", identifier: new Uint8Array(1), key: "k" };
const context: T.Context = { projectName: "a", projectId: null, firstUse: true, now: new Date() };
const token: T.Token = library.Token.load(library.Token.create(creation).restrict(scope).dump(), loading);
token
  .addThirdPartyCaveat(party)
  .bindDischarge(library.Token.createDischarge(party))
  .check({ ...context, key });
token.restrictions satisfies T.Restriction[];
const issuing: T.IssueOptions = { ...scope, domain: "x", permissions: ["upload"], embed: false, limits };
const issued: T.IssuedRecord = library.issueToken(issuing).record;
library.parseFilename("a") satisfies T.Distribution | undefined;
// @ts-expect-error: were the types lost, everything else here would pass.
token.restrict({ projectNames: "a" });

// The verifier
const record: T.TokenRecord = {
  key,
  userId: "u",
  publisherId: "p",
  predatesPermissionCaveat: true,
  caveats: [],
};
const lookupKey: T.LookupKey = async (identifier) => (identifier ? record : identifier ? "a key" : null);
const spend: T.Spend = (use: T.Use) => use.identifier + use.nonce === use.notAfter.toFixed();
const verifying: T.VerifierOptions = {
  lookupKey,
  lookupProjectId: async (name) => name || null,
  authorize: ({ token, access }) => token.permissions.includes(access.permission),
  onDecision: ({ allowed, identifier, access, code, message }: T.Decision) =>
    allowed || [identifier, access.project, code, message].join(),
  spend,
  customRestrictions: [definition],
  permissions: registry,
  domain: "x",
  prefix: "p",
  limits,
  now: () => new Date(),
};
const verifier: T.Verifier = library.createVerifier(verifying);
const access: T.Access = {
  permission: "upload",
  project: "a",
  projectId: "1",
  version: "1",
  filename: "f",
  sha256: "s",
  ip: "i",
};
const owner: T.TokenOwner = await verifier.identify(null);
const authenticated: T.AuthenticatedToken = await verifier.authenticate(req.headers.authorization);
(await verifier.authorize(authenticated, access, req)) satisfies T.AuthorizedToken;
(await verifier.verify("header", access, req)).access satisfies T.Access;
// As an application's own tests would make one.
({ ...owner, domain: "x", permissions: [], restrictions: [], access }) satisfies T.AuthorizedToken;
[
  "missing_credentials",
  "wrong_username",
  "malformed_token",
  "invalid_token",
  "expired",
  "not_yet_valid",
  "permission_denied",
  "out_of_scope",
  "missing_context",
  "unsupported_restriction",
  "forbidden",
  "already_used",
  "invalid_upload",
  "upload_too_large",
] satisfies T.RefusalCode[];

// Guards
const upload: T.UploadOptions = {
  paths: ["/"],
  inspect: "always",
  maxBytes: 1,
  maxFieldBytes: 1,
  maxParts: 1,
};
const route: T.RouteOptions = {
  permission: async (request) => request.method,
  project: "a",
  optional: true,
  upload,
  realm: "r",
  onRefusal: (error, _request, response) => response.end(error.code),
};
const guard: T.Guard = library.createGuard({ ...verifying, ...route } satisfies T.GuardOptions);
(await guard.with(route)(req, res)) satisfies T.AuthorizedToken | false | null;
const framework: T.Framework<{ name: string }> = { request: { name: "a" }, ip: undefined, setStatus() {} };
await library.createGuard<{ name: string }>({ lookupKey, project: ({ name }) => name })(req, res, framework);
library.sendRefusal(new library.AuthError("forbidden", "why"), req, res, "realm");
const read: T.Upload = await library.readUpload(req);
read satisfies T.Distribution & { sha256: string; size: number; fields: URLSearchParams; stream: Readable };

const forExpress: T.GuardOptions<Request, Response> = {
  lookupKey,
  project: (request) => request.path,
  onRefusal: (error, _request, response) => response.json(error.status),
};
const onExpress: ExpressAuth = expressAuth(forExpress);
express().post("/:name", onExpress.with({ permission: "yank" }), (request, response) => {
  response.json([request.params.name.length, request.pypiToken satisfies T.AuthorizedToken]);
});
const onKoa: KoaAuth = koaAuth({ lookupKey, project: (ctx) => ctx.path });
new Koa().use(onKoa.with({ optional: true })).use((ctx) => ctx.state.pypiToken satisfies T.AuthorizedToken);
[expressAuth(lookupKey).verifier, koaAuth(lookupKey).verifier, guard.verifier] satisfies T.Verifier[];

// The store
const opening: S.StoreOptions = { ...vocabulary, encryptionKey: key, encryptExisting: true, create: false };
const store: S.Store = await openStore("tokens.db", opening);
const imported: S.ImportedRecord = { ...record, identifier: "i", description: "d", ref: "r", commit: "c" };
await store.import(new Set([imported, issued]));
const info: S.TokenInfo = (await store.issue({ domain: "x", permissions: ["upload"] })).record;
info satisfies {
  identifier: string;
  description: string;
  createdAt: Date;
  scope: string[];
  caveats: string[];
};
[info.userId, info.publisherId, info.ref, info.commit] satisfies (string | undefined)[];
[info.lastUsedAt, info.expiresAt] satisfies (Date | undefined)[];
[await store.list("u"), await store.listAll()] satisfies S.TokenInfo[][];
(await store.get("i")) satisfies S.TokenInfo | undefined;
[
  await store.restrict("i", scope),
  await store.revoke("i"),
  await store.removePublisher("p"),
] satisfies boolean[];
[await store.revokeAll("u"), await store.purge()] satisfies number[];
store.isSpent satisfies T.Spend;
library.createVerifier({ lookupKey: store.lookupKey, onDecision: store.onDecision, spend: store.spend });

// Trusted Publishing
const projects = ["a"];
const github: P.PublisherOptions = {
  provider: "github",
  repository: "a/b",
  ownerId: "1",
  workflow: "w",
  projects,
};
definePublisher({
  provider: "gitlab",
  repository: "a/b",
  workflow: "w",
  namespaceId: "1",
  environment: "e",
  projects,
});
definePublisher({ provider: "google", email: "e", subject: "s", projects });
definePublisher({ provider: "generic", issuer: "i", claims: { a: "b", c: 1, d: true }, projects });
const publisher: P.Publisher = { ...definePublisher(github), id: "p" };
[await store.addPublisher(github), ...(await store.listPublishers())] satisfies P.Publisher[];
const ownStore: P.PublishingStore = {
  findPublishers: async (issuer) => (issuer === publisher.issuer ? [publisher] : []),
  spendJti: async ({ issuer, jti, keepUntil }) => issuer + jti === keepUntil.toFixed(),
  saveMinted: async ({ publisherId, expiresAt, ref, commit }: P.MintedRecord) =>
    [publisherId, ref, commit].includes(expiresAt.toJSON()),
  lookupKey,
  revoke: async () => {},
};
const minting: P.PublishingOptions = {
  store,
  audience: "a",
  domain: "x",
  issuers: ["i"],
  fetch,
  prefix: "p",
};
const publishing: P.TrustedPublishing = trustedPublishing({ ...minting, store: ownStore });
express().use(publishing);
new Koa().use(publishing);
await store.close();

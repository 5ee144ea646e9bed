import { fileURLToPath } from "node:url";
import express, { type Request, type Response, type Router } from "express";
import type { Store } from "pypi-token-auth/store";
import { type Draft, EMPTY_DRAFT, problemWith, readDraft, toIssueOptions } from "./draft.js";
import { digest, SESSION_MILLISECONDS, type Session, type Sessions } from "./sessions.js";
import { messagePage, tokenPage } from "./views.js";

type SignedIn = Response<string, { session: Session }>;

const HEADERS = {
  "Cache-Control": "no-store",
  "Content-Security-Policy":
    "default-src 'none'; style-src 'self'; script-src 'self'; form-action 'self'; frame-ancestors 'none'",
  "Referrer-Policy": "no-referrer",
  "X-Content-Type-Options": "nosniff",
};

const sessionId = (req: Request) => /(?:^|; )index_session=([\w-]+)/.exec(req.headers.cookie ?? "")?.[1];

/** The token page, to mount at /tokens. */
export function tokenRouter(store: Store, sessions: Sessions, domain: string): Router {
  const router = express.Router();

  function askToSignIn(res: Response, why: string): void {
    sessions.offerLink();
    res
      .status(403)
      .send(messagePage("Sign in", `${why} Open the newest sign-in link in the server's terminal.`));
  }

  async function show(req: Request, res: SignedIn, draft: Draft, problem?: string): Promise<void> {
    const { session } = res.locals;
    const tokens = await store.list(session.userId);
    res.send(tokenPage({ session, origin: `${req.protocol}://${req.host}`, tokens, draft, problem }));
    session.flash = undefined;
  }

  router.use("/static", express.static(fileURLToPath(new URL("../../public", import.meta.url))));
  router.use((_req, res, next) => {
    res.set(HEADERS);
    next();
  });

  router.get("/sign-in", (req, res) => {
    const id = req.method === "GET" ? sessions.signIn(req.query.code) : undefined; // A link preview's HEAD spends nothing.
    if (!id) return askToSignIn(res, "That link has been used or has expired.");
    res.cookie("index_session", id, {
      path: "/tokens",
      httpOnly: true,
      sameSite: "lax",
      secure: req.secure,
      maxAge: SESSION_MILLISECONDS,
    });
    res.redirect(303, "/tokens");
  });

  router.use(express.urlencoded({ limit: "16kb" }), (req, res, next) => {
    const session = sessions.find(sessionId(req));
    if (!session) return askToSignIn(res, "You are not signed in.");
    if (req.method !== "GET" && digest(req.body?.csrf) !== digest(session.csrf)) {
      return void res
        .status(403)
        .send(
          messagePage(
            "Nothing was changed",
            "That form did not come from this page. Reload the page and try again.",
          ),
        );
    }
    res.locals.session = session;
    next();
  });

  router.get("/", (req, res: SignedIn) => show(req, res, EMPTY_DRAFT));

  router.post("/", async (req, res: SignedIn) => {
    const { session } = res.locals;
    const draft = readDraft(req.body);
    const problem = problemWith(draft);
    if (problem) return show(req, res.status(400), draft, problem);
    const { token } = await store.issue({ ...toIssueOptions(draft), domain, userId: session.userId });
    session.flash = { token };
    res.redirect(303, "/tokens"); // So that reloading makes no second token.
  });

  router.post("/revoke", async (req, res: SignedIn) => {
    const { session } = res.locals;
    const token = await store.get(String(req.body.identifier));
    const revoked = token?.userId === session.userId && (await store.revoke(token.identifier));
    session.flash = {
      notice: revoked ? `Revoked “${token.description || token.identifier}”.` : "You have no such token.",
    };
    res.redirect(303, "/tokens");
  });

  router.post("/sign-out", (req, res) => {
    sessions.signOut(sessionId(req));
    res.clearCookie("index_session", { path: "/tokens" }).redirect(303, "/tokens");
  });

  return router;
}

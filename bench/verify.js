// Header to verdict, with an in-memory lookupKey.
import { createVerifier as createJwtVerifier } from "fast-jwt";
import macaroon from "macaroon";
import { createVerifier } from "pypi-token-auth";
import { interleave, median, microseconds, ratio, table, target } from "./measure.js";
import { issue, issueJwt, JWT_SECRET, PROJECT, PROJECT_ID } from "./workload.js";

const ROUNDS = 21;
const BATCH = 5000;
const records = new Map();

/** New tokens for every round. */
function unseen() {
  records.clear();
  return Array.from({ length: BATCH }, () => issue(records));
}
/** A copy for each request, as a server would get. */
const repeated = (header) => Array.from({ length: BATCH }, () => Buffer.from(header).toString());

const verifier = createVerifier({ lookupKey: (identifier) => records.get(identifier) });
const access = { permission: "upload", project: PROJECT, projectId: PROJECT_ID };
const ours = (header) => verifier.verify(header, access);

// It imports and verifies, but is spared reading the caveats.
function theirs(header) {
  const password = Buffer.from(header.slice("Basic ".length), "base64")
    .toString()
    .slice("__token__:pypi-".length);
  const imported = macaroon.importMacaroon(Buffer.from(password, "base64url"));
  imported.verify(records.get(Buffer.from(imported.identifier).toString()).key, () => null);
}

function fastJwt(cache) {
  const verify = createJwtVerifier({ key: JWT_SECRET, algorithms: ["HS256"], cache });
  return () => microseconds(repeated(issueJwt()), (header) => verify(header.slice("Bearer ".length)));
}

const samples = await interleave(ROUNDS, {
  "macaroon 3.0.4": () => microseconds(unseen(), theirs),
  "not seen before": () => microseconds(unseen(), ours),
  "seen before": () => microseconds(repeated(issue(records)), ours),
  "fast-jwt HS256": fastJwt(false),
  "fast-jwt HS256, cached": fastJwt(true),
});

const TARGETS = { "not seen before": 4.5, "seen before": 20 };
table(`Header to verdict (median of ${ROUNDS} rounds)`, [
  ["", "µs", "against macaroon", ""],
  ...Object.entries(samples).map(([name, times]) => {
    const speed = ratio(samples["macaroon 3.0.4"], times);
    return [
      name,
      median(times).toFixed(2),
      `${speed.toFixed(1)}x`,
      name in TARGETS ? target(`${TARGETS[name]}x`, speed >= TARGETS[name]) : "",
    ];
  }),
]);

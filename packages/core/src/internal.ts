// What the other packages here share with the core, as "#internal". Not part of the public API.

export { pathOf } from "./guard/path.js";
export { endAfterBody } from "./guard/response.js";
export { KEY } from "./macaroon/signature.js";
export {
  BOOLEAN,
  checkOptions,
  FUNCTION,
  isObject,
  listOf,
  oneOf,
  type Rule,
  type Rules,
  STRING,
  TEXT,
} from "./options.js";
export { fetchJson, isLoopbackUrl, isSecureUrl, parseObject } from "./outgoing.js";
export { effectivePermissions } from "./permission/effective.js";
export { DEFAULT_REGISTRY } from "./permission/registry.js";
export { printable, quote } from "./quote.js";
export { createRestrictions } from "./restriction/create.js";
export { caveatText, VOCABULARY_RULES } from "./restriction/load.js";
export { currentSeconds, formatTime } from "./time.js";
export { resolveLimits } from "./token/limits.js";
export { allCaveats, PREFIX, parseToken } from "./token/text.js";
export { isConsumed } from "./upload/tap.js";
export { asFault } from "./verifier/callback.js";

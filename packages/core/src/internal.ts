// What the other packages here share with the core, as "#internal". Not part of the public API.
export { KEY } from "./macaroon/signature.js";
export { ANYTHING, BOOLEAN, checkOptions, listOf, type Rule, type Rules, STRING, TEXT } from "./options.js";
export { effectivePermissions } from "./permission/effective.js";
export { DEFAULT_REGISTRY } from "./permission/registry.js";
export { printable, quote } from "./quote.js";
export { createRestrictions } from "./restriction/create.js";
export { caveatText, VOCABULARY_RULES } from "./restriction/load.js";
export { currentSeconds, formatTime, toSeconds } from "./time.js";
export { resolveLimits } from "./token/limits.js";
export { allCaveats, parseToken } from "./token/text.js";

export { StoreError } from "./error.js";
export { openStore, type Store, type StoreOptions } from "./store.js";
export type { TokenInfo } from "./token-info.js";
export type { ImportedRecord } from "./tokens.js";

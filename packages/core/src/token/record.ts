import type { Key } from "../macaroon/signature.js";

/** What the server keeps about a token. Other properties are ignored, and `null` counts as absent. */
export interface TokenRecord {
  key: Key;
  userId?: string;
  publisherId?: string;
  /** Absent means `true`: the token can only upload, whatever its holder appends. */
  predatesPermissionCaveat?: boolean;
  /** JSON texts, enforced as well as the caveats in the token. */
  caveats?: readonly string[];
}

/** PyPI's codes, and one of ours for an issuer that cannot be reached. */
type Code =
  | "invalid-payload"
  | "not-enabled"
  | "invalid-token"
  | "invalid-publisher"
  | "invalid-reuse-token"
  | "issuer-unavailable";

/** Why no token is minted. The message goes to the client, and repeats no JWT. */
export class MintRefusal extends Error {
  constructor(
    readonly code: Code,
    description: string,
  ) {
    super(description);
  }
}

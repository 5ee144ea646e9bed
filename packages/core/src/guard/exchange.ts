import type { Body } from "../form/body.js";
import type { Envelope } from "../form/envelope.js";
import type { RequestHead } from "../layout/request.js";
import type { Attempt } from "../verifier/decision.js";

/** One request on its way through a guard, whatever its host. */
export interface Exchange<Request = unknown> extends Attempt {
  readonly head: RequestHead;
  /** What the `permission` and `project` functions get. */
  readonly request: Request;
  /** What `readUpload` will be given. */
  readonly key: object;
  /** Called only for a request whose body matters. */
  open(): { envelope: Envelope; body: Body };
}

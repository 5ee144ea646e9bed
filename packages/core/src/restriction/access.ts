/** What a request asks to do. */
export interface Access {
  readonly permission: string;
  /** In any spelling; normalized once authorized. */
  readonly project?: string;
  readonly projectId?: string;
  readonly version?: string;
  readonly filename?: string;
  /** The file's digest in hex, as the server computed it. */
  readonly sha256?: string;
  /** The client's address. */
  readonly ip?: string;
}

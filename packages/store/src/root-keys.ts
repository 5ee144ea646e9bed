import { createCipheriv, createDecipheriv, randomBytes } from "node:crypto";
import type { Key } from "pypi-token-auth";
import { quote } from "#core/quote";
import type { Database, Statement } from "./database.js";
import { StoreError } from "./error.js";

const PLAIN = "plain:";
const SEALED = "aes-256-gcm:";
const SELECT_PLAIN = `SELECT identifier, root_key FROM pypi_tokens WHERE root_key LIKE '${PLAIN}%'`;
const NONCE_BYTES = 12;
const TAG_BYTES = 16;
// No token has an empty identifier, so the check value cannot be used as a token's key.
const CHECK_IDENTIFIER = "";

/** Turns root keys into column values, and back. */
interface Cipher {
  seal(identifier: string, key: Key): string;
  open(identifier: string, stored: string): Buffer;
}

export interface RootKeys extends Cipher {
  /** Throws if another process has encrypted the store since this one opened it without a key. */
  checkBeforeWriting(): Promise<void>;
}

const unencrypted: Cipher = {
  seal: (_identifier, key) => PLAIN + Buffer.from(key).toString("base64"),
  open(_identifier, stored) {
    if (!stored.startsWith(PLAIN)) throw needsKey();
    return Buffer.from(stored.slice(PLAIN.length), "base64");
  },
};

const needsKey = () =>
  new StoreError("The store is encrypted: give its encryptionKey (PYPI_TOKEN_ENCRYPTION_KEY)");

/** The identifier is authenticated with its key, so a key copied to another row does not open. */
const encrypted = (secret: Buffer): Cipher => ({
  seal(identifier, key) {
    const nonce = randomBytes(NONCE_BYTES);
    const cipher = createCipheriv("aes-256-gcm", secret, nonce).setAAD(Buffer.from(identifier));
    const text = Buffer.concat([cipher.update(Buffer.from(key)), cipher.final()]);
    return SEALED + Buffer.concat([nonce, cipher.getAuthTag(), text]).toString("base64");
  },
  open(identifier, stored) {
    const bytes = Buffer.from(stored.startsWith(SEALED) ? stored.slice(SEALED.length) : "", "base64");
    try {
      const decipher = createDecipheriv("aes-256-gcm", secret, bytes.subarray(0, NONCE_BYTES), {
        authTagLength: TAG_BYTES,
      });
      decipher
        .setAAD(Buffer.from(identifier))
        .setAuthTag(bytes.subarray(NONCE_BYTES, NONCE_BYTES + TAG_BYTES));
      return Buffer.concat([decipher.update(bytes.subarray(NONCE_BYTES + TAG_BYTES)), decipher.final()]);
    } catch {
      throw new StoreError(
        identifier === CHECK_IDENTIFIER
          ? "The encryptionKey is not the one that this store was encrypted with"
          : `The key of token ${quote(identifier)} was altered, or is not encrypted yet`,
      );
    }
  },
});

/** Reads the `encryptionKey` option. A passphrase is refused: it could be guessed from a leaked file. */
export function readEncryptionKey(key: Key): Buffer {
  let secret: Buffer | undefined;
  if (typeof key !== "string") secret = Buffer.from(key);
  else if (/^[\da-f]{64}$/i.test(key.trim())) secret = Buffer.from(key.trim(), "hex");
  else if (/^[\w+/-]{43}=?$/.test(key.trim())) secret = Buffer.from(key.trim(), "base64");
  if (secret?.length !== 32) {
    throw new TypeError(
      "encryptionKey must be 32 random bytes, or their hex or base64: try openssl rand -hex 32",
    );
  }
  return secret;
}

/**
 * Checks the encryption key against the store's. Plain root keys are encrypted only on request: a stray key
 * in one command's environment must not lock every server out.
 */
export async function unlock(
  db: Database,
  secret: Buffer | undefined,
  encryptExisting: boolean,
): Promise<RootKeys> {
  const readCheck = async () =>
    (await db.read<{ value: string }>("SELECT value FROM pypi_token_settings WHERE name = 'key_check'"))[0]
      ?.value;
  if (!secret) {
    const checkBeforeWriting = async () => {
      if (await readCheck()) throw needsKey();
    };
    await checkBeforeWriting();
    return { ...unencrypted, checkBeforeWriting };
  }

  const cipher = encrypted(secret);
  if (!(await readCheck())) {
    if (!encryptExisting && (await db.read(`${SELECT_PLAIN} LIMIT 1`)).length > 0) {
      throw new StoreError(
        "The store is not encrypted: leave out the key, or run pypi-token encrypt (the encryptExisting option)",
      );
    }
    const check = cipher.seal(CHECK_IDENTIFIER, randomBytes(16));
    await db.write([
      [
        "INSERT INTO pypi_token_settings (name, value) VALUES ('key_check', $1) ON CONFLICT DO NOTHING",
        check,
      ],
    ]);
  }
  cipher.open(CHECK_IDENTIFIER, (await readCheck()) ?? "");
  if (encryptExisting) await encryptAll(db, cipher);
  return { ...cipher, checkBeforeWriting: async () => {} };
}

async function encryptAll(db: Database, cipher: Cipher): Promise<void> {
  const rows = await db.read<{ identifier: string; root_key: string }>(`${SELECT_PLAIN} ORDER BY identifier`);
  await db.write(
    rows.map(({ identifier, root_key }): Statement => {
      const sealed = cipher.seal(identifier, unencrypted.open(identifier, root_key));
      return [
        "UPDATE pypi_tokens SET root_key = $1 WHERE identifier = $2 AND root_key = $3",
        sealed,
        identifier,
        root_key,
      ];
    }),
  );
  await db.scrub();
}

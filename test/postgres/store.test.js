import { inspect } from "node:util";
import { storeContract } from "../store/contract.js";
import { sharedStoreContract } from "../store/shared-contract.js";
import { uploadForm } from "../support/forms.js";
import { upload } from "../support/http.js";
import { sql, startPostgres } from "../support/postgres.js";
import { cleanUp, startExample } from "../support/processes.js";
import { closeStores, open } from "../support/stores.js";
import { rejection } from "../support/tokens.js";

let postgres;
beforeAll(async () => {
  postgres = await startPostgres();
});
afterEach(closeStores);
afterAll(() => postgres.stop().then(cleanUp));

const newDatabase = () => postgres.createDatabase();

describe("PostgreSQL", () => storeContract(newDatabase));
describe("shared PostgreSQL", () => sharedStoreContract(newDatabase, sql));

test("errors show no password", async () => {
  for (const url of [`${await newDatabase()}-missing`, "postgres://test:s3cret@127.0.0.1:port/x"]) {
    const error = await rejection(open(url));
    expect(error.name).toBe("StoreError");
    expect(inspect(error)).not.toContain("s3cret");
  }
});

test("a lost database gives 500, never a pass, and service resumes unaided", async () => {
  const index = await startExample("private-index", { PYPI_TOKEN_DB: await newDatabase() });
  const statuses = async () => [
    ...new Set(
      (await Promise.all([1, 2, 3, 4].map(() => upload(index, index.token, uploadForm())))).map(
        (res) => res.status,
      ),
    ),
  ];
  expect(await statuses()).toEqual([200]);
  await postgres.stop();
  expect(await statuses()).toEqual([500]);
  await postgres.start();
  expect(await statuses()).toEqual([200]);
  expect(index.printed.stderr).not.toMatch(/s3cret|pypi-Ag/);
});

import { inspect } from "node:util";
import { storeContract } from "../store/contract.js";
import { sharedStoreContract } from "../store/shared-contract.js";
import { sql, startPostgres } from "../support/postgres.js";
import { cleanUp } from "../support/processes.js";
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

import { AuthError } from "../errors.js";

export const invalidUpload = (cause: string) => new AuthError("invalid_upload", `Invalid upload: ${cause}`);

export const tooLarge = (limit: number, unit: string, option: string) =>
  new AuthError("upload_too_large", `The upload exceeds the limit of ${limit} ${unit} (upload.${option})`);

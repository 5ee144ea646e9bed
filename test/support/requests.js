import { FORM_TYPE } from "./forms.js";
import { send } from "./http.js";

export const removal = (name, version = "1.0") => `%3Aaction=remove_pkg&name=${name}&version=${version}`;

/** "ok", or the refusal's code, for a line such as "GET /simple/". Bytes are sent as multipart, and text as urlencoded. */
export async function outcome(server, token, line, body, headers) {
  const [method, path] = line.split(" ");
  const type = typeof body === "string" ? "application/x-www-form-urlencoded" : FORM_TYPE;
  const all = { accept: "application/json", ...(body !== undefined && { "content-type": type }), ...headers };
  const { status, json } = await send(server, { method, path, token, body, headers: all });
  return status === 200 ? "ok" : (json?.error ?? status);
}

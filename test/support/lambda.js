/** What a function URL or an HTTP API sends to a function. */
export const lambdaEvent = ({ path, headers, body }) => ({
  version: "2.0",
  rawPath: path,
  rawQueryString: "",
  headers,
  requestContext: { http: { method: "POST", path, sourceIp: "127.0.0.1" } },
  body: body.toString("base64"),
  isBase64Encoded: true,
});

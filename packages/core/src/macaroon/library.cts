// CommonJS, because only `require` is at once lazy, synchronous and seen by bundlers.
export = (): unknown => require("macaroon");

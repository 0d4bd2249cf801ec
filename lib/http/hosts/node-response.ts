import type { IncomingMessage, ServerResponse } from "node:http";
import { promisify } from "node:util";
import { gzip } from "node:zlib";
import { SECOND } from "@/lib/base/time";
import { type HeaderMap, isStream, type Outgoing } from "@/lib/http/exchange";

const COMPRESS_FROM_LENGTH = 1024;
/** A stream holds its conversation's turn, so a caller who has stopped reading is cut off. */
const STALLED_READER_MS = 30 * SECOND;

const compress = promisify(gzip);

function sendWhole(
  response: ServerResponse,
  status: number,
  headers: HeaderMap,
  body: string | Uint8Array,
): void {
  headers["content-length"] = String(Buffer.byteLength(body));
  response.writeHead(status, headers).end(body);
}

function drained(response: ServerResponse): Promise<void> {
  return new Promise((resolve) => {
    const giveUp = setTimeout(() => {
      response.destroy();
      done();
    }, STALLED_READER_MS);
    function done(): void {
      clearTimeout(giveUp);
      response.off("drain", done).off("close", done);
      resolve();
    }
    response.on("drain", done).on("close", done);
  });
}

/** Reads `chunks` to its end even if the caller has left, so that what it holds is always released. */
async function sendStream(response: ServerResponse, chunks: AsyncIterable<string>): Promise<void> {
  response.flushHeaders();
  for await (const chunk of chunks) {
    if (!response.destroyed && !response.write(chunk)) await drained(response);
  }
  response.end();
}

function takesGzip({ headers }: IncomingMessage): boolean {
  return /\bgzip\b(?!\s*;\s*q=0(?:\.0*)?\s*(?:,|$))/i.test(headers["accept-encoding"] ?? "");
}

/** Gives a promise only when there is something to wait for. */
export function send(response: ServerResponse, { status, headers, body }: Outgoing): Promise<void> | void {
  if (body === null) return void response.writeHead(status, headers).end();
  if (isStream(body)) return sendStream(response.writeHead(status, headers), body);
  if (typeof body !== "string" || body.length < COMPRESS_FROM_LENGTH) {
    return sendWhole(response, status, headers, body);
  }
  headers.vary = "Accept-Encoding";
  if (!takesGzip(response.req)) return sendWhole(response, status, headers, body);
  headers["content-encoding"] = "gzip";
  return compress(body, { level: 3 }).then((packed) => sendWhole(response, status, headers, packed));
}

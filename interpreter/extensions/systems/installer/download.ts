/** Fetching a file, through the proxy that the environment names. */
import { InstallError } from "../store.ts";

/** A server that sends nothing for this long has failed. */
const PATIENCE_MS = 60_000;

interface Reply {
  readonly status: number;
  readonly statusText: string;
  readonly url: string;
  readonly body: AsyncIterable<Uint8Array> | null;
}

const PROXY_VARIABLES = ["HTTPS_PROXY", "https_proxy", "HTTP_PROXY", "http_proxy"];

/** Node's own `fetch` ignores proxies. The library that it is made from does not. */
async function request(url: string, signal: AbortSignal): Promise<Reply> {
  // The sizes and checksums are those of the archives as they are stored.
  const options = { signal, headers: { "accept-encoding": "identity" } };
  if (!PROXY_VARIABLES.some((name) => process.env[name])) return fetch(url, options);
  const undici = await import("undici");
  return undici.fetch(url, { ...options, dispatcher: new undici.EnvHttpProxyAgent() });
}

function reasonOf(thrown: unknown): string {
  const { cause, message, code }: Partial<NodeJS.ErrnoException> = Object(thrown);
  return cause instanceof Error ? reasonOf(cause) : message || code || String(thrown);
}

/** It stops reading once it has more than `most` bytes. */
export async function download(
  url: string,
  most: number,
  onProgress: (bytes: number) => void,
): Promise<Buffer> {
  const controller = new AbortController();
  const silence = new Error(`no answer in ${PATIENCE_MS / 1000} seconds`);
  const timer = setTimeout(() => controller.abort(silence), PATIENCE_MS);
  try {
    if (!/^https?:\/\//.test(url)) throw new Error("it is not an http or https URL");
    const reply = await request(url, controller.signal);
    if (reply.status !== 200)
      throw new Error(`the server answered ${reply.status} ${reply.statusText}`.trim());
    if (url.startsWith("https:") && !reply.url.startsWith("https:"))
      throw new Error(`it was redirected away from HTTPS, to ${reply.url}`);
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of reply.body ?? []) {
      timer.refresh();
      chunks.push(chunk);
      onProgress((size += chunk.length));
      if (size > most) break;
    }
    return Buffer.concat(chunks);
  } catch (thrown) {
    throw new InstallError(`${url} could not be downloaded: ${reasonOf(thrown)}.`);
  } finally {
    clearTimeout(timer);
  }
}

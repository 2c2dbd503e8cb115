import { signal } from "@preact/signals";
import { KakariError } from "#kakari/error.ts";

export interface Download {
  /** Such as "the English model". */
  what: string;
  /** The bytes so far. */
  received: number;
  /** The bytes in all, if the server says. */
  total: number | undefined;
}

/** The downloads under way. */
export const downloads = signal<Download[]>([]);

/**
 * Fetches one of the site's own files, and reports its progress in `downloads`. `looksRight` tells it from what
 * may come in its place, such as the sign-in page of a public network.
 */
export async function download(
  url: string,
  what: string,
  looksRight: (bytes: Uint8Array) => boolean,
): Promise<Uint8Array<ArrayBuffer>> {
  const others = () => downloads.peek().filter((other) => other.what !== what);
  downloads.value = [...others(), { what, received: 0, total: undefined }];
  try {
    const response = await fetch(url);
    if (!response.ok || !response.body) throw new Error(`the server answered ${response.status}`);
    const total = Number(response.headers.get("content-length")) || undefined;
    let received = 0;
    const counter = new TransformStream<Uint8Array, Uint8Array>({
      transform(chunk, next) {
        received += chunk.length;
        downloads.value = [...others(), { what, received, total }];
        next.enqueue(chunk);
      },
    });
    const bytes = new Uint8Array(await new Response(response.body.pipeThrough(counter)).arrayBuffer());
    if (!looksRight(bytes)) throw new Error("the server sent something else");
    return bytes;
  } catch (cause) {
    const reason = cause instanceof TypeError ? "the connection failed" : (cause as Error).message;
    throw new KakariError("DOWNLOAD_FAILED", `could not download ${what}: ${reason}`, { cause });
  } finally {
    downloads.value = others();
  }
}

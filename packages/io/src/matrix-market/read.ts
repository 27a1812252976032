import { withArena } from "@krylov/core";
import type { FileParser, FileSource } from "@krylov/core";
import { scanText } from "@krylov/kernels/text";
import { quote } from "../source.js";
import { decodeText } from "../text/encoding.js";
import { inWholeLines, nextLine } from "../text/lines.js";
import { Body } from "./body.js";
import { BANNER, parseBanner, parseSize } from "./header.js";
import type { Banner } from "./header.js";

/** Given the size of a matrix, the rows to keep: from the first, up to but without the second. */
export type RowSelector = (rows: number, cols: number) => readonly [number, number];

const TITLE = /^%+\s*(?:name|title):(.*)/i;

/** The kernel reads the ordinary entries. Every other line, and so every fault, is handled here. */
export function readMatrixMarket(source: FileSource, select?: RowSelector): FileParser {
  let banner: Banner | undefined;
  let body: Body | undefined;
  let title: string | undefined;
  let line = 0;

  function takeText(text: string): void {
    if (!banner && BANNER.test(text)) banner = parseBanner(source, text, line);
    if (!body) title ??= TITLE.exec(text)?.[1].trim();
    const data = text.split("%", 1)[0].trim();
    if (data === "") return;
    if (!banner) {
      throw source.error(
        `expected a banner "%%MatrixMarket matrix …", found ${quote(text)}.`,
        line,
      );
    }
    const words = data.split(/\s+/);
    if (body) return body.addLine(words, line);
    const header = parseSize(source, banner, words, line);
    body = new Body(source, header, select?.(header.rows, header.cols));
  }

  function takeLine(bytes: Uint8Array, start: number): number {
    const end = nextLine(bytes, start);
    line++;
    takeText(decodeText(bytes.subarray(start, end)).trim());
    return end;
  }

  function scan(bytes: Uint8Array, into: Body): void {
    withArena((arena) =>
      scanText(arena, bytes, into.shape, {
        other: (start) => takeLine(bytes, start),
        run(run) {
          // With too many entries, going line by line finds the first of them.
          if (run.entries > into.missing) for (let at = run.start; ;) at = takeLine(bytes, at);
          into.addRun(run);
          line += run.lines;
        },
      }),
    );
  }

  return inWholeLines(source, {
    push(bytes) {
      let at = 0;
      while (at < bytes.length && (!body || body.header.isVector)) at = takeLine(bytes, at);
      if (body && at < bytes.length) scan(bytes.subarray(at), body);
    },
    end() {
      if (!body)
        throw source.error("expected the size of the matrix, but the file ends.", line || 1);
      return { A: body.finish(line), title };
    },
  });
}

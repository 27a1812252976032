// Finds the matrix among the files of a tar or zip archive.
import { KrylovError } from "@krylov/core";
import type { FileEntry, FileParser, FileSource } from "@krylov/core";
import type { Parsed } from "../pipeline.js";
import { listNames, quote } from "../source.js";

/** A file of an archive, and what came of reading it. */
interface Member {
  readonly path: string;
  /** The name without its folder and endings. */
  readonly stem: string;
  readonly folder?: string;
  /** 0 for the ending of a matrix format, 1 for that of a table, and 2 for any other. */
  readonly rank: number;
  /** It starts with many digits, and so is no prose. */
  isData?: boolean;
  parsed?: Parsed;
  error?: KrylovError;
}

const TABLE_ENDINGS = [".csv", ".tsv"];
const VAGUE_ENDINGS = [".txt", ".dat", ".json"];
const SAMPLE_BYTES = 1000;

function describe(path: string, formats: readonly FileEntry[]): Member {
  const [name, folder] = path.replace(/\.gz$/i, "").split("/").reverse();
  const ending = /\.[^.]*$/.exec(name)?.[0].toLowerCase() ?? "";
  const isKnown = formats.some(({ extensions }) => extensions.includes(ending));
  const rank = TABLE_ENDINGS.includes(ending)
    ? 1
    : isKnown && !VAGUE_ENDINGS.includes(ending)
      ? 0
      : 2;
  return { path, folder, rank, stem: name.slice(0, name.length - ending.length) };
}

const isSideOf = (side: Member, { stem }: Member): boolean =>
  side.stem !== stem &&
  ["b", "rhs", `${stem}_b`, `${stem}_rhs`, `${stem}_rhs1`].includes(side.stem);

function hasManyDigits(bytes: Uint8Array): boolean {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  return 4 * sample.filter((byte) => byte >= 0x30 && byte <= 0x39).length > sample.length;
}

/** The members that may be the matrix: those of the best rank, without their companions. */
function findLeading(members: readonly Member[]): Member[] {
  for (let rank = 0; rank <= 2; rank++) {
    const peers = members.filter((member) => member.rank === rank);
    const serious = peers.filter(
      ({ parsed, isData }) =>
        parsed ||
        isData ||
        rank === 0 ||
        (rank === 1 && peers.length === 1 && !members.some((other) => other.parsed)),
    );
    const main = serious.filter(({ stem, folder }) => stem === folder);
    const isCompanion = (member: Member): boolean =>
      serious.some((other) => member.stem.startsWith(`${other.stem}_`) && rank === 0) ||
      members.some((other) => other.parsed && isSideOf(member, other) && !isSideOf(other, member));
    const leading = main.length === 1 ? main : serious.filter((member) => !isCompanion(member));
    if (leading.length > 0) return leading;
  }
  return members.length === 1 ? [...members] : [];
}

/**
 * Takes the files of an archive one by one. In one of the SuiteSparse collection, NAME/NAME.mtx is the
 * matrix, NAME/NAME_b.mtx its right-hand sides, and other files NAME_… are passed over.
 */
export class Collection {
  private readonly members: Member[] = [];

  /** `wanted` may name a file. Otherwise it is left to the format, as the name of an array. */
  constructor(
    private readonly source: FileSource,
    private readonly formats: readonly FileEntry[],
    private readonly wanted: string | undefined,
    private readonly openMember: (
      path: string,
      role: "named" | "side" | "any",
    ) => FileParser<Parsed>,
  ) {}

  /** The parser for a file, or nothing to pass it over. A fault in it counts only if it is chosen. */
  open(path: string): FileParser<void> | undefined {
    const member = describe(path, this.formats);
    const { stem, folder, rank } = member;
    const isNamed = this.isNamed(member);
    const isSide = /^(?:b|rhs)$|_(?:b|rhs1?)$/.test(stem);
    if (/(?:^|\/)(?:__MACOSX\/|\.[^./])/.test(path)) return undefined;
    const isExtra =
      rank === 0 &&
      stem.startsWith(`${folder}_`) &&
      this.members.some((other) => other.stem === folder);
    const isOutranked = this.members.some((other) => other.parsed && other.rank === 0 && rank > 0);
    const isSpare = isExtra || isOutranked || /^(?:readme|licen[cs]e|copying)/i.test(stem);
    if (isSpare && !isNamed && !isSide) return undefined;
    this.members.push(member);
    const parser = this.openMember(path, isNamed ? "named" : isSide ? "side" : "any");
    const attempt = (step: () => void): void => {
      try {
        if (!member.error) step();
      } catch (error) {
        if (!(error instanceof KrylovError)) throw error;
        member.error = error;
      }
    };
    return {
      push(bytes) {
        member.isData ??= hasManyDigits(bytes);
        attempt(() => parser.push(bytes));
      },
      end: () => attempt(() => (member.parsed = parser.end())),
    };
  }

  finish(): Parsed {
    const { members, source } = this;
    const named = members.filter((member) => this.isNamed(member));
    const leading = named.length > 0 ? named : findLeading(members);
    if (leading.length !== 1) {
      const found =
        leading
          .map(({ stem }) => stem)
          .slice(0, 12)
          .join(", ") || "none";
      const paths = (leading.length > 0 ? leading : members).map(({ path }) => path);
      const advice =
        paths.length > 0 ? ` Set the option "variable" to one of ${listNames(paths)}.` : "";
      throw source.error(`expected one matrix in the archive, found ${found}.${advice}`);
    }
    const [main] = leading;
    if (!main.parsed) throw main.error;
    const notes = [`the file ${quote(main.path)}`, ...(main.parsed.notes ?? [])];
    const side = members.find((member) => member.folder === main.folder && isSideOf(member, main));
    if (side?.error) throw side.error;
    // A few matrices of the collection come with a b of another length, which is no use as one.
    if (!side?.parsed || side.parsed.A.rows !== main.parsed.A.rows)
      return { ...main.parsed, notes };
    return {
      ...main.parsed,
      B: side.parsed.A,
      notes: [...notes, `${quote(side.path)} is the right-hand side`],
    };
  }

  private isNamed({ path, stem }: Member): boolean {
    const { wanted } = this;
    return (
      wanted !== undefined && (path === wanted || path.endsWith(`/${wanted}`) || stem === wanted)
    );
  }
}

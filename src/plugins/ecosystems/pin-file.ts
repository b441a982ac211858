/** What a file of the repository says of one tool. */
export interface ToolPin {
  /** What it may be called. With none, it holds for all, as a channel does. */
  names: string[];
  /** The version, or the start of one, that it asks for. */
  version?: string | undefined;
  says: unknown;
}

/** A kind of file that says which versions of tools a project uses. */
export interface PinFile {
  /** Their paths from a folder in which a program starts, or one above that. */
  files: readonly string[];
  /** Throws on what it does not understand, and then the whole file counts. */
  read(text: string): ToolPin[] | Promise<ToolPin[]>;
  /** It pins this one tool. */
  only?: string;
  /** It pins libraries too, and not only programs. */
  hasLibraries?: true;
  /** It lists the project's own dependencies, and concerns only a program that was built from one of them. */
  isOfDependencies?: true;
  /** Programs that read all of it to choose the version of one tool. */
  managers?: readonly string[];
  /** What it calls the package that installed a file, where the installation says so. */
  ownersOf?(absolute: string): string[];
}

/** The words of each line that has any, less comments. */
export function linesOf(text: string, comment = /#.*/): string[][] {
  if (/\0|^(?:<{7}|={7}|>{7})/m.test(text)) throw new Error('not a list of versions');
  const lines = text.split('\n').map((line) => line.replace(comment, '').trim());
  return lines.filter(Boolean).map((line) => line.split(/\s+/));
}

/** Files that hold nothing but the version of one tool. */
export const versionFile = (only: string, ...files: string[]): PinFile => ({
  files,
  only,
  read: (text) => [{ names: [only], version: linesOf(text)[0]?.[0], says: linesOf(text) }],
});

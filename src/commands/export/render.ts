import type { Context } from '../../core/context.ts';
import type { Excerpt } from '../transcript/excerpts.ts';
import type { Content } from './contents.ts';
import { filesNamed, type Selection, workflowOf } from './workflow.ts';

export const FORMATS = ['md', 'json', 'sh', 'html'] as const;
export type Format = (typeof FORMATS)[number];

/** Conversations by node id, with their writers, which are too heavy to load for every export. */
export type Talk = { transcripts: ReadonlyMap<string, Excerpt> } & typeof import('../../report/transcript/excerpt.ts');

export interface Rendered {
  text: string;
  /** The files whose content it shows. */
  contents: Content[];
}

/** An export as text. It reads the project and runs nothing. */
export async function render(
  context: Context,
  selection: Selection,
  format: Format,
  { full = false, transcripts }: { full?: boolean; transcripts?: ReadonlyMap<string, Excerpt> | undefined } = {},
): Promise<Rendered> {
  const showsFiles = full || format === 'html';
  const found = showsFiles
    ? await (await import('./contents.ts')).contentsOf(context, filesNamed(context, selection.nodes), full)
    : undefined;
  const talk = transcripts && { transcripts, ...(await import('../../report/transcript/excerpt.ts')) };
  const writers: Record<Format, () => Promise<string>> = {
    md: async () =>
      (await import('../../report/export/markdown.ts')).markdownExport(workflowOf(context, selection), found, talk),
    html: async () =>
      (await import('../../report/export/html.ts')).htmlExport(
        workflowOf(context, selection),
        found ?? new Map(),
        talk,
      ),
    sh: async () =>
      (await import('../../report/export/script.ts')).scriptExport(workflowOf(context, selection), selection),
    json: async () => (await import('./json.ts')).jsonExport(context, selection, found),
  };
  return { text: await writers[format](), contents: [...(found?.values() ?? [])] };
}

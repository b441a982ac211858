import type { Context } from '../../shorthand/index.ts';
import { type Excerpt, loadExcerptText } from '../transcripts/index.ts';
import type { Content } from './contents.ts';
import { filesNamed, type Selection, type Workflow, workflowOf } from './workflow.ts';

export { select } from './workflow.ts';

export const FORMATS = ['md', 'json', 'sh', 'html'] as const;
export type Format = (typeof FORMATS)[number];

export interface Rendered {
  text: string;
  /** The files whose content it shows. */
  contents: Content[];
}

/** The Action renders one selection in two formats. */
const workflows = new WeakMap<Selection, Workflow>();

/** An export as text. It reads the project and runs nothing. */
export async function render(
  context: Context,
  selection: Selection,
  format: Format,
  { full = false, transcripts }: { full?: boolean; transcripts?: ReadonlyMap<string, Excerpt> } = {},
): Promise<Rendered> {
  const conversations = transcripts && { transcripts, ...(await loadExcerptText()) };
  const workflow = (): Workflow => {
    const made = workflows.get(selection) ?? workflowOf(context, selection);
    workflows.set(selection, made);
    return made;
  };
  // The room for files is limited, and today's results come first.
  const named = (): string[] => {
    const { entries } = workflow();
    const results = entries
      .filter(({ state }) => state && format === 'html')
      .map(({ outputs }) => ({ inputs: [], outputs }));
    return filesNamed(context, [...results, ...entries]);
  };
  const found =
    full || format === 'html' ? await (await import('./contents.ts')).contentsOf(context, named(), full) : undefined;
  const writers: Record<Format, () => Promise<string>> = {
    md: async () => (await import('./markdown.ts')).markdownExport(workflow(), found, conversations),
    html: async () => (await import('./html.ts')).htmlExport(workflow(), found ?? new Map(), conversations),
    sh: async () => (await import('./script.ts')).scriptExport(workflow(), selection),
    json: async () => (await import('./json.ts')).jsonExport(context, selection, found),
  };
  return { text: await writers[format](), contents: [...(found?.values() ?? [])] };
}
